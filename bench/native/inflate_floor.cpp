// The least that any reader of a BAM file must do: read it, inflate each BGZF block and verify its
// checksum, on one thread. Prints the inflated size. Usage: inflate_floor FILE
#include <libdeflate.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <iostream>
#include <memory>
#include <optional>
#include <vector>

namespace {

constexpr size_t kHeaderSize = 18;
constexpr size_t kBlockSizeOffset = 16;
constexpr size_t kMaxBlockSize = size_t{1} << 16U;
// Small enough to stay in the processor's cache between the read and the inflate.
constexpr size_t kBufferSize = 4 * kMaxBlockSize;

size_t blockSize(const char* header) {
  const auto low = static_cast<uint8_t>(header[kBlockSizeOffset]);
  const auto high = static_cast<uint8_t>(header[kBlockSizeOffset + 1]);
  return (size_t{high} << 8U) + low + 1;
}

// Returns the inflated size, or nothing if the file is damaged.
std::optional<uint64_t> inflateAll(std::istream& file) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  std::vector<char> input(kBufferSize);
  std::vector<char> output(kMaxBlockSize);
  uint64_t total = 0;
  size_t filled = 0;
  while (file) {
    file.read(input.data() + filled, static_cast<std::streamsize>(input.size() - filled));
    filled += static_cast<size_t>(file.gcount());
    size_t used = 0;
    while (filled - used >= kHeaderSize && filled - used >= blockSize(&input[used])) {
      const size_t size = blockSize(&input[used]);
      size_t inflated = 0;
      // A block is a whole gzip member, so this also verifies its CRC and length.
      if (libdeflate_gzip_decompress(inflater.get(), &input[used], size, output.data(),
                                     output.size(), &inflated) != LIBDEFLATE_SUCCESS) {
        return std::nullopt;
      }
      total += inflated;
      used += size;
    }
    filled -= used;
    std::memmove(input.data(), input.data() + used, filled);
  }
  if (filled != 0 || total == 0) {
    return std::nullopt;
  }
  return total;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: inflate_floor FILE\n";
    return 2;
  }
  std::ifstream file(argv[1], std::ios::binary);
  const std::optional<uint64_t> total = inflateAll(file);
  if (!total) {
    std::cerr << argv[1] << " is not an intact BGZF file\n";
    return 1;
  }
  std::cout << *total << '\n';
  return 0;
}
