#include "core/io/bgzf_inflater.hpp"

#include "core/error.hpp"
#include "core/io/bgzf_format.hpp"
#include "core/io/crc32.hpp"

namespace tallyseq {
namespace {

// A block that claims more is refused in its turn.
size_t room_for(Bytes block) { return std::min(bgzf::inflated_size(block), bgzf::kMaxBlockSize); }

bool has_checksum(const deflate::Stream& stream, uint32_t checksum) {
  return crc32_of({stream.output, stream.output_size}) == checksum;
}

}  // namespace

std::string describe_block(uint64_t offset) {
  return "compressed block at byte " + std::to_string(offset);
}

BgzfInflater::BgzfInflater()
    : decompressor_(libdeflate_alloc_decompressor(), &libdeflate_free_decompressor) {
  if (!decompressor_) throw std::bad_alloc();
}

void BgzfInflater::inflate(const std::vector<Bytes>& blocks, uint64_t offset, Chunk& chunk) {
  size_t size = chunk.start = deflate::kLongestDistance;
  for (const Bytes block : blocks) size += room_for(block);
  chunk.bytes.resize(size);

  streams_.clear();
  char* output = chunk.bytes.data() + chunk.start;
  for (const Bytes block : blocks) {
    const size_t packed_size = block.size() - bgzf::kHeaderSize - bgzf::kTrailerSize;
    streams_.push_back({block.substr(bgzf::kHeaderSize, packed_size), output, room_for(block)});
    output += room_for(block);
  }
  interleaved_.inflate(streams_);

  for (size_t index = 0; index < blocks.size(); offset += blocks[index++].size()) {
    const deflate::Stream& stream = streams_[index];
    const uint32_t checksum = bgzf::checksum(blocks[index]);
    try {
      if (stream.output_size != bgzf::inflated_size(blocks[index])) {
        throw_corrupt("its stated length is impossible");
      }
      if (!stream.inflated || !has_checksum(stream, checksum))
        inflate_with_libdeflate(stream, checksum);
    } catch (const Error& error) {
      throw error.at(describe_block(offset));
    }
  }
}

void BgzfInflater::inflate_with_libdeflate(const deflate::Stream& stream, uint32_t checksum) {
  size_t used = 0;
  if (libdeflate_deflate_decompress_ex(decompressor_.get(), stream.compressed.data(),
                                       stream.compressed.size(), stream.output, stream.output_size,
                                       &used, nullptr) != LIBDEFLATE_SUCCESS ||
      used != stream.compressed.size()) {
    throw_corrupt("it cannot be decompressed");
  }
  if (!has_checksum(stream, checksum)) throw_corrupt("its checksum is wrong");
}

}  // namespace tallyseq
