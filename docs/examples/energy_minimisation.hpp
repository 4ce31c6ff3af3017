#pragma once

// What the two energy-minimisation examples share: the problem, and the steps that need no product.

#include <cmath>
#include <map>
#include <numeric>

constexpr int side = 12;
constexpr int points = side * side * side;
constexpr int aggregates = points / 27;

using Row = std::map<int, double>;

/// The 7-point Laplacian on a cube, with natural boundaries: the constant vector has no energy.
inline Row laplacian_row(int i) {
  Row row;
  for (const int stride : {1, side, side * side}) {
    if (i / stride % side != 0) row[i - stride] = -1;
    if (i / stride % side != side - 1) row[i + stride] = -1;
  }
  const auto neighbours = static_cast<double>(row.size());
  row[i] = neighbours;
  return row;
}

/// A 1 at the point's own aggregate of 3×3×3, and a stored 0 at those of its neighbours, where P may grow.
inline Row tentative_row(int i) {
  const auto aggregate_of = [](int k) {
    return (k / side / side / 3 * (side / 3) + k / side % side / 3) * (side / 3) + k % side / 3;
  };
  Row row;
  for (const auto& entry : laplacian_row(i)) row[aggregate_of(entry.first)] = 0;
  row[aggregate_of(i)] = 1;
  return row;
}

/// The sum of the entries of X .* Y, which have one pattern.
template <class Local>
double dot(const Local& X, const Local& Y) {
  return std::inner_product(X.values.data(), X.values.data() + X.nnz(), Y.values.data(), 0.0);
}

template <class Local>
double row_sum(const Local& X, int i) {
  return std::accumulate(X.values.data() + X.graph.row_map(i), X.values.data() + X.graph.row_map(i + 1), 0.0);
}

/// Makes each row add up to 0, so that a step along G leaves P·1 as it is.
template <class Local>
void keep_constant_vector(const Local& G) {
  for (int i = 0; i < G.numRows(); ++i) {
    const double mean = row_sum(G, i) / static_cast<double>(G.graph.row_map(i + 1) - G.graph.row_map(i));
    for (auto p = G.graph.row_map(i); p < G.graph.row_map(i + 1); ++p) G.values(p) -= mean;
  }
}

template <class Local>
void step_along(const Local& G, double length, const Local& P) {
  for (std::size_t p = 0; p < P.values.extent(0); ++p) P.values(p) -= length * G.values(p);
}

/// The rows of P·1 that are not 1, but for rounding.
template <class Local>
int rows_off_constant(const Local& P) {
  int rows = 0;
  for (int i = 0; i < P.numRows(); ++i) rows += std::abs(row_sum(P, i) - 1) < 1e-12 ? 0 : 1;
  return rows;
}
