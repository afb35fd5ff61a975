#include <libdeflate.h>

#include <cstdlib>
#include <iostream>

#include "fixtures.hpp"
#include "inflate_check.hpp"

namespace tallyseq::test {
namespace {

// Empty if the input was refused. Any other exception is a finding.
std::vector<double> count(const std::string& path, size_t chunk_size, const char* format) {
  std::vector<RouteRequest> routes = varied_routes();
  routes[1].consumers.push_back(report_to("/dev/null", format));
  // Needs an @RG line, so only some inputs get it.
  routes[0].consumers[0] = tally_of("counts", Bytes(format) == "CORE");
  JobRequest request = request_for({path}, routes);
  request.reading.chunk_size = chunk_size;
  try {
    return numbers_of(run(request)[0]);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::Internal && error.code() != ErrorCode::OutOfMemory) return {};
    std::cerr << error.what() << "\n";
    std::abort();
  }
}

// Whatever both inflaters accept, they must agree on.
void compare_inflaters(const std::string& stream) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> reference(
      libdeflate_alloc_decompressor(), &libdeflate_free_decompressor);
  std::string expected(bgzf::kMaxBlockSize, '\0');
  size_t size = 0;
  const bool is_valid =
      libdeflate_deflate_decompress(reference.get(), stream.data(), stream.size(), expected.data(),
                                    expected.size(), &size) == LIBDEFLATE_SUCCESS;
  expected.resize(is_valid ? size : stream.size() * 3);
  const Packed whole{stream, expected.size()};
  const auto results = inflate_interleaved({whole, {stream, expected.size() / 2}, whole, whole});
  for (const size_t index : {0, 2, 3}) {
    if (is_valid && results[index] && *results[index] != expected) std::abort();
  }
}

}  // namespace
}  // namespace tallyseq::test

// A first byte of 0 gives the rest to the reader as it is, and one of 2 to the inflater as a
// DEFLATE stream. Any other wraps it in valid BGZF blocks, so that mutations get past the checksums
// to the BAM and SAM parsers. NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace test = tallyseq::test;
  if (size == 0) return 0;
  const std::string content(reinterpret_cast<const char*>(data) + 1, size - 1);
  if (data[0] == 2) {
    test::compare_inflaters(content);
    return 0;
  }
  const test::ScratchFile file(data[0] == 0 ? content
                                            : test::to_bgzf(content, 32 + size_t{data[0]} * 8));
  const char* format = std::array{"CORE", "SAM", "BAM"}[size % 3];
  // Where the chunks are cut must change neither the numbers nor the verdict.
  if (test::count(file.path(), 97, format) != test::count(file.path(), 8192, format)) std::abort();
  return 0;
}
