#include "core/tally/count_table.hpp"

namespace tallyseq {

std::vector<double> CountTable::slice(size_t first, size_t count) const {
  std::vector<double> values;
  values.reserve(count * columns_.size());
  for (size_t column = 0; column < columns_.size(); ++column) {
    for (size_t row = first; row < first + count; ++row) {
      values.push_back(static_cast<double>(cells_[column * stride() + row].load()) / kOne);
    }
  }
  return values;
}

void CountTable::Adder::add(const std::vector<Fragment>& fragments,
                            const Assignments& assignments) {
  const Target* target = assignments.targets.data();
  for (size_t index = 0; index < fragments.size(); ++index) {
    const Assignment outcome = assignments.outcomes[index];
    const size_t column = table_.columns_.of(fragments[index]) * table_.stride();
    add_to_cell(column + table_.rows_ + static_cast<size_t>(outcome.status), kOne);
    if (outcome.target_count == 0) continue;
    const uint64_t share = options_.fractional ? share_of(fragments[index], outcome.sharers) : kOne;
    for (const Target* end = target + outcome.target_count; target != end; ++target) {
      add_to_cell(column + target->row, share);
    }
  }
}

uint64_t CountTable::Adder::share_of(Fragment fragment, uint32_t sharers) const {
  if (options_.filter.primary_only) return kOne / sharers;
  int32_t hits = 1;
  for (const Alignment* read : {fragment.lead, fragment.mate}) {
    if (read != nullptr && !read->has(BAM_FUNMAP)) hits = std::max(hits, read->hit_count);
  }
  return kOne / static_cast<uint64_t>(hits) / sharers;
}

void CountTable::Adder::flush() {
  for (Pending& pending : pending_) commit(pending);
}

void CountTable::Adder::commit(Pending& pending) {
  if (pending.amount == 0) return;
  table_.cells_[pending.cell].fetch_add(std::exchange(pending.amount, 0),
                                        std::memory_order_relaxed);
}

}  // namespace tallyseq
