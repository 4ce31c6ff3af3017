#pragma once

// Products by their definition, one row at a time, for --verify.

#include <cmath>
#include <map>
#include <mspgemm/best.hpp>
#include <mspgemm/graph/graph.hpp>
#include <set>

namespace mspgemm::cli {

template <class Value>
double magnitude(const Value& x) {
  using std::abs;
  return abs(static_cast<std::conditional_t<std::is_integral_v<Value>, double, Value>>(x));
}

template <class Value>
struct Expected {
  Value value{};
  /// The sum of its terms' magnitudes, which bounds its rounding.
  double scale = 0;

  double error() const { return std::is_integral_v<Value> ? 0 : 1e-12 * scale; }
  bool is_near(const Value& other) const {
    if (value == other || std::is_integral_v<Value>) return value == other;
    return (!std::isfinite(magnitude(other)) && !std::isfinite(magnitude(value))) ||
           magnitude(other - value) <= error();
  }
};
template <class Value>
using ExpectedRow = std::map<graph::Vertex, Expected<Value>>;

template <class Matrix>
std::vector<graph::Vertex> columns_of(const Matrix& matrix, graph::Vertex i) {
  const graph::Vertex* const entries = matrix.graph.entries.data();
  return {entries + matrix.graph.row_map(i), entries + matrix.graph.row_map(i + 1)};
}

/// Whether `best` could keep just these entries, and drop the others. Rounding may decide between close values.
template <class Value>
bool is_best_of(const std::map<graph::Vertex, Value>& kept, const ExpectedRow<Value>& dropped,
                const Best<Value>& best) {
  const auto beats = [&](Value x, Value y) { return best.smallest ? x < y : x > y; };
  const auto admits = [&](Value x) { return best.threshold ? beats(x, *best.threshold) : !std::isnan(x); };
  const auto count = static_cast<std::size_t>(best.count.value_or(INT64_MAX));
  auto last = kept.begin();
  for (auto entry = kept.begin(); entry != kept.end(); ++entry) {
    if (!admits(entry->second) || kept.size() > count) return false;
    if (!beats(entry->second, last->second)) last = entry;
  }
  return std::none_of(dropped.begin(), dropped.end(), [&](const auto& entry) {
    const auto& [j, own] = entry;
    if (!admits(own.value)) return false;
    if (kept.size() < count) return !(best.threshold && own.is_near(*best.threshold));
    if (own.error() == 0 && own.value == last->second) return j < last->first;
    return beats(own.value, last->second) && !own.is_near(last->second);
  });
}

/// Whether each row of C is `row_of(i)`, or the `best` of that if there is one.
template <class Value, class RowOf>
bool has_rows(const graph::Matrix<Value>& C, const Best<Value>* best, const RowOf& row_of) {
  for (graph::Vertex i = 0; i < C.numRows(); ++i) {
    ExpectedRow<Value> rest = row_of(i);
    std::map<graph::Vertex, Value> kept;
    for (auto p = C.graph.row_map(i); p < C.graph.row_map(i + 1); ++p) {
      const auto expected = rest.extract(C.graph.entries(p));
      if (expected.empty() || !expected.mapped().is_near(C.values(p))) return false;
      if (!kept.empty() && kept.rbegin()->first > expected.key()) return false;
      kept.emplace(expected.key(), C.values(p));
    }
    if (best == nullptr && !rest.empty()) return false;
    if constexpr (std::is_arithmetic_v<Value>) {
      if (best != nullptr && !is_best_of(kept, rest, *best)) return false;
    }
  }
  return true;
}

/// Row i of M .* (A·B).
template <class Mask, class Operand, class Semiring, class Value = typename Semiring::value_type>
ExpectedRow<Value> serial_row(const Mask& M, const Operand& A, const Operand& B, const Semiring& semiring,
                              bool complement, graph::Vertex i) {
  const auto add_to = [&](ExpectedRow<Value>& row, graph::Vertex j, const Value& term) {
    const auto [at, is_new] = row.emplace(j, Expected<Value>{term});
    if (!is_new) at->second.value = semiring.add(at->second.value, term);
    at->second.scale += magnitude(term);
  };
  const auto read_row = [&](const Operand& matrix, graph::Vertex r) {
    ExpectedRow<Value> row;
    for (auto p = matrix.graph.row_map(r); p < matrix.graph.row_map(r + 1); ++p)
      add_to(row, matrix.graph.entries(p), matrix.values(p));
    return row;
  };
  const std::vector<graph::Vertex> listed = columns_of(M, i);
  const std::set<graph::Vertex> mask(listed.begin(), listed.end());
  ExpectedRow<Value> row;
  for (const auto& [k, a] : read_row(A, i)) {
    for (const auto& [j, b] : read_row(B, k)) {
      if ((mask.count(j) != 0) != complement) add_to(row, j, semiring.multiply(a.value, b.value));
    }
  }
  return row;
}

}  // namespace mspgemm::cli
