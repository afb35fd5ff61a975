#include "core/io/bgzf_source.hpp"

#include <libdeflate.h>

#include <vector>

#include "core/io/bgzf_format.hpp"
#include "core/io/framer.hpp"
#include "core/limits.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {
namespace {

// A chunk that would inflate to more is handed on in parts, which bounds each thread's memory.
constexpr size_t kMaxInflatedChunk = 4 * kMebibyte;

std::string block_at(uint64_t offset) {
  return "compressed block at byte " + std::to_string(offset);
}

std::string missing_end_block(uint64_t size) {
  return "it ends at byte " + std::to_string(size) + " without the end-of-file block";
}

struct BlockUnits {
  static size_t whole(Bytes bytes) {
    size_t length = 0;
    for (;;) {
      const size_t size = bgzf::block_size(bytes.substr(length));
      if (size == 0 || size > bytes.size() - length) return length;
      length += size;
    }
  }

  static bool complete(Buffer& partial, Bytes& bytes) {
    if (!fill_to(bgzf::kHeaderSize, partial, bytes)) return false;
    const size_t size = bgzf::block_size(partial.view());
    if (size == 0) throw_corrupt("its header is not that of a BGZF block");
    return fill_to(size, partial, bytes);
  }
};

class BlockInflater {
 public:
  BlockInflater() : decompressor_(libdeflate_alloc_decompressor(), &libdeflate_free_decompressor) {
    if (!decompressor_) throw std::bad_alloc();
  }

  void append(Bytes block, Buffer& inflated) {
    const size_t size = bgzf::inflated_size(block);
    if (size > bgzf::kMaxBlockSize) throw_corrupt("its stated length is impossible");
    const Bytes packed =
        block.substr(bgzf::kHeaderSize, block.size() - bgzf::kHeaderSize - bgzf::kTrailerSize);
    char* into = inflated.extend(size);
    size_t used = 0;
    if (libdeflate_deflate_decompress_ex(decompressor_.get(), packed.data(), packed.size(), into,
                                         size, &used, nullptr) != LIBDEFLATE_SUCCESS ||
        used != packed.size()) {
      throw_corrupt("it cannot be decompressed");
    }
    if (libdeflate_crc32(0, into, size) != bgzf::checksum(block)) {
      throw_corrupt("its checksum is wrong");
    }
  }

 private:
  std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> decompressor_;
};

// The blocks of one compressed chunk, divided into the chunks that they inflate to.
struct BlockRun {
  std::vector<Bytes> blocks;
  std::vector<size_t> part_ends;
  uint64_t first_index = 0;
  uint64_t offset = 0;
};

class BgzfSource final : public ChunkSource {
 public:
  BgzfSource(std::unique_ptr<ChunkSource> compressed, EndMarkerPolicy& end_marker, RunState& state)
      : compressed_(std::move(compressed)), end_marker_(end_marker), order_(state) {}

  std::unique_ptr<ChunkCursor> open_cursor() override { return std::make_unique<Cursor>(*this); }

 private:
  class Cursor final : public ChunkCursor {
   public:
    explicit Cursor(BgzfSource& source)
        : source_(source), compressed_(source.compressed_->open_cursor()) {}

    bool next(Chunk& chunk) override {
      if (part_ == run_.part_ends.size()) {
        if (!compressed_->next(raw_)) return false;
        source_.order_.pass(raw_.index, [&] { source_.find_blocks(raw_, frame_, run_); });
        part_ = block_ = 0;
      }
      chunk.bytes.resize(0);
      try {
        for (; block_ < run_.part_ends[part_]; ++block_) {
          inflater_.append(run_.blocks[block_], chunk.bytes);
          run_.offset += run_.blocks[block_].size();
        }
      } catch (const Error& error) {
        throw error.at(block_at(run_.offset));
      }
      chunk.index = run_.first_index + part_++;
      chunk.last = raw_.last && part_ == run_.part_ends.size();
      return true;
    }

   private:
    BgzfSource& source_;
    std::unique_ptr<ChunkCursor> compressed_;
    BlockInflater inflater_;
    Chunk raw_;
    Frame frame_;
    BlockRun run_;
    size_t part_ = 0;
    size_t block_ = 0;
  };

  void find_blocks(const Chunk& raw, Frame& frame, BlockRun& run) {
    run.offset = offset_;
    try {
      framer_.cut(raw.bytes.view(), BlockUnits::whole(raw.bytes.view()), frame);
    } catch (const Error& error) {
      throw error.at(block_at(offset_ + frame.bridge.size() + frame.body.size()));
    }
    offset_ += frame.bridge.size() + frame.body.size();
    divide(frame, run);
    run.first_index = next_index_;
    next_index_ += run.part_ends.size();

    if (!run.blocks.empty()) ends_with_empty_block_ = bgzf::inflated_size(run.blocks.back()) == 0;
    if (!raw.last) return;
    if (!framer_.unfinished().empty()) throw_truncated("it ends within the " + block_at(offset_));
    if (!ends_with_empty_block_) end_marker_.on_missing(missing_end_block(offset_));
  }

  static void divide(const Frame& frame, BlockRun& run) {
    run.blocks.clear();
    run.part_ends.clear();
    size_t part_size = 0;
    for (Bytes rest : {frame.bridge.view(), frame.body}) {
      while (!rest.empty()) {
        if (part_size >= kMaxInflatedChunk) {
          run.part_ends.push_back(run.blocks.size());
          part_size = 0;
        }
        const Bytes block = rest.substr(0, bgzf::block_size(rest));
        run.blocks.push_back(block);
        part_size += bgzf::inflated_size(block);
        rest.remove_prefix(block.size());
      }
    }
    run.part_ends.push_back(run.blocks.size());
  }

  std::unique_ptr<ChunkSource> compressed_;
  EndMarkerPolicy& end_marker_;
  Turnstile order_;
  Framer<BlockUnits> framer_;
  uint64_t offset_ = 0;
  uint64_t next_index_ = 0;
  bool ends_with_empty_block_ = false;
};

}  // namespace

std::unique_ptr<ChunkSource> inflate_bgzf(std::unique_ptr<ChunkSource> compressed,
                                          EndMarkerPolicy& end_marker, RunState& state) {
  return std::make_unique<BgzfSource>(std::move(compressed), end_marker, state);
}

void check_bgzf_ending(const File& file, EndMarkerPolicy& end_marker) {
  const uint64_t size = file.seekable_size().value_or(0);
  std::string bytes(bgzf::kEndOfFile.size(), '\0');
  if (size < bytes.size()) return;
  file.read_at(0, bytes.data(), bytes.size());
  if (!bgzf::starts_with_header(bytes)) return;
  file.read_at(size - bytes.size(), bytes.data(), bytes.size());
  if (bgzf::inflated_size(bytes) != 0) end_marker.on_missing(missing_end_block(size));
}

}  // namespace tallyseq
