#pragma once

#include <cstdlib>

#include "core/assign/counting_options.hpp"
#include "core/assign/status.hpp"

// featureCounts' reasons for not counting a fragment, in the order in which it finds them.
// Status::Assigned stands for "no reason".
namespace tallyseq {

inline bool is_split(const Alignment& read) {
  for (size_t index = 0; index < read.cigar_size; ++index) {
    if (read.cigar(index).kind == BAM_CREF_SKIP) return true;
  }
  return false;
}

inline Status filter_by_marks(const Alignment& read, const FilterOptions& options) {
  if (options.ignore_duplicates && read.has(BAM_FDUP)) return Status::Duplicate;
  if (read.has(BAM_FUNMAP)) return Status::Assigned;
  if (!options.allow_multi_mapping && read.hit_count > 1) return Status::MultiMapping;
  if (options.primary_only && read.has(BAM_FSECONDARY)) return Status::Secondary;
  return Status::Assigned;
}

inline bool is_barred_as_split(const Alignment& read, const FilterOptions& options) {
  return options.non_split_only && !read.has(BAM_FUNMAP) && is_split(read);
}

inline Status filter_read(const Alignment& read, const FilterOptions& options, bool expects_pairs) {
  if (read.has(BAM_FUNMAP)) return Status::Unmapped;
  if (options.require_both_ends && expects_pairs && !read.has(BAM_FPAIRED))
    return Status::Singleton;
  if (read.quality < options.min_quality) return Status::MappingQuality;
  const Status marked = filter_by_marks(read, options);
  if (marked != Status::Assigned) return marked;
  if (options.split_only && !is_split(read)) return Status::NonSplit;
  return is_barred_as_split(read, options) ? Status::Split : Status::Assigned;
}

// Judged from the lead's own fields, so it also works when the mate is not in the file.
inline Status filter_by_geometry(const Alignment& lead, const FilterOptions& options) {
  if (lead.contig != lead.mate_contig || lead.has(BAM_FREVERSE) == lead.has(BAM_FMREVERSE)) {
    return options.exclude_chimeras ? Status::Chimera : Status::Assigned;
  }
  const int64_t length = std::abs(lead.template_length);
  const bool fits = length >= options.min_fragment_length && length <= options.max_fragment_length;
  return options.check_fragment_length && !fits ? Status::FragmentLength : Status::Assigned;
}

inline Status filter_pair(Fragment pair, const FilterOptions& options) {
  const Alignment& lead = *pair.lead;
  const bool lead_mapped = !lead.has(BAM_FUNMAP);
  const bool mate_mapped = lead.has(BAM_FPAIRED) && !lead.has(BAM_FMUNMAP);
  if (!lead_mapped && !mate_mapped) return Status::Unmapped;
  const bool both_mapped = lead_mapped && mate_mapped;
  if (options.require_both_ends && !both_mapped) return Status::Singleton;

  Status status = Status::Assigned;
  if (both_mapped && (options.exclude_chimeras || options.check_fragment_length)) {
    status = filter_by_geometry(lead, options);
  }
  if (status == Status::Assigned) status = filter_by_marks(lead, options);
  if (status != Status::Assigned) return status;
  if (is_barred_as_split(lead, options)) return Status::Split;

  if (lead.quality < options.min_quality &&
      (pair.mate == nullptr || pair.mate->quality < options.min_quality)) {
    return Status::MappingQuality;
  }
  if (pair.mate != nullptr) {
    status = filter_by_marks(*pair.mate, options);
    if (status != Status::Assigned) return status;
    if (is_barred_as_split(*pair.mate, options)) return Status::Split;
  }
  // Only a pair with both ends mapped can fail this, so an unspliced singleton passes.
  if (options.split_only && both_mapped && !is_split(lead) &&
      (pair.mate == nullptr || !is_split(*pair.mate))) {
    return Status::NonSplit;
  }
  return Status::Assigned;
}

inline Status filter_fragment(Fragment fragment, const CountingOptions& options) {
  const bool is_pair = options.pairing != PairingRule::None &&
                       (options.expects_pairs || fragment.lead->has(BAM_FPAIRED));
  return is_pair ? filter_pair(fragment, options.filter)
                 : filter_read(*fragment.lead, options.filter, options.expects_pairs);
}

}  // namespace tallyseq
