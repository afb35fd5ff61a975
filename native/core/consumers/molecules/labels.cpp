#include "core/consumers/molecules/labels.hpp"

#include <array>

#include "core/alignment/tags.hpp"
#include "core/consumers/molecules/umi.hpp"

namespace tallyseq {
namespace {

// STAR writes '-' for what it could not read, and other programs a row of N, or a word.
bool is_placeholder(Bytes text) {
  constexpr std::array<Bytes, 7> kWords{"NA", "N/A", "NaN", "nan", "None", "null", "NULL"};
  const auto says_nothing = [](uint8_t c) {
    return c < '0' || c == 'N' || c == 'n' || c == '?' || c == '_';
  };
  return std::all_of(text.begin(), text.end(), says_nothing) ||
         (text.size() <= 4 && std::find(kWords.begin(), kWords.end(), text) != kWords.end());
}

inline Bytes unless_placeholder(Bytes text) {
  const bool is_usual = text.size() > 4 && text[0] >= 'A' && text[0] <= 'Z' && text[0] != 'N';
  return is_usual || !is_placeholder(text) ? text : Bytes();
}

// Removes it from the name. A name without the separator has none.
Bytes take_last_field(Bytes& name, Bytes separator) {
  const size_t at = name.rfind(separator);
  if (at == Bytes::npos) return {};
  const Bytes field = name.substr(at + separator.size());
  name = name.substr(0, at);
  return field;
}

Bytes without_mate_number(Bytes name) {
  const bool is_numbered =
      name.size() > 2 && name[name.size() - 2] == '/' && (name.back() == '1' || name.back() == '2');
  return is_numbered ? name.substr(0, name.size() - 2) : name;
}

}  // namespace

LabelReader::Source::Source(const Value& options, const char* name) {
  const Value* given = options.find(name);
  if (given == nullptr) Value::refuse(name);
  if (given->find("tag") != nullptr) tag = given->get<std::string>("tag");
  if (given->find("separator") != nullptr) separator = given->get<std::string>("separator");
}

LabelReader::LabelReader(const Value& options, Encoding encoding)
    : cell_(options, "cell"),
      umi_(options, "umi"),
      encoding_(encoding),
      has_list_(options.find("barcodes") != nullptr) {}

bool LabelReader::reads_tags(const Value& options) {
  return !Source(options, "cell").tag.empty() || !Source(options, "umi").tag.empty();
}

Labels LabelReader::of(const Alignment& read) const {
  Labels labels = umi_.separator.empty() && cell_.separator.empty() ? Labels{} : in_name(read);
  if (!cell_.tag.empty() && !umi_.tag.empty()) {
    std::tie(labels.barcode, labels.umi) =
        text_tags(read, encoding_, cell_.tag.c_str(), umi_.tag.c_str());
  } else if (!cell_.tag.empty()) {
    labels.barcode = text_tag(read, encoding_, cell_.tag.c_str());
  } else if (!umi_.tag.empty()) {
    labels.umi = text_tag(read, encoding_, umi_.tag.c_str());
  }
  return {unless_placeholder(labels.barcode), unless_placeholder(labels.umi)};
}

Labels LabelReader::of(Fragment fragment) const {
  auto [first, second] = fragment;
  if (second == nullptr) return of(*first);
  if (second->has(BAM_FREAD1)) std::swap(first, second);
  const Labels labels = of(*first);
  const bool lacks_barcode = wants_barcode() && labels.barcode.empty();
  const bool lacks_umi = wants_umi() && labels.umi.empty();
  if (!lacks_barcode && !lacks_umi) return labels;
  const Labels others = of(*second);
  return {lacks_barcode ? others.barcode : labels.barcode, lacks_umi ? others.umi : labels.umi};
}

// Most names end in a number, which would pass for a UMI that no other read has.
Labels LabelReader::in_name(const Alignment& read) const {
  constexpr size_t kShortestBarcode = 4;
  Bytes name = without_mate_number(read.name());
  Labels labels;
  if (!umi_.separator.empty()) {
    const Bytes field = take_last_field(name, umi_.separator);
    if (is_sequence(field)) labels.umi = field;
  }
  if (cell_.separator.empty()) return labels;
  const Bytes field = take_last_field(name, cell_.separator);
  if (has_list_ || is_sequence(field)) labels.barcode = field;
  if (!umi_.separator.empty()) return labels;
  const Bytes before = take_last_field(name, cell_.separator);
  if (before.size() < kShortestBarcode || !is_sequence(before) || !is_sequence(field))
    return labels;
  throw Error(ErrorCode::InputInvalid,
              "read " + in_quotes(read.name()) + ": its name ends in two sequences, " +
                  in_quotes(before) + " and " + in_quotes(field) +
                  ", and either could be the barcode. If the last is a UMI, add --umi-from-name.");
}

}  // namespace tallyseq
