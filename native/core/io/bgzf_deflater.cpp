#include "core/io/bgzf_deflater.hpp"

#include "core/io/bgzf_format.hpp"
#include "core/io/crc32.hpp"

namespace tallyseq {

void BgzfDeflater::append(Bytes plain, Buffer& compressed) {
  // Small enough that even bytes which do not compress fit in a block.
  constexpr size_t kPlainBlockSize = 0xff00;
  if (!compressor_) throw std::bad_alloc();
  while (!plain.empty()) {
    const Bytes piece = plain.substr(0, kPlainBlockSize);
    plain.remove_prefix(piece.size());

    const size_t start = compressed.size();
    compressed.append(bgzf::kEndOfFile.substr(0, bgzf::kHeaderSize));
    const size_t room = libdeflate_deflate_compress_bound(compressor_.get(), piece.size());
    const size_t used = libdeflate_deflate_compress(compressor_.get(), piece.data(), piece.size(),
                                                    compressed.extend(room), room);
    compressed.resize(start + bgzf::kHeaderSize + used);
    compressed.append_value(crc32_of(piece));
    compressed.append_value(static_cast<uint32_t>(piece.size()));
    store(compressed.data() + start + bgzf::kHeaderSize - 2,
          static_cast<uint16_t>(compressed.size() - start - 1));
  }
}

}  // namespace tallyseq
