#include <sys/stat.h>

#include <deque>
#include <thread>

#include "core/consumers/counts/count_table.hpp"
#include "fixtures.hpp"
#include "harness.hpp"
#include "samples.hpp"

namespace tallyseq::test {
namespace {

TEST(many_files_on_many_threads_equal_each_file_alone) {
  std::deque<ScratchFile> files;
  std::vector<std::string> paths;
  for (unsigned seed = 0; seed < 20; ++seed) {
    const std::string sam = random_sam(seed, seed % 7 == 0 ? 1500 : 20);
    paths.push_back(files.emplace_back(to_bgzf(to_plain_bam(sam), 3000)).path());
  }
  JobRequest request = request_for(paths);
  request.threads = 12;
  request.reading.chunk_size = 2000;
  const std::vector<Value> together = run(request);
  for (size_t file = 0; file < paths.size(); ++file) {
    CHECK(together[file].get<double>("records") > 0);
    CHECK(numbers_of(together[file]) == numbers_of(run(request_for({paths[file]}))[0]));
  }
}

std::string report_of(const std::string& input, const char* format, unsigned threads) {
  const ScratchFile source(input);
  const ScratchFile report;
  RouteRequest route = varied_routes()[1];
  route.consumers = {report_to(report.path(), format)};
  JobRequest request = request_for({source.path()}, {route});
  request.threads = threads;
  request.reading.chunk_size = 3000;
  run(request);
  return report.content();
}

TEST(reports_do_not_depend_on_threads_and_can_be_read_back) {
  const std::string sam = random_sam(1, 500);
  const std::vector<double> expected =
      numbers_of(run(request_for({ScratchFile(sam).path()}, {varied_routes()[0]}))[0]);
  for (const std::string& input : {sam, to_plain_bam(sam)}) {
    for (const char* format : {"CORE", "SAM", "BAM"}) {
      const std::string report = report_of(input, format, 1);
      CHECK(report.size() > 1000 && report == report_of(input, format, 4));
      if (Bytes(format) == "CORE") continue;
      const ScratchFile file(report);
      CHECK(numbers_of(run(request_for({file.path()}, {varied_routes()[0]}))[0]) == expected);
    }
  }
}

TEST(stopping_ends_a_job_that_waits_on_a_pipe) {
  const ScratchFile name;
  ::unlink(name.path().c_str());
  CHECK(::mkfifo(name.path().c_str(), 0600) == 0);
  JobRequest request = request_for({name.path()});
  request.threads = 3;
  request.reading.chunk_size = 1000;
  RunState state;
  std::optional<Error> error;
  std::thread job([&] { error = error_of([&] { run_job(request, state, [](const Value&) {}); }); });
  std::ofstream writer(name.path());
  writer << random_sam(1, 100) << std::flush;
  while (state.records() == 0) std::this_thread::yield();
  state.stop();
  job.join();
  CHECK(says(error, ErrorCode::Aborted, "aborted"));
}

TEST(one_bad_file_fails_the_job_with_its_own_error) {
  const ScratchFile good(random_sam(1, 3000));
  const ScratchFile bad(random_sam(2, 300) + "read\t0\tchr1\n" + random_sam(2, 1).substr(100));
  JobRequest request = request_for({good.path(), bad.path(), good.path()});
  request.files[1].label = "second";
  request.threads = 6;
  request.reading.chunk_size = 500;
  CHECK(says(error_of([&] { run(request); }), ErrorCode::InputDamaged, "second: line "));
}

TEST(counts_are_exact_past_2_to_the_32) {
  constexpr uint64_t kEach = (uint64_t{1} << 31U) + 1;
  CountTable table(2000);
  const auto add = [&] {
    CountTable::Adder adder(table);
    // The two rows share a slot of the adder, so each addition commits the other.
    for (int round = 0; round < 3; ++round) {
      adder.add(5, kEach * CountTable::kOne);
      adder.add(1029, 1);
    }
    adder.flush();
  };
  std::thread other(add);
  add();
  other.join();
  CHECK(table[5] == 12'884'901'894.0);
  CHECK(table[1029] == 6.0 / 65536);
}

}  // namespace
}  // namespace tallyseq::test
