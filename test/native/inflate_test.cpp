#include <libdeflate.h>
#include <zlib.h>

#include <random>

#include "core/io/bgzf_deflater.hpp"
#include "core/io/bgzf_format.hpp"
#include "core/io/crc32.hpp"
#include "harness.hpp"
#include "inflate_check.hpp"

namespace tallyseq::test {
namespace {

// Skewed literals give long codewords; the copies have every length and distance, and overlap.
std::string varied_bytes(std::mt19937& random, size_t size) {
  std::string bytes;
  while (bytes.size() < size) {
    if (bytes.empty() || random() % 3 != 0) {
      bytes += static_cast<char>(random() % (1U << (random() % 9)));
      continue;
    }
    const size_t distance =
        1 + random() % std::min<size_t>(bytes.size(), size_t{1} << (random() % 16));
    for (size_t length = 3 + random() % (random() % 8 == 0 ? 300 : 20); length > 0; --length) {
      bytes += bytes[bytes.size() - distance];
    }
  }
  return bytes.substr(0, size);
}

// A small memory level makes zlib start a new block every few hundred symbols.
std::string deflate_with_zlib(std::string plain, int level, int memory_level) {
  z_stream stream{};
  CHECK(deflateInit2(&stream, level, Z_DEFLATED, -MAX_WBITS, memory_level, Z_DEFAULT_STRATEGY) ==
        Z_OK);
  std::string packed(plain.size() * 2 + 100, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(plain.data());
  stream.avail_in = static_cast<uInt>(plain.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  CHECK(::deflate(&stream, Z_FINISH) == Z_STREAM_END);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

TEST(interleaved_streams_inflate_to_what_was_compressed) {
  // The first three bits say whether a block is the last, and whether its codes are dynamic.
  constexpr unsigned kOnlyBlockIsDynamic = 0b101;
  size_t of_one_block = 0;
  size_t of_several_blocks = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::string> plain(1 + seed % 8);
    std::vector<Packed> packed;
    for (std::string& bytes : plain) {
      bytes = varied_bytes(random, 1000 + random() % (seed % 4 == 0 ? 64000 : 5000));
      const auto level = static_cast<int>(1 + random() % 9);
      packed.push_back({deflate_with_zlib(bytes, level, seed % 5 == 0 ? 4 : 8), bytes.size()});
    }
    const auto results = inflate_interleaved(packed);
    for (size_t index = 0; index < plain.size(); ++index) {
      CHECK(!results[index] || *results[index] == plain[index]);
      const bool is_one_block =
          static_cast<uint8_t>(packed[index].bytes[0]) % 8 == kOnlyBlockIsDynamic;
      CHECK(results[index] || !is_one_block);
      if (results[index]) ++(is_one_block ? of_one_block : of_several_blocks);
    }
  }
  CHECK(of_one_block > 50 && of_several_blocks > 0);
}

TEST(a_damaged_stream_stays_within_its_own_output) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  const std::string plain = varied_bytes(random, 3000);
  const Packed intact{deflate_with_zlib(plain, 6, 8), plain.size()};
  for (int round = 0; round < 1500; ++round) {
    Packed damaged = intact;
    damaged.bytes[random() % (round % 2 == 0 ? 80 : damaged.bytes.size())] =
        static_cast<char>(random());
    if (round % 3 == 0) damaged.bytes.resize(random() % damaged.bytes.size());
    if (round % 5 == 0) damaged.plain_size = random() % 4000;
    const auto results = inflate_interleaved({intact, damaged, intact, damaged});
    CHECK(results[0] == plain && results[2] == plain);
  }
}

std::string inflate_with_zlib(std::string packed, size_t size) {
  z_stream stream{};
  CHECK(inflateInit2(&stream, -MAX_WBITS) == Z_OK);
  std::string plain(size, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  stream.next_out = reinterpret_cast<Bytef*>(plain.data());
  stream.avail_out = static_cast<uInt>(plain.size());
  const int outcome = ::inflate(&stream, Z_FINISH);
  inflateEnd(&stream);
  CHECK(outcome == Z_STREAM_END && stream.avail_in == 0 && stream.avail_out == 0);
  return plain;
}

TEST(zlib_inflates_the_blocks_that_the_deflater_writes) {
  std::mt19937 random(3);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  std::string noise(200'000, '\0');
  std::generate(noise.begin(), noise.end(), [&] { return static_cast<char>(random()); });
  for (const std::string& plain : {std::string("A"), varied_bytes(random, 200'000), noise}) {
    Buffer packed;
    BgzfDeflater().append(plain, packed);
    std::string inflated;
    for (Bytes rest = packed.view(); !rest.empty(); rest.remove_prefix(bgzf::block_size(rest))) {
      const Bytes block = rest.substr(0, bgzf::block_size(rest));
      const size_t stream_size = block.size() - bgzf::kHeaderSize - bgzf::kTrailerSize;
      inflated += inflate_with_zlib(std::string(block.substr(bgzf::kHeaderSize, stream_size)),
                                    bgzf::inflated_size(block));
    }
    CHECK(inflated == plain);
  }
}

TEST(the_checksum_equals_libdeflates_at_every_length) {
  std::mt19937 random(2);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  const std::string bytes = varied_bytes(random, 70000);
  for (size_t size = 0; size < bytes.size() - 7; size += size < 1100 ? 1 : 997) {
    const Bytes part = Bytes(bytes).substr(size % 7, size);
    CHECK(crc32_of(part) == libdeflate_crc32(0, part.data(), part.size()));
  }
}

}  // namespace
}  // namespace tallyseq::test
