#pragma once

#include <mspgemm/planning/cost_model.hpp>
#include <mspgemm/planning/sample.hpp>

namespace mspgemm::impl {

template <class I>
bool are_equal(const Executor& executor, const Pattern<I>& x, const Pattern<I>& y) {
  const auto have_same = [&](const auto* left, const auto* right, std::size_t size) {
    const auto differ = [=](std::size_t begin, std::size_t end) {
      return std::equal(left + begin, left + end, right + begin) ? 0 : 1;
    };
    return left == right || executor.sum("mspgemm::plan::compare", size, light_grain, differ) == 0;
  };
  return have_same(x.row_map, y.row_map, x.rows + 1) && have_same(x.entries, y.entries, x.size);
}

/// Whether the operands have the sizes of one square pattern, and the call may have the arrays of `Mirror`.
template <class I>
bool may_mirror(const Patterns<I>& given, const Request& request) {
  const auto& [mask, a, b, bt] = given;
  if (request.algorithm != Algorithm::Auto || request.complement || request.saturating) return false;
  if (PreferredChoice::current != Choice::Skip && PreferredChoice::current != Choice::Mirror) return false;
  // These calls promise to allocate nothing of C's size. A count of rows needs nothing of the kind.
  if (request.in_place || request.sums_columns || (request.reduce && !request.counting)) return false;
  const std::size_t entry_bytes = sizeof(std::uint32_t) + 1 + request.value_bytes + request.b_value_bytes;
  return a.rows == a.columns && a.rows == mask.columns && a.size == mask.size && a.size == given.b_size() &&
         a.size != 0 && std::max(a.size, a.rows) <= most_streamed &&
         a.size * entry_bytes + a.rows * sizeof(std::uint64_t) <= request.tuning.budget / 2 &&
         a.rows * sizeof(std::uint32_t) <= request.tuning.allowance();
}

/// Gives the plan to `Mirror` if that is cheaper than `cycles`, and the operands do have one symmetric pattern.
template <class I>
bool try_mirror(const Executor& executor, const Patterns<I>& given, const Sample& sample, const CostModel& model,
                double cycles, Plan<I>& plan) {
  const Pattern<I>& a = given.a;
  double scanned = 0;
  for (const Sample::Pair& pair : sample.pairs) {
    const Span other = a.row(pair.k);
    if (!std::binary_search(a.entries + other.begin, a.entries + other.end, static_cast<typename I::Ordinal>(pair.i)))
      return false;
    scanned += sample.weight * static_cast<double>(std::min(a.row(pair.i).size(), other.size())) / 2;
  }
  if (PreferredChoice::current != Choice::Mirror && MirrorCost::whole_cycles(model.conditions, scanned) >= cycles)
    return false;
  if (!are_equal(executor, a, given.mask) || !are_equal(executor, a, given.b.exists() ? given.b : given.bt))
    return false;
  Array<std::uint32_t> images("mspgemm::plan::images", plan.request.reduce ? 0 : a.size);
  if (!find_images(executor, a, images.data())) return false;
  plan.images = std::move(images);
  plan.whole = Choice::Mirror;
  return true;
}

}  // namespace mspgemm::impl
