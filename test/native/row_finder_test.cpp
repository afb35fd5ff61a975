#include "core/annotation/row_finder.hpp"

#include <random>

#include "harness.hpp"

namespace tallyseq::test {
namespace {

std::string random_line(std::mt19937& random) {
  const auto pick = [&](std::initializer_list<const char*> texts) {
    return std::string(texts.begin()[random() % texts.size()]);
  };
  std::string line = pick({"1", "1", "chr2"}) + "\t" + std::string(random() % 150, 's') + "\t" +
                     pick({"exon", "exon", "CDS", ""}) + "\t1\t2\t.\t" + pick({"+", "+", "-"}) +
                     "\t.\t" + pick({"gene_id \"a\";", "gene_id \"b\";", "bare"}) +
                     std::string(random() % 70, ' ') + pick({"", "", "gene_id \"c\";"});
  if (random() % 10 == 0) line.resize(random() % line.size());
  return line + "\n";
}

std::vector<size_t> column_starts(const std::string& text, size_t line, size_t end) {
  std::vector<size_t> starts{line};
  for (size_t at = line; at < end; ++at) {
    if (text[at] == '\t') starts.push_back(at + 1);
  }
  return starts;
}

TEST(found_rows_agree_with_splitting_each_line) {
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  std::string text;
  constexpr size_t kLines = 3000;
  for (size_t line = 0; line < kLines; ++line) text += random_line(random);
  // Exactly the promised padding, so that a sanitizer sees any read beyond it.
  std::vector<char> padded(text.size() + kRowFinderPadding, '\t');
  text.copy(padded.data(), text.size());
  std::vector<FoundRow> rows(kLines + 1);
  CHECK(find_rows({padded.data(), text.size()}, 0, rows.data(), rows.size()) == kLines);
  rows.pop_back();

  const auto part = [&](size_t from, size_t to) { return text.substr(from, to - from); };
  size_t line = 0;
  size_t followers = 0;
  std::string opening;
  for (const FoundRow& row : rows) {
    const size_t end = text.find('\n', line);
    const std::vector<size_t> starts = column_starts(text, std::exchange(line, end + 1), end);
    CHECK(static_cast<size_t>(row.line_feed) == end);
    CHECK(static_cast<size_t>(row.attributes_start) == (starts.size() == 9 ? starts[8] : 0));
    if (starts.size() < 9) continue;
    const std::string type = part(starts[2], starts[3] - 1);
    CHECK(part(row.type_start, row.type_end) == type);
    if (row.model != FoundRow::kNoModel) {
      CHECK(part(rows[row.model].type_start, rows[row.model].type_end) == type);
    }
    if (row.opening_end != 0) opening = part(starts[8], row.opening_end);
    followers += row.opening_end == 0 ? 1 : 0;
    CHECK(part(starts[8], starts[8] + opening.size()) == opening);
    const bool repeats = part(starts[8] + opening.size(), end).find("gene_id") != std::string::npos;
    CHECK(!repeats || row.may_repeat_gene_id != 0);
  }
  CHECK(followers > 100);
}

}  // namespace
}  // namespace tallyseq::test
