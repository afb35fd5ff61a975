#include <fstream>
#include <iostream>

#include "fixtures.hpp"
#include "harness.hpp"
#include "samples.hpp"

namespace {

using tallyseq::test::Case;

// The first byte tells the fuzzer how to wrap the rest; see fuzz/reader_fuzzer.cpp.
void write_corpus(const std::string& folder) {
  namespace test = tallyseq::test;
  for (unsigned seed = 0; seed < 4; ++seed) {
    const std::string sam = test::random_sam(seed, 2 + seed * 2);
    const std::string bam = test::to_plain_bam(sam);
    // A gzip member is a DEFLATE stream between a header of 10 bytes and a trailer of 8.
    const std::string gzip = test::to_gzip(sam);
    const std::vector<std::string> inputs{'\2' + gzip.substr(10, gzip.size() - 18),
                                          '\0' + test::to_bgzf(bam, 1200),
                                          '\0' + test::to_bgzf(bam, 300),
                                          '\0' + gzip,
                                          '\0' + sam,
                                          '\1' + bam,
                                          '\x7f' + bam,
                                          '\x3f' + sam};
    for (size_t index = 0; index < inputs.size(); ++index) {
      const std::string path = folder + "/" + std::to_string(seed) + "-" + std::to_string(index);
      std::ofstream(path, std::ios::binary) << inputs[index];
    }
  }
}

int run_cases() {
  int failed = 0;
  for (const Case& each : tallyseq::test::all_cases()) {
    try {
      each.run();
    } catch (const std::exception& error) {
      std::cout << "FAILED " << each.name << ": " << error.what() << "\n";
      ++failed;
    }
  }
  const size_t total = tallyseq::test::all_cases().size();
  std::cout << "native: " << total - failed << " passed, " << failed << " failed\n";
  return failed == 0 && total > 0 ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 3 || std::string(argv[1]) != "--write-corpus") return run_cases();
    write_corpus(argv[2]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 1;
  }
}
