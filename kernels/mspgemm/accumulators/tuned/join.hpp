#pragma once

#include <algorithm>
#include <mspgemm/accumulators/operands.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// Adds up the finished parts of a split row, in their order, which the plan fixes whatever the thread count.
template <class Operands>
class Join {
 public:
  Join(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        rests_(layout.take<Span>(operands.plan->splits.empty() ? 0 : operands.plan->splits.back().parts.end)) {}

  std::size_t multiply(const typename Operands::Row& row, const typename Operands::Output& out) const {
    const auto& splits = operands_.plan->splits;
    const auto is_earlier = [&](const SplitRow& split) { return split.row < row.index; };
    const Span parts = std::partition_point(splits.begin(), splits.end(), is_earlier)->parts;
    const auto [offsets, columns, values] = operands_.parts;
    Span* end = rests_;
    for (std::size_t part = parts.begin; part < parts.end; ++part) {
      *end = cut(columns, {offsets[part], offsets[part + 1]}, row.columns);
      if (end->size() != 0) ++end;
    }

    std::size_t size = 0;
    while (end != rests_) {
      auto least = columns[rests_->begin];
      for (const Span* rest = rests_ + 1; rest != end; ++rest) least = std::min(least, columns[rest->begin]);
      bool one_ended = false;
      for (Span* rest = rests_; rest != end; ++rest) {
        if (columns[rest->begin] != least) continue;
        append(operands_.semiring, out, size, least, values[rest->begin++]);
        one_ended = one_ended || rest->size() == 0;
      }
      if (one_ended) end = std::remove_if(rests_, end, [](const Span& rest) { return rest.size() == 0; });
    }
    return size;
  }

 private:
  const Operands& operands_;
  Span* rests_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
