#pragma once

// One seeded case of a product with dense operands, under a structured mask.

#include "kernels/differential/product_case.hpp"
#include "support/dense.hpp"

namespace mspgemm::test {

/// Shuffles each row. With `repeats`, some values are stored in two parts.
template <class Value>
Sparse<Value> in_disorder(Dice& dice, Sparse<Value> sparse, bool repeats) {
  for (auto& row : sparse.rows) {
    for (std::size_t e = row.size(); repeats && e-- > 0;) {
      if (!dice.one_in(5)) continue;
      row.emplace_back(row[e].first, Value(2));
      row[e].second -= Value(2);
    }
    dice.shuffle(row);
  }
  return sparse;
}

/// Entry (i, j) of the product of two lists whose rows are sorted. The second is given by its columns.
template <class Value>
Value dot_by_definition(const Sparse<Value>& x, const Sparse<Value>& yt, std::size_t i, std::size_t j) {
  Value sum(0);
  auto right = yt.rows[j].begin();
  for (const auto& [k, left] : x.rows[i]) {
    while (right != yt.rows[j].end() && right->first < k) ++right;
    if (right != yt.rows[j].end() && right->first == k) sum += left * right->second;
  }
  return sum;
}

/// With `HasAllForms`, each operand is also transposed, or sparse.
template <class Value, class Ordinal, class Offset, bool HasAllForms, class Exec = Space, class Draw = Setting>
class DenseCase {
 public:
  static void run(Dice& dice, Seen& seen) {
    const std::size_t rows = dice.one_in(30) ? 0 : dice.magnitude(1, dice.pick({100, 3000}));
    const std::size_t columns = dice.magnitude(1, dice.pick({100, 3000}));
    const std::size_t inner = dice.one_in(2) ? dice.below(36) : dice.magnitude(1, rows + columns < 1000 ? 300 : 70);
    const std::size_t form = HasAllForms ? dice.below(6) : 0;
    const auto lines = [&](std::size_t count, bool is_sparse) {
      const bool may_be_sparse = is_sparse && count != 0 && inner != 0;
      return with_any_values<Value>(
          dice, may_be_sparse ? rows_in_runs(dice, count, inner, 20000) : full_pattern(count, inner));
    };
    const Reals mask = rows != 0 ? rows_in_runs(dice, rows, columns, dice.pick({50, 5000, 60000})) : empty(0, columns);
    const Sparse<Value> x = lines(rows, form == 3);
    DenseCase self{dice, seen, with_any_values<Value>(dice, mask), x, lines(columns, form > 3)};
    SCOPED_TRACE("dense operands in form " + std::to_string(form) + ", with an inner size of " + std::to_string(inner));
    const auto dense = [&](const Sparse<Value>& full) { return DenseMatrix<Value, Exec>(dice, full); };
    const auto sparse = [&](const Sparse<Value>& some) { return pack_as<Matrix>(self.stored(some, true)); };
    for (int call = 0; call < 3; ++call) {
      if (form < 2) self.call(dense(x).view, dense(transpose(self.yt)).view);
      if constexpr (HasAllForms) {
        if (form == 2) self.call(transposed(dense(transpose(x)).view), transposed(dense(self.yt).view));
        if (form == 3) self.call(sparse(x), dense(transpose(self.yt)).view);
        if (form == 4) self.call(dense(x).view, sparse(transpose(self.yt)));
        if (form == 5) self.call(dense(x).view, transposed(sparse(self.yt)));
      }
    }
  }

  Dice& dice;
  Seen& seen;
  Sparse<Value> m, x, yt;
  bool is_scrambled = dice.one_in(2);

 private:
  using Matrix = Crs<Value, Ordinal, Offset, Exec>;

  Sparse<Value> stored(const Sparse<Value>& sparse, bool may_repeat) {
    return is_scrambled ? in_disorder(dice, sparse, may_repeat && dice.one_in(2)) : sparse;
  }

  /// The pattern, with `update(value, sum)` for each value.
  template <class Update>
  Sparse<Value> expected(Sparse<Value> pattern, const Update& update) const {
    for (std::size_t i = 0; i < pattern.rows.size(); ++i) {
      for (auto& [j, value] : pattern.rows[i]) value = update(value, dot_by_definition(x, yt, i, j));
    }
    return pattern;
  }

  Sparse<Value> complement() const {
    Sparse<Value> others{m.columns, {}};
    for (const auto& row : m.rows) {
      const std::map<std::int64_t, Value> own(row.begin(), row.end());
      others.rows.emplace_back();
      for (std::int64_t j = 0; j < m.columns; ++j) {
        if (own.count(j) == 0) others.rows.back().emplace_back(j, Value(0));
      }
    }
    return others;
  }

  template <class X, class Y>
  void call(const X& left, const Y& right) {
    Workspace workspace;
    Draw setting(dice, seen, workspace, false);
    Options& options = setting.options;
    options.inputs = is_scrambled || dice.one_in(2) ? Inputs::Check : Inputs::Trusted;
    const std::size_t kind = dice.below(5);
    SCOPED_TRACE(setting.describe() + ", in a call of kind " + std::to_string(kind));
    const auto overwrite = [](const Value& /*old*/, const Value& sum) { return sum; };
    if (kind == 0) {
      const auto C = masked_gemm(Exec(), weighted(pack_as<Matrix>(stored(m, true))), left, right, options);
      EXPECT_TRUE(same(unpack(C), expected(m, std::multiplies<>())));
    } else if (kind < 3) {
      const bool complements = kind == 1 && m.rows.size() * m.columns < 50000;
      options.mask = complements ? MaskMode::Complement : MaskMode::Keep;
      const auto C = masked_gemm(Exec(), pack_as<Matrix>(stored(m, true)), left, right, options);
      EXPECT_TRUE(same(unpack(C), expected(complements ? complement() : m, overwrite)));
      if (complements) seen.insert("a complement of dense operands");
    } else {
      const Sparse<Value> before = stored(m, false);
      const auto C = pack_as<Matrix>(before);
      const Value alpha = dice.one_in(2) ? Value(1) : any_value<Value>(dice);
      const Value beta = dice.one_in(2) ? Value(0) : any_value<Value>(dice);
      masked_gemm_into(Exec(), alpha, left, right, beta, C, options);
      EXPECT_TRUE(
          same(unpack(C), expected(before, [&](const Value& c, const Value& sum) { return beta * c + alpha * sum; })));
    }
  }
};

}  // namespace mspgemm::test
