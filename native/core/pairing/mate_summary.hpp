#pragma once

#include "core/alignment/alignment.hpp"

namespace tallyseq {

// A self-contained copy of what counting needs of a record, for a read that waits for its mate.
// In memory and on disk it is these fields, then the CIGAR, the name and, only if a consumer
// needs it, the stored record.
struct MateSummary {
  uint32_t size;
  uint32_t is_waiting;
  uint64_t hash;
  // Its pointers are set by restore().
  Alignment record;

  static size_t size_for(const Alignment& record, bool with_stored) {
    const size_t size = sizeof(MateSummary) + size_t{record.cigar_size} * 4 + record.name_size +
                        (with_stored ? record.stored_size : 0);
    return (size + alignof(MateSummary) - 1) & ~(alignof(MateSummary) - 1);
  }

  static void append(const Alignment& record, uint64_t hash, bool with_stored, Buffer& summaries) {
    const size_t size = size_for(record, with_stored);
    char* at = summaries.extend(size);
    store(at + size - sizeof(uint64_t), uint64_t{0});
    auto* summary = new (at) MateSummary{static_cast<uint32_t>(size), 1, hash, record};
    if (!with_stored) summary->record.stored_size = 0;
    at = std::copy_n(record.cigar_data, size_t{record.cigar_size} * 4, at + sizeof(MateSummary));
    at = std::copy_n(record.name_data, record.name_size, at);
    std::copy_n(record.stored_data, summary->record.stored_size, at);
  }

  static MateSummary& at(Buffer& summaries, size_t offset) {
    return *std::launder(reinterpret_cast<MateSummary*>(summaries.data() + offset));
  }

  [[nodiscard]] Bytes bytes() const { return {reinterpret_cast<const char*>(this), size}; }

  // Points the record at the bytes that follow it, wherever the summary has been moved.
  const Alignment& restore() {
    record.cigar_data = bytes().data() + sizeof(MateSummary);
    record.name_data = record.cigar_data + size_t{record.cigar_size} * 4;
    record.stored_data = record.name_data + record.name_size;
    return record;
  }

  // Visits each summary of a buffer, with its offset. `visit` may overwrite it.
  template <class Visit>
  static void for_each(Buffer& summaries, const Visit& visit) {
    for (size_t offset = 0; offset < summaries.size();) {
      MateSummary& summary = at(summaries, offset);
      const size_t size = summary.size;
      visit(summary, offset);
      offset += size;
    }
  }
};

}  // namespace tallyseq
