#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/alignment/reader_options.hpp"
#include "core/consumers/consumer.hpp"

namespace tallyseq {

struct ConsumerRequest {
  // Throws if no consumer has this name.
  explicit ConsumerRequest(const Member& name_and_options);

  std::string name;
  Value options;
  ConsumerKind kind;
  Needs needs;
};

// One way to pair and assign a file's reads, and the consumers that they go to. All of a file's
// routes are served in the same pass.
struct RouteRequest {
  // Indices into the job's lists. Without an annotation, nothing can be assigned.
  std::optional<size_t> annotation;
  size_t aliases = 0;
  CountingOptions options;
  // Its results are wanted only if no record is paired, so it may stop at the first that is.
  bool only_if_single_end = false;
  std::vector<ConsumerRequest> consumers;

  [[nodiscard]] bool reaches(Stage stage) const {
    return std::any_of(consumers.begin(), consumers.end(),
                       [&](const ConsumerRequest& each) { return each.needs.stage >= stage; });
  }
  [[nodiscard]] bool needs(bool Needs::*need) const {
    return std::any_of(consumers.begin(), consumers.end(),
                       [&](const ConsumerRequest& each) { return each.needs.*need; });
  }
};

struct FileRequest {
  std::string path;
  // What messages call it.
  std::string label;
  std::vector<RouteRequest> routes;
};

struct JobRequest {
  std::vector<Annotation> annotations;
  std::vector<Aliases> alias_sets{1};
  std::vector<FileRequest> files;
  unsigned threads = 1;
  size_t max_waiting_bytes = SIZE_MAX;
  std::string temporary_directory = ".";
  ReaderOptions reading;
};

// These read what TypeScript sends. The results point into its typed arrays.
Annotation read_annotation(const Value& given);
JobRequest read_request(const Value& request);

}  // namespace tallyseq
