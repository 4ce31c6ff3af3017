#pragma once

// The best of each row by its definition: a sort of the whole row.

#include <cmath>
#include <mspgemm/best.hpp>

#include "support/seeds.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

template <class Value, class T, class Score>
Sparse<T> reference_best(const Sparse<Value>& whole, const Best<T, Score>& best) {
  const auto beats = [&](const T& x, const T& y) { return best.smallest ? x < y : y < x; };
  Sparse<T> kept{whole.columns, {}};
  for (std::size_t i = 0; i < whole.rows.size(); ++i) {
    auto& row = kept.rows.emplace_back();
    for (const auto& [j, value] : whole.rows[i]) {
      const auto score = static_cast<T>(best.score(value, static_cast<std::int64_t>(i), j));
      const T copy = score;
      if (score == copy && (!best.threshold || beats(score, *best.threshold))) row.emplace_back(j, score);
    }
    std::stable_sort(row.begin(), row.end(), [&](const auto& x, const auto& y) { return beats(x.second, y.second); });
    if (best.count && row.size() > static_cast<std::size_t>(*best.count))
      row.erase(row.begin() + *best.count, row.end());
    std::sort(row.begin(), row.end(), [](const auto& x, const auto& y) { return x.first < y.first; });
  }
  return kept;
}

/// Its threshold, if it has one, is 0 or a value of the product.
template <class Value>
Best<Value> draw_best(Dice& dice, const Sparse<Value>& whole, std::size_t smallest_one_in = 3) {
  Best<Value> best;
  if (!dice.one_in(6))
    best.count = dice.one_in(10) ? INT64_MAX : static_cast<std::int64_t>(dice.magnitude(1, dice.pick({12, 12, 400})));
  best.smallest = dice.one_in(smallest_one_in);
  if (best.count && !dice.one_in(3)) return best;
  best.threshold = Value(0);
  const std::size_t i = dice.below(whole.rows.size() + 1);
  if (i == whole.rows.size() || whole.rows[i].empty() || dice.one_in(4)) return best;
  const Value drawn = whole.rows[i][dice.below(whole.rows[i].size())].second;
  if (!std::isnan(static_cast<double>(drawn))) best.threshold = drawn;
  return best;
}

template <class T, class Score>
std::string describe(const Best<T, Score>& best) {
  return std::string(best.smallest ? "the smallest " : "the largest ") +
         (best.count ? std::to_string(*best.count) : "entries") +
         (best.threshold ? " past " + testing::PrintToString(*best.threshold) : "");
}

/// It depends on the place, and makes many ties. It is NaN in some columns.
struct ByPlace {
  double nan = std::numeric_limits<double>::quiet_NaN();
  KOKKOS_FUNCTION double operator()(double value, std::int64_t i, std::int64_t j) const {
    return j % 11 == 3 ? nan : value / static_cast<double>((i + j) % 5 + 1);
  }
};

}  // namespace mspgemm::test
