#include "core/table/matrix_market.hpp"

#include <future>

#include "core/io/bgzf_deflater.hpp"
#include "core/table/number_text.hpp"

namespace tallyseq {
namespace {

// Unlike a table, it keeps all 16 decimals of a multiple of 1/65536, since cells are added up
// later.
char* write_exact(double count, char* at) {
  constexpr int64_t kDecimals = 10'000'000'000'000'000;
  if (!(count >= 0 && count < 1e18)) Value::refuse("counts");
  const auto whole = static_cast<int64_t>(count);
  const double fraction = count - static_cast<double>(whole);
  at = write_whole(whole, at);
  if (fraction == 0) return at;
  // The leading 1 keeps the zeros after it, and gives way to the point.
  char* end = write_whole(kDecimals + std::llround(fraction * static_cast<double>(kDecimals)), at);
  *at = '.';
  while (end[-1] == '0') --end;
  return end;
}

Buffer compress_entries(const Value& cells, size_t from, size_t to) {
  const auto& starts = cells.get<Array<uint32_t>>("columnStarts");
  const auto& rows = cells.get<Array<uint32_t>>("rows");
  const auto& counts = cells.get<Array<double>>("counts");
  if (starts.size == 0 || to > std::min<size_t>({rows.size, counts.size, starts.end()[-1]})) {
    Value::refuse("columnStarts");
  }
  constexpr size_t kPieceBytes = size_t{62} << 10U;
  Buffer text;
  text.reserve(kPieceBytes + 4 * kNumberRoom);
  Buffer compressed;
  BgzfDeflater deflater;
  const uint32_t* column_end = std::upper_bound(starts.begin(), starts.end() - 1, from);
  for (size_t entry = from; entry < to;) {
    char* at = text.data();
    for (; entry < to && at < text.data() + kPieceBytes; ++entry) {
      while (entry >= *column_end) ++column_end;
      at = write_whole(uint64_t{rows.data[entry]} + 1, at);
      *at++ = ' ';
      at = write_whole(static_cast<uint64_t>(column_end - starts.begin()), at);
      *at++ = ' ';
      at = write_exact(counts.data[entry], at);
      *at++ = '\n';
    }
    deflater.append({text.data(), static_cast<size_t>(at - text.data())}, compressed);
  }
  return compressed;
}

}  // namespace

std::vector<uint8_t> compress_matrix_lines(const Value& request) {
  constexpr size_t kEntriesPerThread = size_t{1} << 16U;
  size_t from = 0;
  size_t to = 0;
  request.read("from", from);
  request.read("to", to);
  std::vector<std::future<Buffer>> parts;
  if (const Value* cells = request.find("cells")) {
    for (; from < to; from += kEntriesPerThread) {
      // The caller's thread takes the first part, and any for which the system allows no other.
      const auto policy =
          parts.empty() ? std::launch::deferred : std::launch::async | std::launch::deferred;
      parts.push_back(std::async(policy, compress_entries, *cells, from,
                                 std::min(to, from + kEntriesPerThread)));
    }
  }
  Buffer compressed;
  BgzfDeflater().append(request.get<std::string>("text"), compressed);
  for (std::future<Buffer>& part : parts) compressed.append(part.get().view());
  return {compressed.data(), compressed.data() + compressed.size()};
}

}  // namespace tallyseq
