#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tallyseq {

// A list of names with look-up in both directions, compact enough for millions of contigs.
class NameTable {
 public:
  static constexpr int32_t kAbsent = -1;

  // Names cross to and from TypeScript as one string, each followed by a line break, which is far
  // quicker than millions of strings.
  static NameTable from_lines(std::string_view lines);
  [[nodiscard]] std::string lines() const;

  // Appends the name. A repeated name is found at its first place.
  void add(std::string_view name);
  [[nodiscard]] int32_t find(std::string_view name) const;
  // Likewise, and several times as fast in a table that is too large for the cache.
  void find_each(const std::vector<std::string_view>& names, std::vector<int32_t>& places) const;

  [[nodiscard]] size_t size() const { return bounds_.size() - 1; }
  [[nodiscard]] std::string_view operator[](size_t index) const {
    return {text_.data() + bounds_[index], bounds_[index + 1] - bounds_[index]};
  }

 private:
  [[nodiscard]] size_t home_of(std::string_view name) const;
  [[nodiscard]] size_t slot_of(std::string_view name, size_t home) const;
  void enter(size_t index);

  std::string text_;
  std::vector<size_t> bounds_{0};
  std::vector<int32_t> slots_ = std::vector<int32_t>(16, kAbsent);
};

}  // namespace tallyseq
