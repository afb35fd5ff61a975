#include "core/consumers/report/record_converter.hpp"

#include "core/error.hpp"

namespace tallyseq {
namespace {

[[noreturn]] void throw_unconvertible(const Alignment& record, const char* from, const char* to) {
  throw Error(ErrorCode::InputInvalid, "read " + in_quotes(record.name()) + " has a field that " +
                                           to + " cannot hold. Use -R " + from + " or -R CORE.");
}

// Mends what SamDecoder tolerates and BAM cannot hold: '*' for a number, and bases that do not
// match the CIGAR, which are left out.
std::string in_strict_form(const Alignment& record) {
  constexpr size_t kMatePosition = 7;
  constexpr size_t kBases = 9;
  size_t covered = 0;
  for (size_t index = 0; index < record.cigar_size; ++index) {
    covered += record.cigar(index).consumes_read() ? record.cigar(index).length : 0;
  }
  std::string line;
  Bytes rest = record.stored();
  bool bases_fit = true;
  for (size_t column = 0; !rest.empty(); ++column) {
    Bytes field = rest.substr(0, rest.find('\t'));
    rest.remove_prefix(std::min(rest.size(), field.size() + 1));
    if (column == kBases) bases_fit = record.cigar_size == 0 || field.size() == covered;
    if ((column == kMatePosition || column == kMatePosition + 1) && field == "*") field = "0";
    if ((column == kBases || column == kBases + 1) && !bases_fit) field = "*";
    line.append(column > 0 ? "\t" : "").append(field);
  }
  return line;
}

}  // namespace

HtslibHeader header_for_conversion(const Header& header) {
  silence_htslib();
  // Built from the contigs alone, since htslib refuses header lines that featureCounts accepts.
  Header contigs_only;
  contigs_only.contigs = header.contigs;
  contigs_only.contig_lengths = header.contig_lengths;
  const std::string text = sam_header_text(contigs_only);
  HtslibHeader parsed(sam_hdr_parse(text.size(), text.c_str()), &sam_hdr_destroy);
  // The first look-up builds the index of names, which must not happen on several threads.
  if (!parsed || sam_hdr_name2tid(parsed.get(), "*") < -1 ||
      static_cast<size_t>(sam_hdr_nref(parsed.get())) != header.contigs.size()) {
    throw Error(ErrorCode::InputInvalid,
                "its header repeats a contig or has a malformed one, so its reads cannot be "
                "converted between SAM and BAM. Use -R CORE.");
  }
  return parsed;
}

Bytes RecordConverter::to_sam(const Alignment& bam_record) {
  record_.assign_bam(bam_record.stored());
  if (sam_format1(header_, record_.get(), &formatted_) < 0) {
    throw_unconvertible(bam_record, "BAM", "SAM");
  }
  return {formatted_.s, formatted_.l};
}

void RecordConverter::append_as_bam(const Alignment& sam_record, Buffer& bam) {
  if (!parse(std::string(sam_record.stored())) && !parse(in_strict_form(sam_record))) {
    throw_unconvertible(sam_record, "SAM", "BAM");
  }
  // htslib marks some records as unmapped, but the report should show what was counted.
  record_.get()->core.flag = sam_record.flags;
  record_.append_as_bam(bam);
}

bool RecordConverter::parse(std::string line) {
  kstring_t text{line.size(), line.size() + 1, line.data()};
  return sam_parse1(&text, header_, record_.get()) >= 0;
}

}  // namespace tallyseq
