#pragma once

#include <string>

// Alignment files made on the spot. htslib writes the binary ones, independently of our readers.
namespace tallyseq::test {

// Pairs on chr1 and chr2 in random order, some spliced, some multi-mapped, some without a mate.
std::string random_sam(unsigned seed, unsigned pairs);

std::string to_plain_bam(const std::string& sam);
std::string to_cram(const std::string& sam);
std::string to_gzip(const std::string& plain);

}  // namespace tallyseq::test
