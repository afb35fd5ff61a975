#include "core/annotation/contig_map.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/io/bytes.hpp"

namespace tallyseq {
namespace {

int32_t find_across_prefix(const NameTable& names, Bytes name) {
  constexpr Bytes kPrefix = "chr";
  // featureCounts adds the prefix only to names as short as 22 or MT.
  constexpr size_t kLongestBareName = 2;
  if (starts_with(name, kPrefix)) return names.find(name.substr(kPrefix.size()));
  if (name.size() > kLongestBareName) return NameTable::kAbsent;
  return names.find(std::string(kPrefix).append(name));
}

std::string first_few(const NameTable& names) {
  constexpr size_t kShown = 4;
  std::string list;
  for (size_t index = 0; index < std::min(kShown, names.size()); ++index) {
    list += (index > 0 ? ", " : "") + in_quotes(names[index]);
  }
  if (names.size() > kShown) list += " and " + std::to_string(names.size() - kShown) + " more";
  return list;
}

[[noreturn]] void throw_nothing_shared(const NameTable& in_reads, const NameTable& in_annotation) {
  if (in_reads.size() == 0) {
    throw Error(ErrorCode::NoSharedContig,
                "its header lists no contigs, so the reads are unaligned or the header is "
                "incomplete. Align the reads, or write the file with samtools view -h.");
  }
  throw Error(ErrorCode::NoSharedContig,
              "it shares no contig with the annotation. The reads have " + first_few(in_reads) +
                  "; the annotation has " + first_few(in_annotation) +
                  ". Use the annotation of the genome that the reads were aligned to, or pair the "
                  "names in an alias file (annotation name,read name) given with -A.");
}

}  // namespace

ContigMap::ContigMap(const NameTable& in_reads, const NameTable& in_annotation,
                     const Aliases& aliases, bool bridge_chr_prefix)
    : targets_(in_reads.size() + 1, kUnknown) {
  bool shares_any = false;
  for (size_t contig = 0; contig < in_reads.size(); ++contig) {
    const Bytes name = in_reads[contig];
    int32_t target = in_annotation.find(name);
    if (target == kUnknown) {
      const int32_t alias = aliases.in_reads.find(name);
      if (alias != NameTable::kAbsent) target = in_annotation.find(aliases.in_annotation[alias]);
    }
    if (target == kUnknown && bridge_chr_prefix) target = find_across_prefix(in_annotation, name);
    targets_[contig + 1] = target;
    shares_any = shares_any || target != kUnknown;
  }
  if (!shares_any) throw_nothing_shared(in_reads, in_annotation);
}

}  // namespace tallyseq
