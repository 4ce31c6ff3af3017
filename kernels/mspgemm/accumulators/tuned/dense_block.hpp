#pragma once

#include <cstring>
#include <mspgemm/accumulators/operands.hpp>
#include <mspgemm/simd/fused.hpp>
#include <mspgemm/sparse/runs.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned {

/// Consecutive columns that a row of B and a mask row both have: from that row's entry `x` on, and the mask's `m`.
struct Overlap {
  std::size_t x;
  std::size_t m;
  std::size_t size;
};

/// Adds the product of a dense block of A and some rows of B, at the columns that overlap the mask.
template <class Operands>
struct DenseBlockProduct {
  using Value = typename Operands::Value;
  static constexpr std::size_t most = RunSizes::most_rows;

  const Operands& operands;
  /// Row r of the block has the entries from `a[r]` on, and its sums from `sums[r]` on.
  std::array<std::size_t, most> a{};
  std::array<Value*, most> sums{};
  /// Entry x of the first row of B is at `b[k] + x` in row k, which has it only from `starts[k]` on.
  std::array<std::size_t, most> b{};
  std::array<std::size_t, most> starts{};

  void add(std::size_t rows, std::size_t inner, const Overlap* first, const Overlap* last) const {
    if constexpr (has_vectors) {
      using Self = DenseBlockProduct;
      static constexpr std::array kernels = {&Self::add_as<1, 1>, &Self::add_as<1, 2>, &Self::add_as<1, 3>,
                                             &Self::add_as<2, 1>, &Self::add_as<2, 2>, &Self::add_as<2, 3>,
                                             &Self::add_as<3, 1>, &Self::add_as<3, 2>, &Self::add_as<3, 3>};
      static_assert(kernels.size() == most * most);
      (this->*kernels[(rows - 1) * most + inner - 1])(first, last);
    } else {
      for (; first != last; ++first) add_singly(rows, inner, *first);
    }
  }

 private:
  static constexpr bool has_vectors =
      multiplies_reals<typename Operands::Semiring, typename Operands::AValue, typename Operands::BValue>;

  [[gnu::always_inline]] void add_singly(std::size_t rows, std::size_t inner, Overlap overlap) const {
    const auto semiring = operands.semiring;
    const auto* const b_values = operands.b_values;
    for (std::size_t k = 0; k < inner; ++k) {
      for (std::size_t r = 0; r < rows; ++r) {
        const auto factor = Operands::at(operands.a_values, a[r] + k);
        Value* const own = sums[r] + overlap.m;
        for (std::size_t l = std::max(starts[k], overlap.x) - overlap.x, q = b[k] + overlap.x; l < overlap.size; ++l)
          own[l] = add_product(semiring, own[l], factor, Operands::at(b_values, q + l));
      }
    }
  }

  template <std::size_t Rows, std::size_t Inner>
  void add_as(const Overlap* first, const Overlap* last) const {
    constexpr std::size_t width = 32 / sizeof(Value);
    using Whole [[gnu::vector_size(32)]] = Value;
    using Half [[gnu::vector_size(16)]] = Value;
    std::array<std::array<Value, Inner>, Rows> factors;
    std::array<const Value*, Inner> rows_of_b;
    for (std::size_t r = 0; r < Rows; ++r) std::copy_n(operands.a_values + a[r], Inner, factors[r].begin());
    for (std::size_t k = 0; k < Inner; ++k) rows_of_b[k] = operands.b_values + b[k];
    const auto targets = sums;
    const std::size_t ragged = starts[Inner - 1];

    for (; first != last; ++first) {
      std::size_t x = first->x;
      std::size_t m = first->m;
      std::size_t left = first->size;
      // Adds as many columns as a `sum` has, from the first `inner` rows of B.
      const auto add_columns = [&](auto& sum, std::size_t inner) {
        for (std::size_t r = 0; r < Rows; ++r) {
          std::memcpy(&sum, targets[r] + m, sizeof sum);
          for (std::size_t k = 0; k < Inner; ++k) {
            if (k == inner) break;
            std::remove_reference_t<decltype(sum)> terms;
            std::memcpy(&terms, rows_of_b[k] + x, sizeof sum);
            add_fused<Value>(sum, factors[r][k], terms);
          }
          std::memcpy(targets[r] + m, &sum, sizeof sum);
        }
        constexpr std::size_t bytes = sizeof sum;
        x += bytes / sizeof(Value);
        m += bytes / sizeof(Value);
      };
      Value one;
      Half half;
      Whole whole;
      for (; x < ragged && left != 0; --left) add_columns(one, Inner > 2 && starts[1] <= x ? 2 : 1);
      for (; left >= width; left -= width) add_columns(whole, Inner);
      if (left >= width / 2) add_columns(half, Inner);
      for (left %= width / 2; left != 0; --left) add_columns(one, Inner);
    }
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::tuned
