#pragma once

#include <algorithm>
#include <mspgemm/accumulators/problem.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Adds up the finished parts of a split row, in their order, which the plan fixes whatever the thread count.
template <class Problem>
class Join {
 public:
  Join(const Problem& problem, Carver& carver)
      : problem_(problem), rests_(carver.take<Span>(problem.plan->parts.size())) {}

  std::size_t multiply(const typename Problem::Row& row, const typename Problem::Output& out) const {
    const auto& splits = problem_.plan->splits;
    const Span parts = std::partition_point(splits.begin(), splits.end(), [&](const SplitRow& split) {
                         return split.row < row.index;
                       })->parts;
    const auto [offsets, columns, values] = problem_.parts;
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
        append(problem_.semiring, out, size, least, values[rest->begin++]);
        one_ended = one_ended || rest->size() == 0;
      }
      if (one_ended) end = std::remove_if(rests_, end, [](const Span& rest) { return rest.size() == 0; });
    }
    return size;
  }

 private:
  const Problem& problem_;
  Span* rests_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
