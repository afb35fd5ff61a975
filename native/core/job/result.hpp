#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/alignment/name_table.hpp"
#include "core/tally/junction_tally.hpp"
#include "core/tally/strand_evidence.hpp"

namespace tallyseq {

// What a counting saw besides the counts, for TypeScript to turn into warnings.
struct Observations {
  uint64_t shortened_reads = 0;
  uint64_t on_unknown_contig = 0;
  // Paired reads that were counted alone, because their mate is not in the file.
  uint64_t orphans = 0;
  // The second reads among them.
  uint64_t second_orphans = 0;
  // Records that --donotsort joined although they are not mates.
  uint64_t false_pairs = 0;
  StrandEvidence strand;

  void merge(const Observations& other) {
    shortened_reads += other.shortened_reads;
    on_unknown_contig += other.on_unknown_contig;
    orphans += other.orphans;
    second_orphans += other.second_orphans;
    false_pairs += other.false_pairs;
    strand.sense += other.strand.sense;
    strand.antisense += other.strand.antisense;
  }
};

struct CountingResult {
  // Column after column; see CountTable.
  std::vector<double> counts;
  std::vector<double> summary;
  std::vector<JunctionTally::Entry> junctions;
  // For each contig of the file, its index in the annotation, or -1.
  std::vector<int32_t> contig_targets;
  Observations observations;
};

struct FileResult {
  size_t file = 0;
  const char* format = "";
  // Set for CRAM that was decoded without bases. It is empty if the header names no reference.
  std::optional<std::string> missing_reference;
  uint64_t records = 0;
  uint64_t paired_records = 0;
  uint64_t length_mismatches = 0;
  bool lacked_end_marker = false;
  NameTable contigs;
  NameTable read_groups;
  std::vector<CountingResult> countings;
};

}  // namespace tallyseq
