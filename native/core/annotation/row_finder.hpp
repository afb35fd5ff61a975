#pragma once

#include <cstdint>

#include "core/io/bytes.hpp"

// Most bytes of a GTF file are in rows and attributes that are not used. This finds the places that
// matter in each line, so that lib/annotation/gff-scanner.ts, which parses it, need read no others.
namespace tallyseq {

// Places in the text. lib/annotation/row-finder.ts has the same fields.
//
// A group is a series of rows with the same contig and strand, whose attributes are the same up to
// their first semicolon. In GTF, that is usually a gene.
struct FoundRow {
  static constexpr int32_t kNoModel = -1;

  int32_t line_feed = 0;
  // 0 unless the line has nine columns, with one character each for the strand and the frame.
  int32_t attributes_start = 0;
  int32_t contig_end = 0;
  int32_t type_start = 0;
  int32_t type_end = 0;
  // For the first row of a group, where that shared opening ends; otherwise 0.
  int32_t opening_end = 0;
  // 0 if `gene_id` is certainly not among the attributes after their opening.
  int32_t may_repeat_gene_id = 0;
  // The number of the latest row of this type, if one was noticed.
  int32_t model = kNoModel;
};

// This many bytes after the text must be readable.
constexpr size_t kRowFinderPadding = 64;

// Fills `rows` for the lines from `from` on, as many as fit, and returns their number.
// The text ends with a line feed.
size_t find_rows(Bytes text, size_t from, FoundRow* rows, size_t capacity);

}  // namespace tallyseq
