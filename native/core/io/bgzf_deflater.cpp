#include "core/io/bgzf_deflater.hpp"

#include "core/error.hpp"
#include "core/io/bgzf_format.hpp"
#include "core/io/crc32.hpp"

namespace tallyseq {
namespace {

constexpr int kFastestLevel = 1;
// Small enough to fit a block even when it does not compress.
constexpr size_t kPlainBlockSize = 0xff00;

}  // namespace

BgzfDeflater::BgzfDeflater()
    : compressor_(libdeflate_alloc_compressor(kFastestLevel), &libdeflate_free_compressor) {
  if (!compressor_) throw std::bad_alloc();
}

void BgzfDeflater::append(Bytes plain, Buffer& compressed) {
  constexpr size_t kOverhead = bgzf::kHeaderSize + bgzf::kTrailerSize;
  while (!plain.empty()) {
    const Bytes piece = plain.substr(0, kPlainBlockSize);
    plain.remove_prefix(piece.size());

    const size_t start = compressed.size();
    char* block = compressed.extend(bgzf::kMaxBlockSize);
    const size_t packed =
        libdeflate_deflate_compress(compressor_.get(), piece.data(), piece.size(),
                                    block + bgzf::kHeaderSize, bgzf::kMaxBlockSize - kOverhead);
    if (packed == 0) throw Error(ErrorCode::Internal, "internal error: a BGZF block overflowed");
    bgzf::kEndOfFile.copy(block, bgzf::kHeaderSize);
    store(block + bgzf::kHeaderSize - 2, static_cast<uint16_t>(packed + kOverhead - 1));
    compressed.resize(start + bgzf::kHeaderSize + packed);
    compressed.append_value(crc32_of(piece));
    compressed.append_value(static_cast<uint32_t>(piece.size()));
  }
}

}  // namespace tallyseq
