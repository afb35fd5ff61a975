#include "samples.hpp"

#include <htslib/bgzf.h>
#include <htslib/cram.h>
#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <random>

#include "core/alignment/htslib_record.hpp"
#include "fixtures.hpp"
#include "harness.hpp"

namespace tallyseq::test {
namespace {

using HtslibFile = std::unique_ptr<htsFile, decltype(&hts_close)>;

std::string convert(const std::string& sam, const char* mode) {
  silence_htslib();
  const ScratchFile source(sam);
  const ScratchFile target;
  {
    const HtslibFile in(hts_open(source.path().c_str(), "r"), &hts_close);
    const HtslibFile out(hts_open(target.path().c_str(), mode), &hts_close);
    CHECK(in && out);
    // Writing CRAM would otherwise look the reference up.
    if (hts_get_format(out.get())->format == cram) hts_set_opt(out.get(), CRAM_OPT_NO_REF, 1);
    const HtslibHeader header(sam_hdr_read(in.get()), &sam_hdr_destroy);
    CHECK(sam_hdr_write(out.get(), header.get()) == 0);
    HtslibRecord record;
    while (sam_read1(in.get(), header.get(), record.get()) >= 0) {
      CHECK(sam_write1(out.get(), header.get(), record.get()) >= 0);
    }
  }
  return target.content();
}

}  // namespace

std::string random_sam(unsigned seed, unsigned pairs) {
  constexpr std::array kCigars{"20M", "20M", "8M25N12M", "2S8M2I8M", "10M3D10M"};
  std::mt19937 random(seed);
  std::vector<std::string> lines;
  for (unsigned pair = 0; pair < pairs; ++pair) {
    const std::string contig = random() % 2 == 0 ? "chr1" : "chr2";
    const std::array positions{std::to_string(1 + random() % 1000),
                               std::to_string(1 + random() % 1000)};
    const char* tags = random() % 5 == 0 ? "NH:i:2\tHI:i:1" : "XS:A:+\tMD:Z:20\tNH:i:1";
    for (size_t end = random() % 20 == 0 ? 1 : 0; end < 2; ++end) {
      lines.push_back("read" + std::to_string(pair) + (end == 0 ? "\t99\t" : "\t147\t") + contig +
                      "\t" + positions[end] + "\t60\t" + kCigars[random() % kCigars.size()] +
                      "\t=\t" + positions[1 - end] + "\t0\tACGTACGTACGTACGTACGT\t" +
                      std::string(20, 'I') + "\t" + tags + "\tRG:Z:lane\n");
    }
  }
  std::shuffle(lines.begin(), lines.end(), random);
  std::string sam = "@HD\tVN:1.6\n@SQ\tSN:chr1\tLN:9000\n@SQ\tSN:chr2\tLN:9000\n@RG\tID:lane\n";
  for (const std::string& line : lines) sam += line;
  return sam;
}

std::string to_plain_bam(const std::string& sam) {
  const ScratchFile bam(convert(sam, "wb1"));
  const std::unique_ptr<BGZF, decltype(&bgzf_close)> in(bgzf_open(bam.path().c_str(), "r"),
                                                        &bgzf_close);
  std::string plain(sam.size() * 2, '\0');
  plain.resize(static_cast<size_t>(bgzf_read(in.get(), plain.data(), plain.size())));
  return plain;
}

std::string to_cram(const std::string& sam) { return convert(sam, "wc"); }

std::string to_gzip(const std::string& plain) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(1), &libdeflate_free_compressor);
  std::string packed(libdeflate_gzip_compress_bound(compressor.get(), plain.size()), '\0');
  packed.resize(libdeflate_gzip_compress(compressor.get(), plain.data(), plain.size(),
                                         packed.data(), packed.size()));
  return packed;
}

}  // namespace tallyseq::test
