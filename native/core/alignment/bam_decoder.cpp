#include "core/alignment/bam_decoder.hpp"

#include <array>

#include "core/alignment/bam_format.hpp"
#include "core/limits.hpp"

namespace tallyseq {
namespace {

constexpr uint16_t tag_code(const char* name) {
  return static_cast<uint16_t>(static_cast<unsigned>(name[0]) | static_cast<unsigned>(name[1])
                                                                    << 8U);
}

// The size of a value of each fixed-size type; 0 for the others.
constexpr std::array<uint8_t, 256> kValueSizes = [] {
  std::array<uint8_t, 256> sizes{};
  sizes['A'] = sizes['c'] = sizes['C'] = 1;
  sizes['s'] = sizes['S'] = 2;
  sizes['i'] = sizes['I'] = sizes['f'] = 4;
  sizes['d'] = 8;
  return sizes;
}();

struct Tag {
  uint16_t code;
  char type;
  Bytes value;

  [[nodiscard]] Bytes text() const {
    return type == 'Z' ? Bytes(value.data(), value.size() - 1) : Bytes();
  }

  void read_integer(int32_t& into) const {
    switch (type) {
      case 'C':
        into = load<uint8_t>(value.data());
        break;
      case 'c':
        into = int32_t{load<int8_t>(value.data())};
        break;
      case 'S':
        into = load<uint16_t>(value.data());
        break;
      case 's':
        into = load<int16_t>(value.data());
        break;
      case 'I':
      case 'i':
        into = load<int32_t>(value.data());
        break;
      default:
        break;
    }
  }
};

size_t variable_size(char type, Bytes rest) {
  constexpr size_t kArrayPrefix = 5;
  if (type == 'Z' || type == 'H') return std::min(rest.find('\0'), rest.size()) + 1;
  if (type == 'B' && rest.size() >= kArrayPrefix) {
    const size_t element = kValueSizes[static_cast<uint8_t>(rest[0])];
    if (element > 0) return kArrayPrefix + element * load<uint32_t>(rest.data() + 1);
  }
  throw_corrupt("one of its tags has an unknown type");
}

inline Tag take_tag(Bytes& tags) {
  if (tags.size() < 4) throw_corrupt("its last tag is incomplete");
  const auto code = load<uint16_t>(tags.data());
  const char type = tags[2];
  tags.remove_prefix(3);
  size_t size = kValueSizes[static_cast<uint8_t>(type)];
  if (size == 0) size = variable_size(type, tags);
  if (size > tags.size()) throw_corrupt("one of its tags runs past its end");
  const Bytes value(tags.data(), size);
  tags.remove_prefix(size);
  return {code, type, value};
}

// For a tag of type Z. Barcodes are so short that calling memchr costs more than it saves.
inline Tag take_text_tag(Bytes& tags) {
  constexpr size_t kPrefix = 3;
  for (size_t at = kPrefix; at < tags.size(); at += sizeof(uint64_t)) {
    const uint64_t ends = mark_bytes(load<uint64_t>(tags.data() + at), '\0');
    if (ends == 0) continue;
    const size_t size = at + __builtin_ctzll(ends) / 8 + 1;
    if (size > tags.size()) break;
    const Tag tag{load<uint16_t>(tags.data()), 'Z', {tags.data() + kPrefix, size - kPrefix}};
    tags.remove_prefix(size);
    return tag;
  }
  throw_corrupt("one of its tags runs past its end");
}

// Stops as soon as it has what is needed, since aligners put NH and HI first.
inline void read_hit_tags(Bytes tags, Alignment& record) {
  bool need_count = true;
  bool need_index = record.has(BAM_FPAIRED);
  while (!tags.empty() && (need_count || need_index)) {
    const Tag tag = take_tag(tags);
    if (tag.code == tag_code("NH") && need_count) {
      tag.read_integer(record.hit_count);
      need_count = false;
    } else if (tag.code == tag_code("HI") && need_index) {
      tag.read_integer(record.hit_index);
      need_index = false;
    }
  }
}

// Its type is 0 if it is absent.
Tag find_tag(Bytes tags, const char* name) {
  while (!tags.empty()) {
    const Tag tag = take_tag(tags);
    if (tag.code == tag_code(name)) return tag;
  }
  return {};
}

template <class Read>
auto read_tags(const Alignment& record, const Read& read) {
  const size_t start = load<bam::FixedFields>(record.stored_data).tags_start();
  try {
    return read(record.stored().substr(start));
  } catch (const Error& error) {
    throw error.at("read " + in_quotes(record.name()));
  }
}

Tag tag_of(const Alignment& record, const char* name) {
  return read_tags(record, [&](Bytes tags) { return find_tag(tags, name); });
}

// A CIGAR of more than 65,535 operations is kept in the CG tag, behind a placeholder.
void use_cigar_from_tag(Bytes tags, Alignment& record) {
  const auto [code, type, array] = find_tag(tags, "CG");
  if (type != 'B' || (array[0] != 'I' && array[0] != 'i')) return;
  record.cigar_size = load<uint32_t>(array.data() + 1);
  record.cigar_data = array.data() + 5;
}

inline void check_cigar(const Alignment& record, uint32_t bases) {
  uint64_t covered = 0;
  for (size_t index = 0; index < record.cigar_size; ++index) {
    const CigarOperation operation = record.cigar(index);
    if (operation.kind > BAM_CDIFF) throw_corrupt("its CIGAR has an unknown operation");
    covered += operation.consumes_read() ? operation.length : 0;
  }
  if (covered != bases && bases > 0 && record.cigar_size > 0 && !record.has(BAM_FUNMAP)) {
    throw_corrupt("its CIGAR covers " + std::to_string(covered) + " bases but its sequence has " +
                  std::to_string(bases));
  }
}

// A record's place is known only from the one before, which the processor cannot guess.
inline void prefetch_next_records(const char* record) {
  constexpr size_t kFrom = 1024;
  for (size_t line = 0; line < 3; ++line) prefetch(record + kFrom + line * kCacheLine);
}

inline void decode_record(const char* stored, int32_t contigs, Alignment& record) {
  const auto fixed = load<bam::FixedFields>(stored);
  const size_t size = bam::kLengthSize + fixed.length;
  const size_t cigar_start = fixed.cigar_start();
  const size_t tags_start = fixed.tags_start();
  if (tags_start > size) throw_corrupt("its fields are longer than the record");
  if (fixed.name_size == 0 || stored[cigar_start - 1] != '\0') {
    throw_corrupt("its read name is malformed");
  }
  if (std::min({fixed.contig, fixed.mate_contig, fixed.position, fixed.mate_position}) < -1 ||
      std::max(fixed.contig, fixed.mate_contig) >= contigs) {
    throw_corrupt("its position is negative or its contig is not in the header");
  }

  record.position = int64_t{fixed.position} + 1;
  record.mate_position = int64_t{fixed.mate_position} + 1;
  record.template_length = fixed.template_length;
  record.name_data = stored + sizeof fixed;
  record.cigar_data = stored + cigar_start;
  record.stored_data = stored;
  record.stored_size = static_cast<uint32_t>(size);
  record.cigar_size = fixed.cigar_size;
  record.contig = fixed.contig;
  record.mate_contig = fixed.mate_contig;
  record.hit_count = 1;
  record.hit_index = Alignment::kNone;
  record.flags = fixed.flags;
  record.quality = fixed.quality;
  record.name_size = static_cast<uint8_t>(fixed.name_size - 1);

  const Bytes tags(stored + tags_start, size - tags_start);
  read_hit_tags(tags, record);
  const bool is_one_full_match =
      load<uint32_t>(record.cigar_data) == uint64_t{fixed.bases} << 4U && fixed.cigar_size == 1;
  if (!is_one_full_match && fixed.cigar_size > 0) {
    const CigarOperation first = record.cigar(0);
    if (first.kind == BAM_CSOFT_CLIP && first.length == fixed.bases) {
      use_cigar_from_tag(tags, record);
    }
    check_cigar(record, fixed.bases);
  }
}

}  // namespace

size_t BamUnits::whole(Bytes bytes) {
  size_t end = 0;
  while (end + bam::kLengthSize <= bytes.size()) {
    prefetch_next_records(bytes.data() + end);
    const size_t length = load<uint32_t>(bytes.data() + end);
    if (length < bam::kShortestLength || end + bam::kLengthSize + length > bytes.size()) break;
    end += bam::kLengthSize + length;
  }
  return end;
}

bool BamUnits::complete(Buffer& partial, Bytes& bytes) {
  if (!fill_to(bam::kLengthSize, partial, bytes)) return false;
  const auto length = load<int32_t>(partial.data());
  if (length < static_cast<int32_t>(bam::kShortestLength)) {
    throw_corrupt("its stated length of " + std::to_string(length) + " bytes is impossible");
  }
  if (static_cast<size_t>(length) > kMaxRecordBytes) throw_too_large("it", kMaxRecordBytes);
  return fill_to(bam::kLengthSize + static_cast<size_t>(length), partial, bytes);
}

void decode_bam(const Frame& frame, const Header& header, std::vector<Alignment>& records) {
  const auto contigs = static_cast<int32_t>(header.contigs.size());
  for (Bytes rest : {frame.bridge.view(), frame.body}) {
    while (!rest.empty()) {
      prefetch_next_records(rest.data());
      // Built in place, since copying what was just written would stall.
      Alignment& record = records.emplace_back();
      try {
        decode_record(rest.data(), contigs, record);
      } catch (const Error&) {
        records.pop_back();
        throw;
      }
      rest.remove_prefix(record.stored_size);
    }
  }
}

Bytes bam_text_tag(const Alignment& record, const char* name) {
  return tag_of(record, name).text();
}

std::pair<Bytes, Bytes> bam_text_tags(const Alignment& record, const char* first,
                                      const char* second) {
  return read_tags(record, [codes = std::pair(tag_code(first), tag_code(second))](Bytes tags) {
    std::pair<Bytes, Bytes> texts;
    while (!tags.empty() && (texts.first.empty() || texts.second.empty())) {
      // Most tags are one byte. A branch for them is predicted, whereas their size must be awaited.
      if (tags.size() >= 4 && tags[2] == 'C') {
        tags.remove_prefix(4);
        continue;
      }
      const Tag tag = tags.size() >= 4 && tags[2] == 'Z' ? take_text_tag(tags) : take_tag(tags);
      if (tag.code == codes.first && texts.first.empty()) texts.first = tag.text();
      if (tag.code == codes.second && texts.second.empty()) texts.second = tag.text();
    }
    return texts;
  });
}

int32_t bam_integer_tag(const Alignment& record, const char* name) {
  int32_t value = 0;
  tag_of(record, name).read_integer(value);
  return value;
}

std::string bam_tag_names(const Alignment& record) {
  return read_tags(record, [](Bytes tags) {
    std::string names;
    while (!tags.empty()) names += bytes_of(take_tag(tags).code);
    return names;
  });
}

}  // namespace tallyseq
