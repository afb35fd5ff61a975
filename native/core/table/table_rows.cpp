#include "core/table/table_rows.hpp"

#include "core/table/number_text.hpp"

namespace tallyseq {
namespace {

// An array that may be absent. It may come from a caller's own annotation, so look-ups are checked.
template <class Element>
struct Checked {
  const Element* data = nullptr;
  size_t size = 0;

  Checked(const Value& object, const char* name) {
    const Value* member = object.find(name);
    const auto* array = member != nullptr ? std::get_if<Array<Element>>(&member->content) : nullptr;
    if (array == nullptr) return;
    data = array->data;
    size = array->size;
  }

  Element operator[](size_t index) const { return *slice(index, index + 1); }

  [[nodiscard]] const Element* slice(size_t first, size_t end) const {
    if (first > end || end > size) Value::refuse("the annotation");
    return data + first;
  }
};

struct Column {
  // A cell has its row's value, or lists those of a gene's features, or is one of several cells.
  enum class Shape : uint8_t { One, List, Several };

  explicit Column(const Value& given)
      : numbers(given, "numbers"),
        texts(given, "texts"),
        bounds(given, "bounds"),
        narrow_choices(given, "choices"),
        choices(given, "choices") {
    given.read("shape", shape, {"one", "list", "several"});
    given.read("once", once);
  }

  [[nodiscard]] size_t choice_of(size_t index) const {
    if (narrow_choices.size > 0) return narrow_choices[index];
    return choices.size > 0 ? choices[index] : index;
  }

  // kShortText bytes from its start can be read.
  [[nodiscard]] Bytes text(size_t choice) const {
    const size_t end = bounds[choice + 1];
    const uint8_t* start = texts.slice(bounds[choice], end + kShortText);
    return {reinterpret_cast<const char*>(start),
            std::max<size_t>(end, bounds[choice]) - bounds[choice]};
  }

  static constexpr size_t kShortText = 16;

  Shape shape = Shape::One;
  // A text that all of a list's items share is written only once.
  bool once = false;
  Checked<double> numbers;
  // Text n is bytes [bounds[n], bounds[n + 1]). Without choices, each row has its own.
  Checked<uint8_t> texts;
  Checked<uint32_t> bounds;
  Checked<uint8_t> narrow_choices;
  Checked<uint32_t> choices;
};

// How far the writing of a cell has come.
struct Progress {
  size_t item;
  char* at;
};

// Writes a cell's items while they fit, each with a separator after it. The column is a copy, so
// that the compiler knows that writing cannot change it.
template <class IndexOf>
Progress write_items(const Column column, Progress from, size_t count, IndexOf index_of,
                     char separator, const char* end) {
  size_t item = from.item;
  char* at = from.at;
  const auto fits = [end](const char* place, size_t size) {
    return size + kNumberRoom <= static_cast<size_t>(end - place);
  };
  if (column.bounds.size == 0) {
    for (; item < count && fits(at, 0); ++item) {
      at = write_count(column.numbers[index_of(item)], at);
      *at++ = separator;
    }
    return {item, at};
  }
  Bytes text;
  for (size_t latest = SIZE_MAX; item < count; ++item) {
    const size_t choice = column.choice_of(index_of(item));
    if (choice != latest) text = column.text(latest = choice);
    if (!fits(at, text.size())) break;
    // A copy of a fixed size needs no call.
    std::memcpy(at, text.data(), Column::kShortText);
    if (text.size() > Column::kShortText) text.copy(at, text.size());
    at += text.size();
    *at++ = separator;
  }
  return {item, at};
}

}  // namespace

Members write_table_rows(const Value& request, char* out, size_t capacity) {
  const auto& given_columns = request.get<Array<Value>>("columns");
  const std::vector<Column> columns(given_columns.begin(), given_columns.end());
  const Checked<uint32_t> order(request, "order");
  const Checked<uint32_t> offsets(request, "offsets");
  size_t rows = 0;
  size_t row = 0;
  size_t place = 0;
  Progress progress{0, out};
  request.read("rows", rows);
  request.read("row", row);
  request.read("column", place);
  request.read("item", progress.item);

  while (row < rows) {
    const Column& column = columns.at(place);
    size_t count = column.shape == Column::Shape::Several ? column.numbers.size / rows : 1;
    if (column.shape == Column::Shape::List) {
      const uint32_t* features = order.slice(offsets[row], offsets[row + 1]);
      count = offsets[row + 1] - offsets[row];
      const auto is_like_first = [&](uint32_t feature) {
        return column.text(column.choice_of(feature)) == column.text(column.choice_of(*features));
      };
      if (column.once && progress.item == 0 &&
          std::all_of(features, features + count, is_like_first)) {
        count = std::min<size_t>(count, 1);
      }
      const auto feature_of = [features](size_t item) { return features[item]; };
      progress = write_items(column, progress, count, feature_of, ';', out + capacity);
    } else {
      const auto index_of = [rows, row](size_t item) { return item * rows + row; };
      progress = write_items(column, progress, count, index_of, '\t', out + capacity);
    }
    if (progress.item < count) break;
    if (count == 0) Value::refuse("a cell");
    progress.item = 0;
    const bool ends_row = ++place == columns.size();
    progress.at[-1] = ends_row ? '\n' : '\t';
    if (!ends_row) continue;
    place = 0;
    ++row;
  }
  return {{"size", progress.at - out}, {"row", row}, {"column", place}, {"item", progress.item}};
}

}  // namespace tallyseq
