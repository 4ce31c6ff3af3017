#pragma once

#include <cstddef>
#include <mspgemm/execution/request.hpp>
#include <vector>

namespace mspgemm::impl {

/// Some entries A(i,k), each with the rows M(i,:) and B(k,:) that meet at it. The same patterns give the same sample.
struct Sample {
  struct Pair {
    Span mask;
    Span a;
    Span b;
  };
  std::vector<Pair> pairs;
  /// The entries of A that each pair stands for.
  double weight = 0;
  double products = 0;
  /// The share of the products that the mask has an entry for.
  double hit_share = 0;
};

/// Needs B by rows.
template <class I>
Sample take_sample(const Patterns<I>& patterns);

/// Whether most entries of X select a row of Y that lies near the one that the row before selects in the same place.
template <class I>
bool is_regular(const Pattern<I>& x, const Pattern<I>& y);

/// Estimates the products of X·Y.
template <class I>
double estimate_products(const Pattern<I>& x, const Pattern<I>& y);

/// Estimates the products of X·Yᵀ, from how often sampled entries of the two share a column.
template <class I>
double estimate_transposed_products(const Pattern<I>& x, const Pattern<I>& y);

/// Columns that cut the products of one row of X·Y into `parts` even shares: `parts + 1` bounds, from 0 to `columns`.
template <class I>
std::vector<std::size_t> even_column_bounds(const Pattern<I>& x, const Pattern<I>& y, std::size_t row,
                                            std::size_t parts);

}  // namespace mspgemm::impl
