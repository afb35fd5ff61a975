#include "core/assign/fragment_length.hpp"

namespace tallyseq {
namespace {

struct Clips {
  int64_t leading = 0;
  int64_t trailing = 0;
};

// A trailing clip counts only when it follows aligned bases directly.
Clips soft_clips_of(const Alignment& read) {
  Clips clips;
  bool started = false;
  bool after_match = false;
  for (size_t index = 0; index < read.cigar_size; ++index) {
    const CigarOperation operation = read.cigar(index);
    if (operation.kind == BAM_CSOFT_CLIP) {
      if (!started) clips.leading += operation.length;
      if (after_match) clips.trailing = operation.length;
    } else if (operation.kind != BAM_CHARD_CLIP && operation.kind != BAM_CPAD) {
      started = true;
      after_match = operation.is_match();
    }
  }
  return clips;
}

}  // namespace

void FragmentLength::trace(const Alignment* read, Shape& shape) {
  shape.bases.clear();
  shape.insertions.clear();
  if (read == nullptr || read->has(BAM_FUNMAP)) return;
  shape.contig = read->contig;
  const auto cover = [&](Span span) {
    shape.bases.add(shape.contig, span);
    both_.add(shape.contig, span);
  };

  const Clips clips = soft_clips_of(*read);
  int64_t leading = std::min(clips.leading, read->position);
  int64_t last = 0;
  const bool complete =
      for_each_block(*read, max_blocks_, [&](Span block, CigarOperation ended_by) {
        block.first -= std::exchange(leading, 0);
        cover(block);
        last = block.last;
        if (ended_by.kind != BAM_CINS) return;
        shape.insertions.push_back(
            {block.length() > 0 ? last : last + 1, last + 1, ended_by.length});
      });
  if (complete) cover({last + 1, last + clips.trailing});
}

int64_t FragmentLength::of(Fragment fragment) {
  both_.clear();
  Shape& lead = shapes_[0];
  Shape& mate = shapes_[1];
  trace(fragment.lead, lead);
  trace(fragment.mate, mate);

  int64_t length = both_.bases();
  for (const Insertion& own : lead.insertions) {
    const auto is_same = [&](const Insertion& other) {
      return other.anchor == own.anchor && other.before_base == own.before_base &&
             other.length == own.length;
    };
    if (!mate.bases.contains(lead.contig, own.anchor) ||
        std::any_of(mate.insertions.begin(), mate.insertions.end(), is_same)) {
      length += own.length;
    }
  }
  for (const Insertion& own : mate.insertions) {
    if (!lead.bases.contains(mate.contig, own.anchor)) length += own.length;
  }
  return length;
}

}  // namespace tallyseq
