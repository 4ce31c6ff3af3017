#pragma once

#include <cmath>
#include <mspgemm/masked_block_product.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {

/// What is no entry is NaN, which must reach no result.
template <std::size_t Columns>
DenseBlock<Columns> to_block(const Reals& sparse) {
  DenseBlock<Columns> block(sparse.rows.size());
  std::fill_n(block.values.data(), block.values.size(), NAN);
  for (std::size_t i = 0; i < sparse.rows.size(); ++i) {
    for (const auto& [j, value] : sparse.rows[i]) {
      block.pattern(i) |= 1U << j;
      block.values(i, j) = value;
    }
  }
  return block;
}

template <std::size_t Columns>
Reals from_block(const DenseBlock<Columns>& block) {
  Reals sparse = empty(block.pattern.extent(0), Columns);
  for (std::size_t i = 0; i < sparse.rows.size(); ++i) {
    for (std::size_t j = 0; j < 32; ++j) {
      if ((block.pattern(i) >> j & 1U) != 0) sparse.rows[i].emplace_back(j, j < Columns ? block.values(i, j) : NAN);
    }
  }
  return sparse;
}

inline auto every_row(const BlockPattern& pattern) {
  return ListedRows{pattern.extent(0), [pattern](std::size_t i) { return std::pair(i, pattern(i)); }};
}

}  // namespace mspgemm::test
