#pragma once

#include <cstdint>

#include "core/alignment/name_table.hpp"

namespace tallyseq {

// The values of Strand in lib/annotation/annotation.ts.
enum class Strand : uint8_t { Forward, Reverse, Unknown };

// Annotation as parsed by TypeScript. The columns belong to the caller and outlive the job.
struct Annotation {
  size_t feature_count = 0;
  const uint32_t* contig = nullptr;
  // First and last base, counted from 1.
  const double* start = nullptr;
  const double* end = nullptr;
  const uint8_t* strand = nullptr;
  const uint32_t* gene = nullptr;

  size_t gene_count = 0;
  NameTable contig_names;
  // Filled only if a consumer names genes.
  NameTable gene_ids;
};

}  // namespace tallyseq
