#pragma once

#include <mspgemm/destinations/destination.hpp>
#include <mspgemm/destinations/update_rules.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// A sink in which each lane updates other entries of the row.
template <class Ordinal, class Value, class Rule>
struct RowUpdater {
  Rule rule;
  Value* values;
  const Ordinal* mask_entries;
  /// If the mask is a sorted copy, where each of its entries is in the matrix.
  const std::uint64_t* places;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    rule([&](const auto update) {
      lanes.each(row.mask.size(), [&](std::size_t n) {
        const std::size_t m = row.mask.begin + n;
        const std::size_t e =
            row.size == row.mask.size() ? n : first_at_least(row.columns, Span{0, row.size}, mask_entries[m]);
        const bool is_reached = e < row.size && row.columns[e] == mask_entries[m];
        if (is_reached || !rule.skips_unreached)
          update(values[places != nullptr ? places[m] : m], is_reached ? row.values[e] : rule.zero());
      });
    });
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

/// The values of a caller's matrix, whose pattern is the mask. A rule brings the sums into them.
template <class Matrix, class Rule>
struct OwnMatrix {
  static constexpr RowUse use = RowUse::Update;
  using Value = ValueOf<Matrix>;

  const Matrix& matrix;
  Rule rule;
  /// Is called just before the first value changes, and may throw to leave them all as they are.
  std::function<void()> agree = [] {};

  template <class Product>
  NoValue operator()(Product& product) const {
    product.call.c_arrays = {range_of(matrix.values)};
    const auto take = [&, values = matrix.values.data()](auto task) {
      rule([&](const auto update) {
        Value* const c = values + task.first_place;
        const bool is_plain = task.places == nullptr && !rule.skips_unreached;
        for (std::size_t e = 0; is_plain && e < task.size; ++e) update(c[e], task.values[e]);
        for (std::size_t e = 0; !is_plain && e < task.size; ++e) {
          if (rule.skips_unreached && task.columns[e] == unreached) continue;
          update(task.places != nullptr ? values[task.places[e]] : c[e], task.values[e]);
        }
      });
      return true;
    };
    product.run_tasks(
        {"mspgemm::product::numeric", Waits::Never, take, agree, rule.overwrites() ? matrix.values.data() : nullptr});
    return {};
  }

  template <class Space, class I, class... Types>
  NoValue operator()(general::Product<Space, I, Types...>& product) const {
    using Updater = RowUpdater<typename I::Ordinal, Value, Rule>;
    product.run(Updater{rule, matrix.values.data(), product.operands.mask.entries, product.mask_sources}, agree);
    return {};
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
