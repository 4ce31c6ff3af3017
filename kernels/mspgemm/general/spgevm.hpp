#pragma once

// One row of the product on one thread's vector lanes. The thread has its accumulator to itself, so only its own lanes
// could race. Each step says why they do not.

#include <mspgemm/accumulators/paper/all.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// The paper's masked SpGEVM, v = m .* (u·B), over its MSA or its hash accumulator.
template <class Operands, class Lanes, class Accumulator>
class Spgevm {
 public:
  using Ordinal = typename Operands::Ordinal;

  KOKKOS_INLINE_FUNCTION Spgevm(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        accumulator_(operands, layout),
        spare_(layout.take<Ordinal>(operands.complement ? operands.limits.row : 0)),
        count_(layout.take<std::size_t>(1)) {}

  /// Without `sorts`, the entries may come in any order.
  KOKKOS_INLINE_FUNCTION std::size_t multiply(const Lanes& lanes, const typename Operands::Row& row,
                                              const typename Operands::Output& out, bool sorts) {
    auto accumulator = accumulator_.start(row, lanes);
    const Ordinal* const mask = row.mask;
    std::size_t* const count = count_;
    lanes.once([&] { *count = 0; });

    // A mask row repeats no column, so each lane has its own key. Keys that hash alike take their slots atomically.
    if (!operands_.complement) {
      lanes.each(row.mask_size, [&](std::size_t m) { accumulator.set_allowed(mask[m]); });
      insert_products(lanes, accumulator, row, [](Ordinal /*j*/) {});
      lanes.copy_if(mask, row.mask_size, out.columns, count, [&](Ordinal j) { return accumulator.is_set(j); });
    } else {
      lanes.each(row.mask_size, [&](std::size_t m) { accumulator.set_not_allowed(mask[m]); });
      // The atomic gives each new column a place of its own, and the sort undoes the order in which they came.
      insert_products(lanes, accumulator, row,
                      [&](Ordinal j) { out.columns[Kokkos::atomic_fetch_add(count, std::size_t{1})] = j; });
      if (sorts) lanes.once([&] { sort_columns(out.columns, *count, spare_); });
    }

    // Neither list has a column twice.
    const std::size_t size = *count;
    lanes.each(size, [&](std::size_t c) { accumulator.remove(out.columns[c], out.values[c]); });
    lanes.each(row.mask_size, [&](std::size_t m) { accumulator.forget(mask[m]); });
    return size;
  }

 private:
  /// The lanes share one row of B at a time, which repeats no column. So no two add to the same sum, and each sum
  /// grows in the order of A's entries.
  template <class OnFirst>
  KOKKOS_FORCEINLINE_FUNCTION void insert_products(const Lanes& lanes, Accumulator& accumulator,
                                                   const typename Operands::Row& row, const OnFirst& on_first) const {
    const auto semiring = operands_.semiring;
    const Ordinal* const columns = operands_.b.entries;
    const auto* const b_values = operands_.b_values;
    operands_.for_each_b_row(row, [&](std::size_t p, Span b) {
      const auto a = Operands::at(operands_.a_values, p);
      lanes.each(b.size(), [&](std::size_t n) {
        const std::size_t q = b.begin + n;
        const Ordinal j = columns[q];
        if (accumulator.insert(j, [&] { return semiring.multiply(a, Operands::at(b_values, q)); })) on_first(j);
      });
    });
  }

  const Operands& operands_;
  Accumulator accumulator_;
  Ordinal* spare_;
  std::size_t* count_;
};

/// A scheme that merges, and so has no work for a second lane. It is launched with one.
template <class Operands, class Lanes, class Scheme>
class Merging {
 public:
  KOKKOS_INLINE_FUNCTION Merging(const Operands& operands, ScratchLayout& layout) : scheme_(operands, layout) {}

  KOKKOS_INLINE_FUNCTION std::size_t multiply(const Lanes& /*lanes*/, const typename Operands::Row& row,
                                              const typename Operands::Output& out, bool /*sorts*/) {
    return scheme_.multiply(row, out);
  }

 private:
  Scheme scheme_;
};

/// How one of the paper's schemes runs on lanes.
template <class Operands, class Lanes, class Scheme>
struct OnLanes {
  using type = Merging<Operands, Lanes, Scheme>;
};
template <class Operands, class Lanes>
struct OnLanes<Operands, Lanes, paper::Msa<Operands>> {
  using type = Spgevm<Operands, Lanes, paper::MsaAccumulator<Operands>>;
};
template <class Operands, class Lanes>
struct OnLanes<Operands, Lanes, paper::Hash<Operands>> {
  using type = Spgevm<Operands, Lanes, paper::HashAccumulator<Operands, Lanes>>;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
