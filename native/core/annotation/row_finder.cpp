#include "core/annotation/row_finder.hpp"

#include <array>

#include "core/processor.hpp"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace tallyseq {
namespace {

// The tab after each column but the last.
using Tabs = std::array<const char*, 8>;
enum Column : uint8_t { kContig, kSource, kType, kScore = 5, kStrand, kFrame };

// A bit for each of the next 64 bytes that is a tab.
uint64_t tabs_from(const char* at) {
  uint64_t tabs = 0;
#ifdef __SSE2__
  for (size_t part = 0; part < kRowFinderPadding; part += sizeof(__m128i)) {
    // NOLINTNEXTLINE(portability-simd-intrinsics): part of every x86-64 processor
    const int bits =
        _mm_movemask_epi8(_mm_cmpeq_epi8(load<__m128i>(at + part), _mm_set1_epi8('\t')));
    tabs |= static_cast<uint64_t>(bits) << part;
  }
#else
  for (size_t byte = 0; byte < kRowFinderPadding; ++byte)
    tabs |= uint64_t{at[byte] == '\t'} << byte;
#endif
  return tabs;
}

bool find_tabs(const char* line, const char* end, Tabs& places) {
  uint64_t tabs = tabs_from(line);
  for (const char*& place : places) {
    while (tabs == 0) {
      if (end - line <= static_cast<ptrdiff_t>(kRowFinderPadding)) return false;
      tabs = tabs_from(line += kRowFinderPadding);
    }
    place = line + __builtin_ctzll(tabs);
    tabs &= tabs - 1;
  }
  return places[kFrame] < end && places[kStrand] == places[kScore] + 2 &&
         places[kFrame] == places[kStrand] + 2;
}

// Looks for "gene_id" by three of its letters. It may also see one just after the end.
template <size_t kVectorSize>
[[gnu::always_inline]] inline bool may_hold_gene_id(const char* at, const char* end) {
  // NOLINTNEXTLINE(modernize-use-using): GCC ignores a size that depends on a template there
  typedef char Vector __attribute__((vector_size(kVectorSize), aligned(1), may_alias));
  Vector found{};
  for (; at < end; at += kVectorSize) {
    found |= (*reinterpret_cast<const Vector*>(at) == 'g') &
             (*reinterpret_cast<const Vector*>(at + 4) == '_') &
             (*reinterpret_cast<const Vector*>(at + 5) == 'i');
  }
  uint64_t any = 0;
  for (size_t word = 0; word < kVectorSize; word += sizeof any) {
    any |= load<uint64_t>(reinterpret_cast<const char*>(&found) + word);
  }
  return any != 0;
}

Bytes between(const char* start, const char* end) {
  return {start, static_cast<size_t>(end - start)};
}

// Spares short texts a call of memcmp, by reading up to a word past their ends.
bool are_same(Bytes one, Bytes other) {
  if (one.size() != other.size()) return false;
  uint64_t difference = 0;
  size_t at = 0;
  const auto differ = [&] {
    return load<uint64_t>(one.data() + at) ^ load<uint64_t>(other.data() + at);
  };
  for (; at + sizeof difference <= one.size(); at += sizeof difference) difference |= differ();
  return (difference | (differ() & ((uint64_t{1} << (8 * (one.size() - at))) - 1))) == 0;
}

struct Group {
  Bytes contig;
  char strand = 0;
  // Empty if no row can join.
  Bytes opening;

  [[nodiscard]] bool admits(Bytes its_contig, char its_strand, Bytes attributes) const {
    return !opening.empty() && strand == its_strand && are_same(contig, its_contig) &&
           are_same(opening, attributes.substr(0, opening.size()));
  }
};

template <size_t kVectorSize>
[[gnu::always_inline]] inline size_t find_each(Bytes text, size_t from, FoundRow* rows,
                                               size_t capacity) {
  const auto place_of = [&](const char* at) { return static_cast<int32_t>(at - text.data()); };
  struct Model {
    Bytes type;
    int32_t row = FoundRow::kNoModel;
  };
  std::array<Model, 64> models;
  Group group;
  int32_t count = 0;
  for (; static_cast<size_t>(count) < capacity && from < text.size(); ++count) {
    const char* line = &text[from];
    const char* end = &text[text.find('\n', from)];
    from = place_of(end) + size_t{1};
    FoundRow& row = rows[count] = {place_of(end)};
    Tabs tabs;
    if (!find_tabs(line, end, tabs)) {
      group = {};
      continue;
    }
    const Bytes contig = between(line, tabs[kContig]);
    const Bytes type = between(tabs[kSource] + 1, tabs[kType]);
    const char strand = tabs[kStrand][-1];
    const Bytes attributes = between(tabs[kFrame] + 1, end);
    row.attributes_start = place_of(attributes.data());
    row.contig_end = place_of(tabs[kContig]);
    row.type_start = place_of(type.data());
    row.type_end = place_of(tabs[kType]);

    if (!group.admits(contig, strand, attributes)) {
      group = {contig, strand, attributes.substr(0, attributes.find(';') + 1)};
      row.opening_end = group.opening.empty() ? row.line_feed
                                              : place_of(attributes.data() + group.opening.size());
    }
    row.may_repeat_gene_id =
        may_hold_gene_id<kVectorSize>(attributes.data() + group.opening.size(), end) ? 1 : 0;
    Model& model = models[(static_cast<uint8_t>(*type.data()) + type.size() * 7) % models.size()];
    if (model.row != FoundRow::kNoModel && are_same(model.type, type)) row.model = model.row;
    model = {type, count};
  }
  return count;
}

}  // namespace

size_t find_rows(Bytes text, size_t from, FoundRow* rows, size_t capacity) {
  return run_with_best_instructions(
      [&](auto size) { return find_each<decltype(size)::value>(text, from, rows, capacity); });
}

}  // namespace tallyseq
