#pragma once

// Block matrices as plain lists, and the points that they stand for.

#include <mspgemm/block_matrix.hpp>

#include "support/seeds.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

/// Each entry of the outline holds its block, row by row.
struct Blocked {
  Sparse<std::vector<double>> outline;
  int height = 1;
  int width = 1;

  Blocked transposed() const {
    Blocked turned{transpose(outline), width, height};
    for (auto& row : turned.outline.rows) {
      for (auto& [j, block] : row) {
        const std::vector<double> old = block;
        for (int n = 0; n < height * width; ++n) block[n % width * height + n / width] = old[n];
      }
    }
    return turned;
  }

  Reals points() const {
    Reals all = empty(outline.rows.size() * height, outline.columns * width);
    for (std::size_t i = 0; i < outline.rows.size(); ++i) {
      for (const auto& [j, block] : outline.rows[i]) {
        for (int n = 0; n < height * width; ++n)
          all.rows[i * height + n / width].emplace_back(j * width + n % width, block[n]);
      }
    }
    return all;
  }
};

/// Whole values from -2 to 2.
inline Blocked random_blocks(Dice& dice, const Reals& pattern, int height, int width) {
  const auto draw = [&](double /*old*/) {
    std::vector<double> block(static_cast<std::size_t>(height) * width);
    for (double& value : block) value = static_cast<double>(dice.below(5)) - 2;
    return block;
  };
  return {with_values(pattern, draw), height, width};
}

template <class Value = double, class Ordinal = int, class Offset = std::size_t>
BlockMatrix<Value, Ordinal, Space::device_type, Offset> pack_blocks(const Blocked& blocked) {
  Sparse<Value> pattern{blocked.outline.columns, {}};
  const typename Crs<Value>::values_type values("values", blocked.outline.size() * blocked.height * blocked.width);
  Value* next = values.data();
  for (const auto& row : blocked.outline.rows) {
    auto& own = pattern.rows.emplace_back();
    for (const auto& [j, block] : row) {
      own.emplace_back(j, 0);
      for (const double value : block) *next++ = static_cast<Value>(value);
    }
  }
  return {pack_as<Crs<Value, Ordinal, Offset>>(pattern).graph, values, static_cast<Ordinal>(pattern.columns),
          blocked.height, blocked.width};
}

template <class Matrix>
Reals points_of(const Matrix& matrix) {
  Blocked blocked{{matrix.columns, {}}, matrix.block_height, matrix.block_width};
  const std::size_t area = static_cast<std::size_t>(blocked.height) * blocked.width;
  EXPECT_EQ(matrix.values.extent(0), matrix.graph.entries.extent(0) * area);
  for (std::size_t i = 0; i < static_cast<std::size_t>(matrix.graph.numRows()); ++i) {
    auto& row = blocked.outline.rows.emplace_back();
    for (auto p = matrix.graph.row_map(i); p < matrix.graph.row_map(i + 1); ++p) {
      const auto* const block = matrix.values.data() + p * area;
      row.emplace_back(matrix.graph.entries(p), std::vector<double>(block, block + area));
    }
  }
  return blocked.points();
}

}  // namespace mspgemm::test
