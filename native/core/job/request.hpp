#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/alignment/alignment_reader.hpp"
#include "core/annotation/annotation.hpp"
#include "core/annotation/contig_map.hpp"
#include "core/assign/counting_options.hpp"
#include "core/report/read_report.hpp"

namespace tallyseq {

// One way of counting a file. All of a file's countings are filled in the same pass.
struct CountingRequest {
  // Indices into the job's lists.
  size_t annotation = 0;
  size_t aliases = 0;
  CountingOptions options;
  bool by_read_group = false;
  bool count_junctions = false;
  // Gathers strand evidence from every n-th record; 0 for none.
  uint32_t evidence_stride = 0;
  // Its result is wanted only if no record is paired, so it may stop at the first that is.
  bool only_if_single_end = false;
  std::optional<ReportOptions> report;
};

struct FileRequest {
  std::string path;
  // What messages call it.
  std::string label;
  std::vector<CountingRequest> countings;
};

struct JobRequest {
  std::vector<Annotation> annotations;
  std::vector<Aliases> alias_sets{1};
  std::vector<FileRequest> files;
  unsigned threads = 1;
  size_t max_waiting_bytes = SIZE_MAX;
  ReaderOptions reading;
};

}  // namespace tallyseq
