#include <sstream>

#include "core/alignment/tags.hpp"
#include "fixtures.hpp"
#include "harness.hpp"
#include "samples.hpp"

namespace tallyseq::test {
namespace {

// A consumer that only this file knows. It lists the records' positions in file order, and counts
// the reads of fragments that have a tag, and the fragments that are assigned.
class Probe final : public Consumer {
 public:
  static Needs needs(const Value& options) {
    Needs needs;
    options.read("stage", needs.stage, {"records", "fragments", "assignments"});
    needs.whole_records = needs.file_order = true;
    return needs;
  }

  explicit Probe(const Setup& setup)
      : encoding_(setup.header.encoding), tag_(setup.options.get<std::string>("tag")) {}

  std::unique_ptr<Worker> make_worker() override { return std::make_unique<Part>(*this); }

  Members finish() override {
    return {{"positions", positions_}, {"tagged", tagged_}, {"assigned", assigned_}};
  }

 private:
  class Part final : public Worker {
   public:
    explicit Part(Probe& probe) : probe_(probe) {}

    void take(const Input& input) override {
      positions_.clear();
      for (const Alignment& record : input.batch.records) {
        positions_.push_back(static_cast<uint32_t>(record.position));
      }
      for (const auto [lead, mate] : input.fragments) {
        if (mate == nullptr) continue;
        for (const Alignment* read : {lead, mate}) {
          tagged_ += text_tag(*read, probe_.encoding_, probe_.tag_.c_str()) == "lane" ? 1 : 0;
        }
      }
      for (const Assignment outcome : input.assignments.outcomes) {
        assigned_ += outcome.status == Status::Assigned ? 1 : 0;
      }
    }
    void commit() override {
      probe_.positions_.insert(probe_.positions_.end(), positions_.begin(), positions_.end());
    }
    void deliver() override {
      probe_.tagged_ += tagged_;
      probe_.assigned_ += assigned_;
    }

   private:
    Probe& probe_;
    std::vector<uint32_t> positions_;
    size_t tagged_ = 0;
    size_t assigned_ = 0;
  };

  Encoding encoding_;
  std::string tag_;
  std::vector<uint32_t> positions_;
  size_t tagged_ = 0;
  size_t assigned_ = 0;
};

const bool kRegistered = register_consumer<Probe>("probe");

RouteRequest route_to_probe(const char* stage) {
  RouteRequest route;
  route.options.pairing = PairingRule::FeatureCounts;
  route.consumers.emplace_back(Member{"probe", Members{{"stage", stage}, {"tag", "RG"}}});
  return route;
}

// With several threads, small batches, and no memory for waiting mates.
Value result_of(const std::string& content, const RouteRequest& route) {
  const ScratchFile file(content);
  JobRequest request = request_for({file.path()}, {route});
  if (!route.annotation) request.annotations.clear();
  request.threads = 4;
  request.reading.chunk_size = 5000;
  request.max_waiting_bytes = 0;
  return *run(request)[0].get<Array<Value>>("routes").begin();
}

std::vector<uint32_t> positions_in(const std::string& sam) {
  std::vector<uint32_t> positions;
  std::istringstream lines(sam);
  for (std::string line, skipped; std::getline(lines, line);) {
    if (line[0] == '@') continue;
    std::istringstream(line) >> skipped >> skipped >> skipped >> positions.emplace_back();
  }
  return positions;
}

TEST(a_consumer_gets_records_in_file_order_without_an_annotation) {
  const std::string sam = random_sam(1, 2000);
  const Value probe = *result_of(sam, route_to_probe("records")).find("probe");
  const auto& positions = probe.get<Array<uint32_t>>("positions");
  CHECK(std::vector(positions.begin(), positions.end()) == positions_in(sam));
  CHECK(probe.get<double>("tagged") == 0);
}

TEST(mates_that_waited_or_were_spilled_keep_their_tags) {
  constexpr unsigned kPairs = 20'000;
  const std::string sam = random_sam(2, kPairs);
  // Each pair has one record or two, so the records beyond the first of each are the whole pairs.
  const auto whole_pairs = static_cast<double>(positions_in(sam).size() - kPairs);
  for (const std::string& content : {sam, to_plain_bam(sam)}) {
    const Value probe = *result_of(content, route_to_probe("fragments")).find("probe");
    CHECK(probe.get<double>("tagged") == 2 * whole_pairs);
  }
}

TEST(a_consumer_sees_the_assignments_that_are_counted) {
  const std::string sam = random_sam(3, 500);
  RouteRequest route = route_to_probe("assignments");
  CHECK(says(error_of([&] { result_of(sam, route); }), ErrorCode::InvalidOption, "annotation"));
  route.annotation = 0;
  route.consumers.push_back(tally_of("counts"));
  const Value result = result_of(sam, route);
  const double assigned = result.find("probe")->get<double>("assigned");
  CHECK(assigned > 0 && assigned == *result.find("counts")->get<Array<double>>("summary").begin());
}

TEST(an_unknown_consumer_is_refused) {
  CHECK(says(error_of([] { tally_of("absent"); }), ErrorCode::InvalidOption, "absent"));
}

}  // namespace
}  // namespace tallyseq::test
