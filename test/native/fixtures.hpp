#pragma once

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <mutex>
#include <string>
#include <vector>

#include "core/io/bgzf_deflater.hpp"
#include "core/io/bgzf_format.hpp"
#include "core/job/job.hpp"

// What both the tests and the fuzzer need to run a job.
namespace tallyseq::test {

inline std::string temporary_directory() {
  const char* configured = std::getenv("TMPDIR");  // NOLINT(concurrency-mt-unsafe): never set here
  return configured != nullptr ? configured : "/tmp";
}

class ScratchFile {
 public:
  explicit ScratchFile(const std::string& content = "")
      : path_(temporary_directory() + "/tallyseq-test-XXXXXX") {
    ::close(::mkstemp(path_.data()));
    std::ofstream(path_, std::ios::binary | std::ios::app) << content;
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { ::unlink(path_.c_str()); }

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string content() const {
    std::ifstream file(path_, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
  }

 private:
  std::string path_;
};

// Cuts a block every `block_size` bytes, wherever that falls.
inline std::string to_bgzf(Bytes plain, size_t block_size) {
  BgzfDeflater deflater;
  Buffer compressed;
  for (size_t at = 0; at < plain.size(); at += block_size) {
    deflater.append(plain.substr(at, block_size), compressed);
  }
  compressed.append(bgzf::kEndOfFile);
  return std::string(compressed.view());
}

// Owns the columns that an Annotation points to. Its contigs are chr1 and chr2.
class Features {
 public:
  void add(uint32_t gene, uint32_t contig, int64_t start, int64_t end, Strand strand) {
    genes_.push_back(gene);
    contigs_.push_back(contig);
    starts_.push_back(static_cast<double>(start));
    ends_.push_back(static_cast<double>(end));
    strands_.push_back(static_cast<uint8_t>(strand));
    gene_count_ = std::max<size_t>(gene_count_, size_t{gene} + 1);
  }

  [[nodiscard]] Annotation annotation() const {
    Annotation annotation{genes_.size(),
                          contigs_.data(),
                          starts_.data(),
                          ends_.data(),
                          strands_.data(),
                          genes_.data(),
                          gene_count_,
                          {},
                          {}};
    annotation.contig_names.add("chr1");
    annotation.contig_names.add("chr2");
    for (size_t gene = 0; gene < gene_count_; ++gene) {
      annotation.gene_ids.add("gene" + std::to_string(gene));
    }
    return annotation;
  }

 private:
  std::vector<uint32_t> genes_;
  std::vector<uint32_t> contigs_;
  std::vector<double> starts_;
  std::vector<double> ends_;
  std::vector<uint8_t> strands_;
  size_t gene_count_ = 0;
};

// Twenty genes of three exons over the first 1,000 bases of each contig, overlapping their
// neighbours.
inline const Features& crowded_features() {
  static const Features features = [] {
    Features made;
    for (uint32_t gene = 0; gene < 20; ++gene) {
      for (int64_t exon = 0; exon < 3; ++exon) {
        const int64_t start = 1 + int64_t{gene / 2} * 100 + exon * 45;
        made.add(gene, gene % 2, start, start + 30, static_cast<Strand>(gene % 3));
      }
    }
    return made;
  }();
  return features;
}

inline ConsumerRequest tally_of(const char* consumer, bool by_read_group = false) {
  return ConsumerRequest({consumer, Members{{"byReadGroup", by_read_group}}});
}

inline ConsumerRequest report_to(const std::string& path, const char* format) {
  return ConsumerRequest(
      {"report", Members{{"format", format}, {"path", path}, {"finalPath", "report"}}});
}

// Routes that between them take every path: each pairing rule, each mode, lengths, junctions, tags.
inline std::vector<RouteRequest> varied_routes() {
  std::vector<RouteRequest> routes(4, {0, 0, {}, false, {tally_of("counts")}});
  routes[0].options.pairing = PairingRule::FeatureCounts;
  routes[0].consumers.push_back(tally_of("junctions"));
  routes[0].consumers.emplace_back(Member{"strand", Members()});

  CountingOptions& measured = routes[1].options;
  measured.pairing = PairingRule::FeatureCounts;
  measured.per_feature = measured.allow_multi_overlap = measured.fractional = true;
  measured.filter.allow_multi_mapping = true;
  measured.overlap.min_fraction_of_read = measured.overlap.min_fraction_of_feature = 0.1F;
  measured.footprint.extension5 = 7;

  routes[1].consumers.emplace_back(Member{"molecules", Members{{"cell", Members{{"tag", "RG"}}},
                                                               {"umi", Members{{"tag", "MD"}}},
                                                               {"method", "exact"},
                                                               {"byReadGroup", false},
                                                               {"library", "own"},
                                                               {"lanes", 1}}});

  routes[2].options.pairing = PairingRule::Htseq;
  routes[2].options.mode = Mode::IntersectionNonempty;

  routes[3].options.pairing = PairingRule::Neighbours;
  routes[3].options.footprint.reduce_to = ReadEnd::FivePrime;
  routes[3].options.footprint.shift = 3;
  return routes;
}

inline JobRequest request_for(const std::vector<std::string>& paths,
                              const std::vector<RouteRequest>& routes = varied_routes()) {
  JobRequest request;
  request.annotations.push_back(crowded_features().annotation());
  request.temporary_directory = temporary_directory();
  for (const std::string& path : paths) request.files.push_back({path, "input", routes});
  return request;
}

// In the order of the request's files.
inline std::vector<Value> run(const JobRequest& request) {
  RunState state;
  std::mutex mutex;
  std::vector<Value> results(request.files.size());
  run_job(request, state, [&](const Value& result) {
    const std::lock_guard lock(mutex);
    results[static_cast<size_t>(result.get<double>("file"))] = result;
  });
  return results;
}

// Every number that a file's consumers gave, for comparing two results.
inline std::vector<double> numbers_of(const Value& file) {
  std::vector<double> numbers{file.get<double>("records")};
  for (const Value& route : file.get<Array<Value>>("routes")) {
    for (const Member& consumer : std::get<Array<Member>>(route.content)) {
      for (const auto& [name, value] : std::get<Array<Member>>(consumer.value.content)) {
        if (const auto* number = std::get_if<double>(&value.content)) numbers.push_back(*number);
        if (const auto* array = std::get_if<Array<double>>(&value.content)) {
          numbers.insert(numbers.end(), array->begin(), array->end());
        }
      }
    }
  }
  return numbers;
}

}  // namespace tallyseq::test
