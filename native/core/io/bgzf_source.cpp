#include "core/io/bgzf_source.hpp"

#include <vector>

#include "core/io/bgzf_format.hpp"
#include "core/io/bgzf_inflater.hpp"
#include "core/io/framer.hpp"
#include "core/limits.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {
namespace {

// A chunk that would inflate to more is handed on in parts, which bounds each thread's memory.
constexpr size_t kMaxInflatedChunk = 4 * kMebibyte;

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

// The blocks of one compressed chunk, divided into the chunks that they inflate to.
struct BlockRun {
  struct Part {
    uint64_t offset;
    std::vector<Bytes> blocks;
  };

  std::vector<Part> parts;
  uint64_t first_index = 0;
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
      if (part_ == run_.parts.size()) {
        if (!compressed_->next(raw_)) return false;
        source_.order_.pass(raw_.index, [&] { source_.find_blocks(raw_, frame_, run_); });
        part_ = 0;
      }
      inflater_.inflate(run_.parts[part_].blocks, run_.parts[part_].offset, chunk);
      chunk.index = run_.first_index + part_++;
      chunk.last = raw_.last && part_ == run_.parts.size();
      return true;
    }

   private:
    BgzfSource& source_;
    std::unique_ptr<ChunkCursor> compressed_;
    BgzfInflater inflater_;
    Chunk raw_;
    Frame frame_;
    BlockRun run_;
    size_t part_ = 0;
  };

  void find_blocks(const Chunk& raw, Frame& frame, BlockRun& run) {
    try {
      framer_.cut(raw.bytes.view(), BlockUnits::whole(raw.bytes.view()), frame);
    } catch (const Error& error) {
      throw error.at(describe_block(offset_ + frame.bridge.size() + frame.body.size()));
    }
    divide(frame, run);
    run.first_index = next_index_;
    next_index_ += run.parts.size();

    if (!raw.last) return;
    if (!framer_.unfinished().empty())
      throw_truncated("it ends within the " + describe_block(offset_));
    if (!ends_with_empty_block_) end_marker_.on_missing(missing_end_block(offset_));
  }

  void divide(const Frame& frame, BlockRun& run) {
    run.parts.assign(1, {offset_, {}});
    size_t part_size = 0;
    for (Bytes rest : {frame.bridge.view(), frame.body}) {
      while (!rest.empty()) {
        if (part_size >= kMaxInflatedChunk) {
          run.parts.push_back({offset_, {}});
          part_size = 0;
        }
        const Bytes block = rest.substr(0, bgzf::block_size(rest));
        rest.remove_prefix(block.size());
        run.parts.back().blocks.push_back(block);
        offset_ += block.size();
        part_size += bgzf::inflated_size(block);
        ends_with_empty_block_ = bgzf::inflated_size(block) == 0;
      }
    }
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
