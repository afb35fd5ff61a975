#pragma once

#include <libdeflate.h>

#include <memory>

#include "core/io/bytes.hpp"

namespace tallyseq {

// Compresses bytes into BGZF blocks. Runs of blocks can be joined in any order, so each thread
// keeps its own deflater.
class BgzfDeflater {
 public:
  void append(Bytes plain, Buffer& compressed);

 private:
  static constexpr int kFastestLevel = 1;

  std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor_{
      libdeflate_alloc_compressor(kFastestLevel), &libdeflate_free_compressor};
};

}  // namespace tallyseq
