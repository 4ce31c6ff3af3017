#pragma once

// With several unknowns at each node of a mesh, a node's rows have one pattern, or in a triangular factor nearly one.

#include <algorithm>
#include <mspgemm/sparse/pattern.hpp>
#include <mspgemm/support/executor.hpp>

namespace mspgemm::impl {

/// Whether row k has the columns of the row before it, but for perhaps the first.
template <class I>
bool follows_previous(const Pattern<I>& pattern, std::size_t k) {
  if (k == 0) return false;
  const Span row = pattern.row(k);
  return pattern.row(k - 1).size() - row.size() <= 1 &&
         std::equal(pattern.entries + row.begin, pattern.entries + row.end, pattern.entries + (row.begin - row.size()));
}

/// The same for every row, and false after the last.
template <class I>
Array<bool> mark_following_rows(const Executor& executor, const Pattern<I>& b) {
  Array<bool> follows("mspgemm::plan::follows", b.rows + 1);
  const auto mark = [b, marks = follows.data()](std::size_t k) { marks[k] = k < b.rows && follows_previous(b, k); };
  executor.each("mspgemm::plan::find_runs", b.rows + 1, mark, 4 * row_grain);
  return follows;
}

/// Whether rows i - 1 and i of a product look like those of one node: they have one mask, and rows of A that begin or
/// end alike.
template <class I>
bool are_one_node(const Patterns<I>& patterns, std::size_t i) {
  const Span before = patterns.a.row(i - 1);
  const Span row = patterns.a.row(i);
  const auto* const ks = patterns.a.entries;
  return before.size() != 0 && row.size() != 0 && before.size() + 1 - row.size() <= 2 &&
         (ks[before.begin] == ks[row.begin] || ks[before.end - 1] == ks[row.end - 1]) &&
         patterns.mask.row(i - 1).size() == patterns.mask.row(i).size() && follows_previous(patterns.mask, i);
}

/// The mean sizes of a product's dense blocks, which are `rows` × `inner` in A, and `inner` × `columns` in B.
struct RunSizes {
  /// The most rows of A, and of B, that are taken at once.
  static constexpr std::size_t most_rows = 3;
  float rows = 1;
  float inner = 1;
  float columns = 1;
};

}  // namespace mspgemm::impl
