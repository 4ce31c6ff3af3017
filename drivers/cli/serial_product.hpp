#pragma once

#include <cmath>
#include <map>
#include <mspgemm/graph/graph.hpp>
#include <set>

namespace mspgemm::cli {

/// Whether C is M .* (A·B), by the definition and one row at a time. Sums may differ by their rounding.
template <class Mask, class Operand, class Result, class Semiring>
bool is_masked_product(const Mask& M, const Operand& A, const Operand& B, const Result& C, const Semiring& semiring,
                       bool complement) {
  using Value = typename Semiring::value_type;
  const auto magnitude = [](const Value& x) {
    using std::abs;
    return abs(static_cast<std::conditional_t<std::is_integral_v<Value>, double, Value>>(x));
  };
  const auto add_to = [&](auto& row, graph::Vertex j, const Value& term) {
    const auto [at, is_new] = row.emplace(j, term);
    if (!is_new) at->second = semiring.add(at->second, term);
  };
  const auto read_row = [&](const auto& matrix, graph::Vertex i) {
    std::map<graph::Vertex, Value> row;
    for (auto p = matrix.graph.row_map(i); p < matrix.graph.row_map(i + 1); ++p) {
      add_to(row, matrix.graph.entries(p), matrix.values(p));
    }
    return row;
  };

  for (graph::Vertex i = 0; i < A.numRows(); ++i) {
    const std::set<graph::Vertex> mask(M.graph.entries.data() + M.graph.row_map(i),
                                       M.graph.entries.data() + M.graph.row_map(i + 1));
    std::map<graph::Vertex, Value> expected;
    std::map<graph::Vertex, double> scale;
    for (const auto& [k, a] : read_row(A, i)) {
      for (const auto& [j, b] : read_row(B, k)) {
        if ((mask.count(j) != 0) == complement) continue;
        add_to(expected, j, semiring.multiply(a, b));
        scale[j] += magnitude(semiring.multiply(a, b));
      }
    }
    auto p = C.graph.row_map(i);
    if (C.graph.row_map(i + 1) - p != expected.size()) return false;
    for (const auto& [j, value] : expected) {
      const Value got = C.values(p);
      if (C.graph.entries(p++) != j) return false;
      if (got == value) continue;
      if (std::is_integral_v<Value>) return false;
      const bool both_overflow = !std::isfinite(magnitude(got)) && !std::isfinite(magnitude(value));
      if (!both_overflow && !(magnitude(got - value) <= 1e-12 * scale[j])) return false;
    }
  }
  return true;
}

}  // namespace mspgemm::cli
