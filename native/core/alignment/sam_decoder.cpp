#include "core/alignment/sam_decoder.hpp"

#include <limits>

#include "core/limits.hpp"

namespace tallyseq {
namespace {

constexpr int64_t kMaxInt32 = std::numeric_limits<int32_t>::max();

// The tab-separated fields of a line.
class Fields {
 public:
  explicit Fields(Bytes line) : at_(line.data()), end_(line.data() + line.size()) {}

  [[nodiscard]] bool done() const { return at_ > end_; }

  // For fields of a few letters, where calling memchr costs more than it saves.
  Bytes take() {
    if (done()) throw_incomplete();
    for (const char* word = at_; word < end_; word += sizeof(uint64_t)) {
      const uint64_t marks = mark_bytes(load<uint64_t>(word), '\t');
      if (marks != 0) return take_until(std::min(end_, word + __builtin_ctzll(marks) / 8));
    }
    return take_until(end_);
  }

  Bytes take_long() {
    if (done()) throw_incomplete();
    const void* tab = std::memchr(at_, '\t', static_cast<size_t>(end_ - at_));
    return take_until(tab != nullptr ? static_cast<const char*>(tab) : end_);
  }

 private:
  [[noreturn]] static void throw_incomplete() {
    throw_corrupt("it has fewer than SAM's 11 tab-separated fields");
  }

  Bytes take_until(const char* stop) {
    const Bytes field(at_, static_cast<size_t>(stop - at_));
    at_ = stop + 1;
    return field;
  }

  const char* at_;
  const char* end_;
};

[[noreturn]] void throw_invalid(const char* field, Bytes text) {
  throw_corrupt(std::string("its ") + field + " " + in_quotes(text) + " is not valid");
}

inline int64_t parse_integer(Bytes text, int64_t least, int64_t most, const char* field) {
  constexpr size_t kMostDigits = 18;
  const bool has_sign = !text.empty() && (text[0] == '-' || text[0] == '+');
  const Bytes digits = text.substr(has_sign ? 1 : 0);
  if (digits.empty() || digits.size() > kMostDigits) throw_invalid(field, text);
  int64_t value = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') throw_invalid(field, text);
    value = value * 10 + (digit - '0');
  }
  if (text[0] == '-') value = -value;
  if (value < least || value > most) throw_invalid(field, text);
  return value;
}

// Some files have '*' for the numbers that describe an absent mate.
int64_t parse_mate_number(Bytes text, int64_t least, const char* field) {
  return text == "*" ? 0 : parse_integer(text, least, kMaxPosition, field);
}

Fields tags_of(const Alignment& record) {
  constexpr size_t kFixedFields = 11;
  Fields fields(record.stored());
  for (size_t column = 0; column < kFixedFields; ++column) fields.take_long();
  return fields;
}

}  // namespace

size_t SamUnits::whole(Bytes bytes) {
  const size_t last_break = bytes.rfind('\n');
  return last_break == Bytes::npos ? 0 : last_break + 1;
}

bool SamUnits::complete(Buffer& partial, Bytes& bytes) {
  const size_t line_break = bytes.find('\n');
  const size_t size = partial.size() + (line_break == Bytes::npos ? bytes.size() : line_break + 1);
  if (size > kMaxRecordBytes) throw_too_large("it", kMaxRecordBytes);
  fill_to(size, partial, bytes);
  return line_break != Bytes::npos;
}

void SamDecoder::decode(const Frame& frame, std::vector<Alignment>& records) {
  lines_ = length_mismatches_ = 0;
  // Records point into this buffer, so it must not move: two letters become at most four bytes.
  cigars_.clear();
  cigars_.reserve(2 * (frame.bridge.size() + frame.body.size()));
  for (Bytes rest : {frame.bridge.view(), frame.body}) {
    for (; !rest.empty(); ++lines_) {
      Bytes line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(rest.size(), line.size() + 1));
      line = without_trailing_space(line);
      if (!line.empty()) records.push_back(decode_line(line));
    }
  }
}

Alignment SamDecoder::decode_line(Bytes line) {
  if (line[0] == '@') {
    throw Error(ErrorCode::InputInvalid,
                "a header line stands among the records, as when SAM files are joined with cat. "
                "Give them as separate inputs, or join them with samtools merge.");
  }
  Fields fields(line);
  Alignment record{};
  record.stored_data = line.data();
  record.stored_size = static_cast<uint32_t>(line.size());
  record.hit_index = Alignment::kNone;
  record.hit_count = 1;

  const Bytes name = fields.take();
  record.flags = static_cast<uint16_t>(parse_integer(fields.take(), 0, UINT16_MAX, "flag"));
  if (name.empty() || name.size() >= UINT8_MAX) throw_invalid("read name", name);
  record.name_data = name.data();
  record.name_size = static_cast<uint8_t>(name.size());
  record.contig = contig_named(fields.take());
  record.position = parse_integer(fields.take(), 0, kMaxPosition, "position");
  record.quality =
      static_cast<uint8_t>(parse_integer(fields.take(), 0, UINT8_MAX, "mapping quality"));
  const uint64_t covered = parse_cigar(fields.take(), record);
  const Bytes mate_contig = fields.take();
  record.mate_contig = mate_contig == "=" ? record.contig : contig_named(mate_contig);
  record.mate_position = parse_mate_number(fields.take(), 0, "mate position");
  record.template_length = parse_mate_number(fields.take(), -kMaxPosition, "template length");

  const Bytes bases = fields.take_long();
  const Bytes qualities = fields.take_long();
  if (qualities.size() != bases.size() && qualities != "*") {
    throw_corrupt("it has " + std::to_string(bases.size()) + " bases but " +
                  std::to_string(qualities.size()) + " qualities");
  }
  if (covered != bases.size() && record.cigar_size > 0 && bases != "*" && !record.has(BAM_FUNMAP)) {
    ++length_mismatches_;
  }
  while (!fields.done()) parse_tag(fields.take(), record);
  return record;
}

int32_t SamDecoder::contig_named(Bytes name) {
  if (name == "*") return Alignment::kNone;
  if (recent_contig_ != Alignment::kNone && header_.contigs[recent_contig_] == name) {
    return recent_contig_;
  }
  recent_contig_ = header_.contigs.find(name);
  if (recent_contig_ == NameTable::kAbsent) {
    throw Error(ErrorCode::InputInvalid,
                "its contig " + in_quotes(name) +
                    " has no @SQ line in the header. Write the file with its full header, for "
                    "example with samtools view -h.");
  }
  return recent_contig_;
}

uint64_t SamDecoder::parse_cigar(Bytes text, Alignment& record) {
  constexpr uint32_t kLongestOperation = (1U << 28U) - 1;
  record.cigar_data = cigars_.data() + cigars_.size();
  if (text == "*") return 0;
  uint64_t covered = 0;
  uint32_t length = 0;
  bool has_digits = false;
  for (const char letter : text) {
    if (letter >= '0' && letter <= '9') {
      length = length * 10 + static_cast<uint32_t>(letter - '0');
      has_digits = true;
      if (length > kLongestOperation) throw_invalid("CIGAR", text);
      continue;
    }
    const auto kind = static_cast<uint8_t>(bam_cigar_table[static_cast<uint8_t>(letter)]);
    if (!has_digits || kind > BAM_CDIFF) throw_invalid("CIGAR", text);
    cigars_.append_value(length << 4U | kind);
    ++record.cigar_size;
    covered += CigarOperation{kind, length}.consumes_read() ? length : 0;
    length = 0;
    has_digits = false;
  }
  if (has_digits || text.empty()) throw_invalid("CIGAR", text);
  return covered;
}

void SamDecoder::parse_tag(Bytes tag, Alignment& record) {
  constexpr size_t kPrefixSize = 5;
  if (tag.size() < kPrefixSize || tag[2] != ':' || tag[4] != ':') throw_invalid("tag", tag);
  const Bytes prefix = tag.substr(0, kPrefixSize);
  const Bytes value = tag.substr(kPrefixSize);
  if (prefix == "NH:i:") {
    record.hit_count = static_cast<int32_t>(parse_integer(value, -kMaxInt32, kMaxInt32, "NH tag"));
  } else if (prefix == "HI:i:") {
    record.hit_index = static_cast<int32_t>(parse_integer(value, -kMaxInt32, kMaxInt32, "HI tag"));
  } else if (value.empty() && tag[3] != 'Z' && tag[3] != 'H') {
    throw_invalid("tag", tag);
  }
}

std::pair<Bytes, Bytes> sam_bases_and_qualities(const Alignment& record) {
  constexpr size_t kFieldsBefore = 9;
  Fields fields(record.stored());
  for (size_t column = 0; column < kFieldsBefore; ++column) fields.take();
  const Bytes bases = fields.take_long();
  return {bases, fields.take_long()};
}

Bytes sam_tag(const Alignment& record, const char* name, char type) {
  for (Fields tags = tags_of(record); !tags.done();) {
    const Bytes tag = tags.take_long();
    if (starts_with(tag, name) && tag[3] == type) return tag.substr(5);
  }
  return {};
}

std::string sam_tag_names(const Alignment& record) {
  std::string names;
  for (Fields tags = tags_of(record); !tags.done();) names += tags.take_long().substr(0, 2);
  return names;
}

}  // namespace tallyseq
