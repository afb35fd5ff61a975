#include "core/alignment/name_table.hpp"

#include <functional>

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

int32_t NameTable::find(std::string_view name) const { return slots_[slot_of(name)]; }

size_t NameTable::slot_of(std::string_view name) const {
  const size_t mask = slots_.size() - 1;
  size_t slot = std::hash<std::string_view>{}(name)&mask;
  while (slots_[slot] != kAbsent && (*this)[slots_[slot]] != name) slot = (slot + 1) & mask;
  return slot;
}

void NameTable::enter(size_t index) {
  int32_t& slot = slots_[slot_of((*this)[index])];
  if (slot == kAbsent) slot = static_cast<int32_t>(index);
}

}  // namespace tallyseq
