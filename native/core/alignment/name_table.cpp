#include "core/alignment/name_table.hpp"

#include <array>
#include <functional>

#include "core/io/bytes.hpp"

namespace tallyseq {

NameTable NameTable::from_lines(std::string_view lines) {
  NameTable table;
  for (size_t end = 0; (end = lines.find('\n')) != std::string::npos;
       lines.remove_prefix(end + 1)) {
    table.add(lines.substr(0, end));
  }
  return table;
}

std::string NameTable::lines() const {
  std::string lines;
  for (size_t index = 0; index < size(); ++index) lines.append((*this)[index]).push_back('\n');
  return lines;
}

void NameTable::add(std::string_view name) {
  text_ += name;
  bounds_.push_back(text_.size());
  if (size() * 2 <= slots_.size()) return enter(size() - 1);
  slots_.assign(slots_.size() * 2, kAbsent);
  for (size_t index = 0; index < size(); ++index) enter(index);
}

int32_t NameTable::find(std::string_view name) const {
  return slots_[slot_of(name, home_of(name))];
}

// A look-up reads three places, each found in the one before. Asking for a group's at each step
// lets the waits for memory overlap.
void NameTable::find_each(const std::vector<std::string_view>& names,
                          std::vector<int32_t>& places) const {
  std::array<size_t, 64> homes{};
  places.resize(names.size());
  for (size_t first = 0; first < names.size(); first += homes.size()) {
    const size_t count = std::min(homes.size(), names.size() - first);
    const auto bound_at = [&](size_t at) { return &bounds_[std::max(slots_[homes[at]], 0)]; };
    for (size_t at = 0; at < count; ++at) prefetch(&slots_[homes[at] = home_of(names[first + at])]);
    for (size_t at = 0; at < count; ++at) prefetch(bound_at(at));
    for (size_t at = 0; at < count; ++at) prefetch(text_.data() + *bound_at(at));
    for (size_t at = 0; at < count; ++at)
      places[first + at] = slots_[slot_of(names[first + at], homes[at])];
  }
}

size_t NameTable::home_of(std::string_view name) const {
  return std::hash<std::string_view>{}(name) & (slots_.size() - 1);
}

size_t NameTable::slot_of(std::string_view name, size_t home) const {
  const size_t mask = slots_.size() - 1;
  size_t slot = home;
  while (slots_[slot] != kAbsent && (*this)[slots_[slot]] != name) slot = (slot + 1) & mask;
  return slot;
}

void NameTable::enter(size_t index) {
  const std::string_view name = (*this)[index];
  int32_t& slot = slots_[slot_of(name, home_of(name))];
  if (slot == kAbsent) slot = static_cast<int32_t>(index);
}

}  // namespace tallyseq
