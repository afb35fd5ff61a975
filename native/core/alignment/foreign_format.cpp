#include "core/alignment/foreign_format.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"

namespace tallyseq {
namespace {

struct Signature {
  Bytes start;
  const char* explanation;
};

constexpr const char* kUtf16 =
    "it is UTF-16 text, as PowerShell's > writes it. Write it with samtools view -h -o FILE.";
constexpr const char* kIndex = "it is an index. Give the BAM file that it belongs to.";

constexpr std::array kSignatures{
    Signature{"@",
              "it looks like FASTQ, which holds unaligned reads. Align them first, with STAR "
              "or HISAT2 for example, and give the BAM file."},
    Signature{">", "it looks like FASTA. Give aligned reads as SAM, BAM or CRAM."},
    Signature{"BAI\1", kIndex},
    Signature{"CSI\1", kIndex},
    Signature{"\xff\xfe", kUtf16},
    Signature{"\xfe\xff", kUtf16},
    Signature{"\x1f\x8b", "it is compressed twice. Run gunzip on it once."},
    Signature{"BZh", "it is compressed with bzip2. Pipe it in through bzcat."},
    Signature{"\xfd\x37zXZ", "it is compressed with xz. Pipe it in through xzcat."},
    Signature{"\x28\xb5\x2f\xfd", "it is compressed with zstd. Pipe it in through zstdcat."},
    Signature{"CRAM", "it is a CRAM file that was compressed again. Run gunzip on it."},
};

bool is_header_line(Bytes line) {
  constexpr std::array<Bytes, 5> kKinds{"@HD", "@SQ", "@RG", "@PG", "@CO"};
  const Bytes kind = line.substr(0, line.find_first_of("\t\r\n"));
  return std::find(kKinds.begin(), kKinds.end(), kind) != kKinds.end();
}

const char* explain(Bytes head) {
  if (head.empty()) return "it is empty. Check that the program that wrote it succeeded.";
  for (const Signature& signature : kSignatures) {
    if (starts_with(head, signature.start)) return signature.explanation;
  }
  const Bytes line = head.substr(0, head.find('\n'));
  if (std::count(line.begin(), line.end(), '\t') >= 9) {
    return "line 1: it looks like SAM without a header. Write it with samtools view -h.";
  }
  return "it does not start like a SAM, BAM or CRAM file. Give aligned reads in one of these "
         "formats; an annotation goes after -a.";
}

}  // namespace

void require_sam_header(Bytes head) {
  head.remove_prefix(std::min(head.size(), head.find_first_not_of(" \r\n")));
  if (!is_header_line(head)) throw Error(ErrorCode::InputInvalid, explain(head));
  if (head.substr(0, head.find('\n')).find("\r@") != Bytes::npos) {
    throw Error(
        ErrorCode::InputInvalid,
        "line 1: its lines end in a carriage return alone. Convert it with tr '\\r' '\\n'.");
  }
}

}  // namespace tallyseq
