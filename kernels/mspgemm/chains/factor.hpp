#pragma once

#include <mspgemm/sparse/pattern.hpp>

namespace mspgemm::impl {

/// One matrix of a chain. Each entry has `height` × `width` values, row by row.
template <class I, class T>
struct Factor : Pattern<I> {
  std::size_t height = 1;
  std::size_t width = 1;
  const T* values = nullptr;
  /// If set, entry p has the values of the matrix's entry `sources[p]`, and if it `is_turned` column by column.
  const typename I::Offset* sources = nullptr;
  bool is_turned = false;
  std::size_t longest_row = 0;

  std::size_t area() const { return height * width; }
  std::size_t source(std::size_t p) const { return sources != nullptr ? sources[p] : p; }
  const T* block(std::size_t p) const { return values + source(p) * area(); }

  /// Value (r, c) of entry p, in the way that a first factor may hold it.
  const T& at(std::size_t p, std::size_t r, std::size_t c) const {
    return block(p)[is_turned ? c * height + r : r * width + c];
  }

  /// Whether row i has the very columns of the one before, as the unknowns of a node do.
  bool repeats_row(std::size_t i) const {
    const auto start = [&](std::size_t row) { return this->entries + this->row_map[row]; };
    return std::equal(start(i - 1), start(i), start(i), start(i + 1));
  }
};

/// A sparse row of blocks, each of them a `Sum` for each of its columns.
template <class Ordinal, class Sum>
struct Terms {
  std::size_t size;
  const Ordinal* columns;
  const Sum* values;
};

}  // namespace mspgemm::impl
