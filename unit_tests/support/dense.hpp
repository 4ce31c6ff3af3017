#pragma once

// Dense operands, as lists that have every entry, and as Views of any layout.

#include <limits>

#include "support/seeds.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

/// A small whole number, or one in each part of a complex number.
template <class Value>
Value any_value(Dice& dice) {
  const auto draw = [&] { return static_cast<int>(dice.below(7)) - 3; };
  if constexpr (std::is_arithmetic_v<Value>) {
    return static_cast<Value>(draw());
  } else {
    const int real = draw();
    return Value(real, draw());
  }
}

template <class Value>
Sparse<Value> with_any_values(Dice& dice, const Reals& pattern) {
  return with_values(pattern, [&](double /*x*/) { return any_value<Value>(dice); });
}

inline Reals full_pattern(std::size_t rows, std::size_t columns) {
  Reals::Row row;
  for (std::size_t j = 0; j < columns; ++j) row.emplace_back(j, 1);
  return {static_cast<std::int64_t>(columns), std::vector<Reals::Row>(rows, row)};
}

/// By rows, by columns or by neither, with gaps or none. The gaps hold what would spoil any sum.
template <class Value, class Exec = Space>
struct DenseMatrix {
  DenseMatrix(Dice& dice, const Sparse<Value>& full) {
    const std::size_t rows = full.rows.size();
    const auto columns = static_cast<std::size_t>(full.columns);
    const bool is_by_rows = dice.one_in(2);
    const std::size_t step = dice.one_in(6) ? 2 : 1;
    const std::size_t line = step * (is_by_rows ? columns : rows) + dice.pick<std::size_t>({0, 0, 1, 5});
    const std::size_t row_stride = is_by_rows ? line : step;
    const std::size_t column_stride = is_by_rows ? step : line;
    // It ends with its last item, so that the address sanitizer sees a read past that.
    const std::size_t size = rows * columns != 0 ? (rows - 1) * row_stride + (columns - 1) * column_stride + 1 : 0;
    items = decltype(items)("dense", size);
    write_to(items, [&](Value* own) {
      if constexpr (!std::is_integral_v<Value>) std::fill_n(own, size, Value(std::numeric_limits<float>::quiet_NaN()));
      for (std::size_t i = 0; i < rows; ++i) {
        for (const auto& [j, value] : full.rows[i]) own[i * row_stride + j * column_stride] = value;
      }
    });
    view = decltype(view)(items.data(), Kokkos::LayoutStride(rows, row_stride, columns, column_stride));
  }

  Kokkos::View<Value*, typename Exec::device_type> items;
  Kokkos::View<const Value**, Kokkos::LayoutStride, typename Exec::device_type> view;
};

}  // namespace mspgemm::test
