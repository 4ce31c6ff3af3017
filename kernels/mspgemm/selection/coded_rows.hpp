#pragma once

#include <cmath>
#include <mspgemm/simd/level_sums.hpp>
#include <mspgemm/sparse/pattern.hpp>
#include <optional>

namespace mspgemm::impl {

/// Upper bounds on the values of a matrix: one for each row, and in its fuller rows one of 4 bits for each column.
struct CodedRows {
  /// Coding a row pays if it has an entry in one of so many columns.
  static constexpr std::size_t columns_per_entry = 48;
  static bool is_full(std::size_t entries, std::size_t columns) { return entries > columns / columns_per_entry; }
  static constexpr std::size_t none = SIZE_MAX;

  struct Row {
    double highest;
    /// Its number among the coded rows, or `none`.
    std::size_t number;
  };
  /// Code 0 stands for no entry. Under any other, the value is at most this share of the row's highest.
  using Shares = std::array<float, 16>;

  Array<Row> rows;
  Array<Shares> shares;
  Array<std::uint8_t> codes;
  /// The columns with their padding.
  std::size_t width = 0;
  /// The largest Euclidean length of a column.
  double longest_column = 0;

  const std::uint8_t* codes_of(std::size_t number) const { return codes.data() + number * (width / 2); }
  std::size_t bytes() const { return rows.bytes() + shares.bytes() + codes.bytes(); }
};

/// It codes the fullest rows that fit `most_bytes`. There are no bounds if a value is negative or not finite.
template <class I, class Value>
std::optional<CodedRows> code_rows(const Executor& executor, const Pattern<I>& pattern, const Value* values,
                                   const Pattern<I>& turned, const Value* turned_values, std::size_t most_bytes);

}  // namespace mspgemm::impl
