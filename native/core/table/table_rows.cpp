#include "core/table/table_rows.hpp"

#include "core/table/number_text.hpp"

namespace tallyseq {
namespace {

// The annotation may be one that a caller has made, so each look-up is checked.
template <class Element>
Element element(const Array<Element>& array, size_t index) {
  if (index >= array.size) Value::refuse("the annotation");
  return array.data[index];
}

template <class Element>
Array<Element> optional_array(const Value& object, const char* name) {
  const Value* member = object.find(name);
  const auto* array = member != nullptr ? std::get_if<Array<Element>>(&member->content) : nullptr;
  return array != nullptr ? *array : Array<Element>{};
}

struct Column {
  // A cell has the value of its row or of each of its gene's features, or is one of several cells.
  enum class Shape : uint8_t { One, List, Several };

  explicit Column(const Value& given)
      : numbers(optional_array<double>(given, "numbers")),
        texts(optional_array<uint8_t>(given, "texts")),
        bounds(optional_array<uint32_t>(given, "bounds")),
        narrow_choices(optional_array<uint8_t>(given, "choices")),
        choices(optional_array<uint32_t>(given, "choices")) {
    given.read("shape", shape, {"one", "list", "several"});
    given.read("once", once);
  }

  [[nodiscard]] Bytes text(size_t index) const {
    if (narrow_choices.size > 0)
      index = element(narrow_choices, index);
    else if (choices.size > 0)
      index = element(choices, index);
    const size_t end = element(bounds, index + 1);
    if (bounds.data[index] > end || end + kNumberRoom > texts.size) Value::refuse("bounds");
    return {reinterpret_cast<const char*>(texts.data) + bounds.data[index],
            end - bounds.data[index]};
  }

  Shape shape = Shape::One;
  // A text that all of a list's items share is written only once.
  bool once = false;
  Array<double> numbers;
  // Text n is bytes [bounds[n], bounds[n + 1]). Without choices, each row has its own.
  Array<uint8_t> texts;
  Array<uint32_t> bounds;
  Array<uint8_t> narrow_choices;
  Array<uint32_t> choices;
};

// Writes a cell's items from `item` on, each with a separator after it, while they fit.
template <class IndexOf>
char* write_items(const Column& column, size_t& next_item, size_t count, const IndexOf& index_of,
                  char separator, char* at, const char* end) {
  size_t item = next_item;
  if (column.bounds.size == 0) {
    const Array<double> numbers{column.numbers.data, column.numbers.size, {}};
    for (; item < count && at + kNumberRoom <= end; ++item) {
      at = write_count(element(numbers, index_of(item)), at);
      *at++ = separator;
    }
  } else {
    for (; item < count; ++item) {
      const Bytes text = column.text(index_of(item));
      if (text.size() + kNumberRoom > static_cast<size_t>(end - at)) break;
      // A copy of a fixed size needs no call.
      text.size() <= 16 ? std::memcpy(at, text.data(), 16)
                        : std::memcpy(at, text.data(), text.size());
      at += text.size();
      *at++ = separator;
    }
  }
  next_item = item;
  return at;
}

}  // namespace

Members write_table_rows(const Value& request, char* out, size_t capacity) {
  const auto& given_columns = request.get<Array<Value>>("columns");
  const std::vector<Column> columns(given_columns.begin(), given_columns.end());
  const auto order = optional_array<uint32_t>(request, "order");
  const auto offsets = optional_array<uint32_t>(request, "offsets");
  size_t rows = 0;
  size_t row = 0;
  size_t place = 0;
  size_t item = 0;
  request.read("rows", rows);
  request.read("row", row);
  request.read("column", place);
  request.read("item", item);

  char* at = out;
  while (row < rows) {
    const Column& column = columns.at(place);
    size_t count = column.shape == Column::Shape::Several ? column.numbers.size / rows : 1;
    if (column.shape == Column::Shape::List) {
      const size_t first = element(offsets, row);
      count = element(offsets, row + 1) - first;
      if (count == 0 || count > order.size || first > order.size - count)
        Value::refuse("the annotation");
      const uint32_t* features = order.data + first;
      const auto is_like_first = [&](uint32_t feature) {
        return column.text(feature) == column.text(*features);
      };
      if (column.once && item == 0 && std::all_of(features, features + count, is_like_first))
        count = 1;
      at = write_items(
          column, item, count, [=](size_t each) { return features[each]; }, ';', at,
          out + capacity);
    } else {
      at = write_items(
          column, item, count, [=](size_t each) { return each * rows + row; }, '\t', at,
          out + capacity);
    }
    if (item < count) break;
    item = 0;
    place = (place + 1) % columns.size();
    at[-1] = place == 0 ? '\n' : '\t';
    row += place == 0 ? 1 : 0;
  }
  return {{"size", at - out}, {"row", row}, {"column", place}, {"item", item}};
}

}  // namespace tallyseq
