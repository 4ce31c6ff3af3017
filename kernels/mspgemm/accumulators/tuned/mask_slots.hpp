#pragma once

#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// A sum for each entry of a mask row, side by side as MCA's are. They are all zero between rows, so a row pays for
/// its hits, and for only a vector test of the rest.
template <class Operands>
class MaskSlots {
 public:
  using Value = typename Operands::Value;

  MaskSlots(const Operands& operands, std::size_t size, ScratchLayout& layout)
      : semiring_(operands.semiring), sums_(layout, size), is_set_(layout, size + Simd::width) {}

  /// Calls `fill(sum_of)`, where `sum_of(m)` is the sum of mask entry m, and writes out the sums that it asked for.
  template <class Fill>
  [[gnu::always_inline]] std::size_t collect(const typename Operands::Row& row, const typename Operands::Output& out,
                                             const Fill& fill) {
    const auto semiring = semiring_;
    Value* const sums = sums_.get(semiring.zero());
    std::uint32_t* const is_set = is_set_.get();
    fill([=](std::size_t m) -> Value& {
      is_set[m] = 1;
      return sums[m];
    });

    const auto* const mask = row.mask;
    std::size_t size = 0;
    for (std::size_t first = 0, end = row.mask_size; first < end; first += 64) {
      std::uint64_t set = 0;
      for (std::size_t m = first; m < std::min(end, first + 64); m += Simd::width) {
        set |= std::uint64_t{Simd::bits(Simd::nonzero(Simd::load(is_set + m)))} << (m - first);
        Simd::store(is_set + m, Simd::splat(0));
      }
      for (; set != 0; set &= set - 1) {
        const std::size_t m = first + lowest_bit(set);
        out.columns[size] = mask[m];
        out.values[size++] = std::exchange(sums[m], semiring.zero());
      }
    }
    return size;
  }

 private:
  typename Operands::Semiring semiring_;
  LazyArray<Value> sums_;
  LazyArray<std::uint32_t> is_set_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
