#include <random>

#include "core/alignment/bam_format.hpp"
#include "fixtures.hpp"
#include "harness.hpp"
#include "samples.hpp"

namespace tallyseq::test {
namespace {

std::vector<double> count(const std::string& content, size_t chunk_size = 4096,
                          unsigned threads = 1) {
  const ScratchFile file(content);
  JobRequest request = request_for({file.path()});
  request.reading.chunk_size = chunk_size;
  request.threads = threads;
  return numbers_of(run(request)[0]);
}

std::optional<Error> error_counting(const std::string& content, unsigned threads = 1) {
  return error_of([&] { count(content, 200, threads); });
}

size_t first_record_of(const std::string& sam) {
  return to_plain_bam(sam.substr(0, sam.find("\nread") + 1)).size();
}

// Every flipped bit is either refused or, as in a timestamp, changes no number.
void check_bit_flips(const std::string& intact, unsigned flips) {
  const std::vector<double> expected = count(intact);
  std::mt19937 random(flips);
  unsigned refused = 0;
  for (unsigned flip = 0; flip < flips; ++flip) {
    std::string damaged = intact;
    char& byte = damaged[random() % damaged.size()];
    byte = static_cast<char>(static_cast<uint8_t>(byte) ^ (1U << (random() % 8)));
    if (error_of([&] { CHECK(count(damaged) == expected); })) ++refused;
  }
  CHECK(refused > flips * 8 / 10);
}

TEST(formats_chunk_sizes_and_threads_give_the_same_numbers) {
  const std::string sam = random_sam(1, 300);
  const std::string bam = to_plain_bam(sam);
  const std::vector<double> expected = count(sam, 1U << 20U);
  CHECK(expected[0] > 500);
  const std::string half = sam.substr(0, sam.size() / 2);
  for (const std::string& content :
       {sam, bam, to_bgzf(bam, 60000), to_bgzf(bam, 37), to_bgzf(sam, 1000), to_cram(sam),
        to_gzip(half) + to_gzip(sam.substr(half.size()))}) {
    for (const size_t chunk_size : {33, 1000, 100000}) {
      CHECK(count(content, chunk_size, 1) == expected);
      CHECK(count(content, chunk_size, 4) == expected);
    }
  }
}

TEST(a_chunk_that_inflates_enormously_is_read_in_parts) {
  const std::string sam = random_sam(2, 1);
  std::string bam = to_plain_bam(sam);
  const std::string records = bam.substr(first_record_of(sam));
  while (bam.size() < 10'000'000) bam += records;
  CHECK(count(to_bgzf(bam, 60000), 1U << 20U, 3) == count(bam));
}

TEST(a_file_cut_at_any_byte_is_refused) {
  const std::string sam = random_sam(3, 8);
  for (const std::string& intact : {to_bgzf(to_plain_bam(sam), 400), to_gzip(sam), to_cram(sam)}) {
    CHECK(!error_counting(intact));
    for (size_t size = 0; size < intact.size(); ++size) {
      CHECK(error_counting(intact.substr(0, size)).has_value());
    }
  }
}

TEST(a_flipped_bit_never_changes_a_count) {
  const std::string sam = random_sam(4, 30);
  check_bit_flips(to_bgzf(to_plain_bam(sam), 1500), 1000);
  check_bit_flips(to_gzip(sam), 300);
  check_bit_flips(to_cram(sam), 300);
}

TEST(impossible_bam_fields_are_refused_with_their_place) {
  const std::string sam = random_sam(5, 40);
  const std::string intact = to_plain_bam(sam);
  size_t third = first_record_of(sam);
  for (int skipped = 0; skipped < 2; ++skipped) third += 4 + load<uint32_t>(&intact[third]);
  const size_t cigar = sizeof(bam::FixedFields) + load<bam::FixedFields>(&intact[third]).name_size;
  const auto with = [&](size_t offset, uint32_t value) {
    std::string damaged = intact;
    store(&damaged[third + offset], value);
    return error_counting(to_bgzf(damaged, 100), 3);
  };
  constexpr ErrorCode kDamaged = ErrorCode::InputDamaged;
  CHECK(says(with(0, 5), kDamaged, "input: record 3: its stated length of 5"));
  CHECK(says(with(0, UINT32_MAX), kDamaged, "record 3: its stated length of -1"));
  CHECK(says(with(0, 1U << 30U), ErrorCode::LimitExceeded, "record 3: it is larger"));
  CHECK(says(with(0, 1U << 20U), kDamaged, "record 3: the file ends within it"));
  CHECK(says(with(offsetof(bam::FixedFields, contig), 2), kDamaged, "record 3: its position"));
  CHECK(says(with(offsetof(bam::FixedFields, bases), 9999), kDamaged, "record 3: its fields"));
  CHECK(says(with(cigar, 20U << 4U | 12U), kDamaged, "record 3: its CIGAR has an unknown"));
  CHECK(says(with(cigar, 500U << 4U), kDamaged, "record 3: its CIGAR covers"));
}

}  // namespace
}  // namespace tallyseq::test
