#include "core/io/gzip_source.hpp"

#include <zlib.h>

#include "core/io/sequential_source.hpp"

namespace tallyseq {
namespace {

class GzipSource final : public SequentialSource {
 public:
  GzipSource(std::unique_ptr<ChunkSource> compressed, size_t chunk_size, RunState& state)
      : SequentialSource(state),
        compressed_(std::move(compressed)),
        cursor_(compressed_->open_cursor()),
        chunk_size_(chunk_size) {
    constexpr int kGzipWrapper = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipWrapper) != Z_OK) throw std::bad_alloc();
  }
  GzipSource(const GzipSource&) = delete;
  GzipSource& operator=(const GzipSource&) = delete;
  ~GzipSource() override { inflateEnd(&stream_); }

 private:
  void fill(Chunk& chunk) override {
    chunk.bytes.resize(chunk_size_);
    stream_.next_out = reinterpret_cast<Bytef*>(chunk.bytes.data());
    stream_.avail_out = static_cast<uInt>(chunk_size_);
    while (stream_.avail_out > 0 && !ended_) {
      if (stream_.avail_in == 0 && !input_.last) {
        take_input();
      } else {
        inflate_some();
      }
    }
    chunk.bytes.resize(chunk_size_ - stream_.avail_out);
    chunk.last = ended_;
  }

  void take_input() {
    cursor_->next(input_);
    bytes_taken_ += input_.bytes.size();
    stream_.next_in = reinterpret_cast<Bytef*>(input_.bytes.data());
    stream_.avail_in = static_cast<uInt>(input_.bytes.size());
  }

  void inflate_some() {
    if (between_members_) {
      ended_ = stream_.avail_in == 0;
      if (ended_) return;
      inflateReset(&stream_);
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    between_members_ = status == Z_STREAM_END;
    if (status == Z_OK || status == Z_STREAM_END) return;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    const std::string place = "byte " + std::to_string(bytes_taken_ - stream_.avail_in);
    if (status == Z_BUF_ERROR) throw_truncated("its gzip data break off at " + place);
    throw_corrupt("its gzip data are invalid near " + place + " (" +
                  (stream_.msg != nullptr ? stream_.msg : "unknown cause") + ")");
  }

  std::unique_ptr<ChunkSource> compressed_;
  std::unique_ptr<ChunkCursor> cursor_;
  size_t chunk_size_;
  z_stream stream_{};
  Chunk input_;
  uint64_t bytes_taken_ = 0;
  bool between_members_ = false;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<ChunkSource> inflate_gzip(std::unique_ptr<ChunkSource> compressed,
                                          size_t chunk_size, RunState& state) {
  return std::make_unique<GzipSource>(std::move(compressed), chunk_size, state);
}

}  // namespace tallyseq
