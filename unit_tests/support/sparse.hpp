#pragma once

// Matrices as plain lists, and the product by its definition. Nothing here shares code with the library.

#include <gtest/gtest.h>

#include <KokkosSparse_CrsMatrix.hpp>
#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <utility>
#include <vector>

namespace mspgemm::test {

using Space = Kokkos::DefaultHostExecutionSpace;

template <class Value, class Ordinal = int, class Offset = std::size_t, class Exec = Space>
using Crs = KokkosSparse::CrsMatrix<Value, Ordinal, typename Exec::device_type, void, Offset>;

/// The View itself, or a copy if it is on a device.
template <class View>
auto readable(const View& view) {
  if constexpr (std::is_same_v<typename View::memory_space, Kokkos::HostSpace>) {
    return view;
  } else {
    return Kokkos::create_mirror_view_and_copy(Kokkos::HostSpace(), view);
  }
}

/// Has `write(items)` fill a View, wherever it is.
template <class View, class Write>
void write_to(const View& view, const Write& write) {
  const auto host = readable(view);
  write(host.data());
  if constexpr (!std::is_same_v<typename View::memory_space, Kokkos::HostSpace>) Kokkos::deep_copy(view, host);
}

/// Each row lists its (column, value) pairs as they are stored.
template <class Value>
struct Sparse {
  using Row = std::vector<std::pair<std::int64_t, Value>>;
  std::int64_t columns = 0;
  std::vector<Row> rows;

  std::size_t size() const {
    std::size_t total = 0;
    for (const Row& row : rows) total += row.size();
    return total;
  }
  bool operator==(const Sparse& other) const { return columns == other.columns && rows == other.rows; }
};
template <class Value>
std::ostream& operator<<(std::ostream& out, const Sparse<Value>& sparse) {
  return out << sparse.columns << " columns, " << testing::PrintToString(sparse.rows);
}
using Reals = Sparse<double>;

template <class Matrix, class Value>
Matrix pack_as(const Sparse<Value>& sparse) {
  using Ordinal = typename Matrix::ordinal_type;
  using Offset = typename Matrix::size_type;
  const typename Matrix::row_map_type::non_const_type row_map("row_map", sparse.rows.size() + 1);
  const typename Matrix::index_type entries("entries", sparse.size());
  const typename Matrix::values_type values("values", sparse.size());
  write_to(row_map, [&](Offset* starts) {
    for (std::size_t i = 0; i < sparse.rows.size(); ++i)
      starts[i + 1] = static_cast<Offset>(starts[i] + sparse.rows[i].size());
  });
  const auto list = [&](const auto& view, const auto& part_of) {
    write_to(view, [&](auto* out) {
      for (const auto& row : sparse.rows) out = std::transform(row.begin(), row.end(), out, part_of);
    });
  };
  list(entries, [](const auto& entry) { return static_cast<Ordinal>(entry.first); });
  list(values, [](const auto& entry) { return entry.second; });
  return Matrix("matrix", static_cast<Ordinal>(sparse.rows.size()), static_cast<Ordinal>(sparse.columns),
                static_cast<Offset>(sparse.size()), values, row_map, entries);
}

template <class Value>
Crs<Value> pack(const Sparse<Value>& sparse) {
  return pack_as<Crs<Value>>(sparse);
}

template <class Matrix>
Sparse<typename Matrix::non_const_value_type> unpack(const Matrix& matrix) {
  Sparse<typename Matrix::non_const_value_type> sparse{matrix.numCols(), {}};
  sparse.rows.resize(matrix.numRows());
  const auto row_map = readable(matrix.graph.row_map);
  const auto entries = readable(matrix.graph.entries);
  const auto values = readable(matrix.values);
  for (std::size_t i = 0; i < sparse.rows.size(); ++i) {
    for (auto p = row_map.data()[i]; p < row_map.data()[i + 1]; ++p)
      sparse.rows[i].emplace_back(entries.data()[p], values.data()[p]);
  }
  return sparse;
}

template <class Value>
Sparse<Value> transpose(const Sparse<Value>& sparse) {
  Sparse<Value> result{static_cast<std::int64_t>(sparse.rows.size()), {}};
  result.rows.resize(sparse.columns);
  for (std::size_t i = 0; i < sparse.rows.size(); ++i) {
    for (const auto& [j, value] : sparse.rows[i]) result.rows[j].emplace_back(i, value);
  }
  return result;
}

/// The same pattern with the values `make(value)`.
template <class Make>
auto with_values(const Reals& sparse, const Make& make) {
  Sparse<decltype(make(0.0))> result{sparse.columns, {}};
  for (const Reals::Row& row : sparse.rows) {
    auto& copy = result.rows.emplace_back();
    for (const auto& [j, value] : row) copy.emplace_back(j, make(value));
  }
  return result;
}

inline Reals identity(std::int64_t order) {
  Reals result{order, {}};
  for (std::int64_t i = 0; i < order; ++i) result.rows.push_back({{i, 1}});
  return result;
}

inline Reals empty(std::size_t rows, std::int64_t columns) { return {columns, std::vector<Reals::Row>(rows)}; }

/// Row i has `lengths[i % lengths.size()]` entries, shifted by the seed, with whole values from -3 to 3, so that sums
/// are exact and often cancel. With `skewed`, low columns are far likelier, as in a graph sorted by degree.
inline Reals random_rows(std::size_t rows, std::int64_t columns, const std::vector<std::size_t>& lengths, unsigned seed,
                         bool skewed = false) {
  std::mt19937_64 random(seed);
  Reals result = empty(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    const auto length = std::min<std::size_t>(lengths[(i + seed) % lengths.size()], columns);
    std::set<std::int64_t> chosen;
    while (chosen.size() < length)
      chosen.insert(static_cast<std::int64_t>(random() % (skewed ? random() % columns + 1 : columns)));
    for (const std::int64_t j : chosen) result.rows[i].emplace_back(j, static_cast<double>(random() % 7) - 3);
  }
  return result;
}

/// M .* (A·B) for rows without repeats. `add` and `multiply` are the test's own, not the semiring's.
template <class Value, class MaskValue, class Operand, class Add, class Multiply>
Sparse<Value> reference(const Sparse<MaskValue>& M, const Sparse<Operand>& A, const Sparse<Operand>& B, bool complement,
                        const Add& add, const Multiply& multiply) {
  Sparse<Value> C{B.columns, {}};
  for (std::size_t i = 0; i < A.rows.size(); ++i) {
    std::set<std::int64_t> mask;
    for (const auto& entry : M.rows[i]) mask.insert(entry.first);
    std::map<std::int64_t, Value> sums;
    for (const auto& [k, a] : A.rows[i]) {
      for (const auto& [j, b] : B.rows[k]) {
        if ((mask.count(j) != 0) == complement) continue;
        const auto [at, is_first] = sums.emplace(j, multiply(a, b));
        if (!is_first) at->second = add(at->second, multiply(a, b));
      }
    }
    C.rows.emplace_back(sums.begin(), sums.end());
  }
  return C;
}

inline Reals reference(const Reals& M, const Reals& A, const Reals& B, bool complement = false) {
  return reference<double>(M, A, B, complement, std::plus<>(), std::multiplies<>());
}

inline Sparse<std::int64_t> reference_counts(const Reals& M, const Reals& A, const Reals& B, bool complement = false) {
  return reference<std::int64_t>(M, A, B, complement, std::plus<>(), [](double /*a*/, double /*b*/) { return 1; });
}

/// C with each value replaced by `update(value, sum)`, where `sum` points to the product's entry there, or is null.
template <class Value, class Update>
Sparse<Value> updated(Sparse<Value> C, const Sparse<Value>& product, const Update& update) {
  for (std::size_t i = 0; i < C.rows.size(); ++i) {
    const std::map<std::int64_t, Value> sums(product.rows[i].begin(), product.rows[i].end());
    for (auto& [j, value] : C.rows[i]) value = update(value, sums.count(j) != 0 ? &sums.at(j) : nullptr);
  }
  return C;
}

/// beta·C + alpha·A·B on the pattern of C.
inline Reals reference_into(double alpha, const Reals& A, const Reals& B, double beta, const Reals& C) {
  return updated(C, reference(C, A, B),
                 [=](double c, const double* sum) { return beta * c + (sum != nullptr ? alpha * *sum : 0); });
}

template <class Value>
Value sum_of(const Sparse<Value>& sparse) {
  Value total = 0;
  for (const auto& row : sparse.rows) {
    for (const auto& entry : row) total += entry.second;
  }
  return total;
}

/// Three operands, as lists and packed.
struct Operands {
  Operands(Reals mask, Reals left, Reals right) : m(std::move(mask)), a(std::move(left)), b(std::move(right)) {}
  Reals m, a, b;
  Crs<double> M = pack(m), A = pack(a), B = pack(b);
};

/// Rectangular operands whose row lengths lie around every vector width and short-row threshold.
inline Operands mixed_operands(unsigned seed) {
  return {random_rows(69, 151, {0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 40, 41, 47, 48, 49, 63, 64, 65, 151},
                      seed),
          random_rows(69, 83, {0, 1, 2, 5, 9, 17, 33}, seed + 1),
          random_rows(83, 151, {0, 1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 64, 65, 130}, seed + 2)};
}

}  // namespace mspgemm::test
