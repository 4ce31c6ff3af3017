#pragma once

// One seeded case of the unmasked products, on matrices of points.

#include "kernels/differential/product_case.hpp"

namespace mspgemm::test {

/// R·A·P, whose reference takes about `most_products` at most.
struct Triple {
  Triple(Dice& dice, std::int64_t most_columns, std::size_t most_products) {
    do {
      draw(dice, most_columns);
    } while (products(a, p) > most_products || products(r, whole_product(a, p)) > most_products);
  }

  Reals r, a, p;

  static Reals whole_product(const Reals& x, const Reals& y) {
    return reference(empty(x.rows.size(), y.columns), x, y, true);
  }

  static std::size_t products(const Reals& x, const Reals& y) {
    std::size_t count = 0;
    for (const auto& row : x.rows) {
      for (const auto& entry : row) count += y.rows[entry.first].size();
    }
    return count;
  }

 private:
  void draw(Dice& dice, std::int64_t most_columns) {
    const Structured drawn = structured_operands(dice, most_columns);
    a = drawn.a;
    p = drawn.b;
    const auto inner = static_cast<std::int64_t>(a.rows.size());
    r = inner != 0 ? rows_in_runs(dice, dice.magnitude(1, 2000), inner, dice.magnitude(1, 20000))
                   : empty(dice.below(3), 0);
    if (a.columns == inner && p.columns < 5000 && dice.one_in(2)) r = transpose(p);
    if (dice.one_in(12)) {
      // A column, a row and a column, whose product must not start from the left.
      const auto size = static_cast<std::int64_t>(dice.between(100, 300));
      r = random_rows(size, 1, {1}, 1), a = random_rows(1, size, {300}, 2), p = random_rows(size, 2, {1}, 3);
    }
    if (dice.one_in(3)) r = in_nodes(dice, r);
  }

  /// Rows get the columns of the one before, as the unknowns of a node have.
  static Reals in_nodes(Dice& dice, Reals sparse) {
    const auto unknowns = dice.pick<std::size_t>({2, 3, 4, 6, 9});
    for (std::size_t i = 1; i < sparse.rows.size(); ++i) {
      if (i % unknowns == 0 || dice.one_in(20)) continue;
      sparse.rows[i] = sparse.rows[i - 1];
      for (auto& entry : sparse.rows[i]) entry.second = static_cast<double>(dice.below(7)) - 3;
    }
    return sparse;
  }
};

/// Some of the entries of `whole`, and some others, in any order.
template <class Value>
Reals pattern_near(Dice& dice, const Sparse<Value>& whole) {
  Reals pattern = empty(whole.rows.size(), whole.columns);
  const auto kept_one_in = dice.pick<std::size_t>({1, 1, 2, 40});
  const bool is_unsorted = dice.one_in(2);
  for (std::size_t i = 0; i < whole.rows.size(); ++i) {
    std::set<std::int64_t> columns;
    for (const auto& entry : whole.rows[i]) {
      if (dice.one_in(kept_one_in)) columns.insert(entry.first);
    }
    if (whole.columns != 0 && dice.one_in(3)) columns.insert(static_cast<std::int64_t>(dice.below(whole.columns)));
    for (const std::int64_t j : columns) pattern.rows[i].emplace_back(j, static_cast<double>(dice.below(7)) - 3);
    if (is_unsorted) dice.shuffle(pattern.rows[i]);
  }
  return pattern;
}

/// The pairs of entries of x and y that fall outside `c`. Neither may repeat an entry.
inline std::uint64_t reference_dropped(const Reals& c, const Reals& x, const Reals& y) {
  return sum_of(reference_counts(c, x, y, true));
}

/// Shuffles each row, and if it `repeats` stores some entries twice.
template <class Value>
Sparse<Value> scrambled(Sparse<Value> sparse, bool repeats) {
  Dice order(sparse.size());
  for (auto& row : sparse.rows) {
    if (repeats && !row.empty() && order.one_in(3)) row.push_back(row[order.below(row.size())]);
    order.shuffle(row);
  }
  return sparse;
}

/// `Ring` and `Draw` are those of a ProductCase.
template <class Ring, class Ordinal = int, class Offset = std::size_t, class Exec = Space, class Draw = Setting>
class TripleCase {
 public:
  static void run(Dice& dice, Seen& seen) {
    const TripleCase self(dice);
    Workspace workspace;
    for (int call = 0; call < 4 && !testing::Test::HasFailure(); ++call) {
      Draw setting(dice, seen, workspace, false);
      Options& options = setting.options;
      options.inputs = self.is_scrambled_ || dice.one_in(2) ? Inputs::Check : Inputs::Trusted;
      const std::size_t form = is_ordinary ? dice.below(self.triple_.p.columns < 70000 ? 3 : 2) : 1;
      SCOPED_TRACE(setting.describe() + ", triple product in form " + std::to_string(form));
      if constexpr (is_ordinary) {
        if (form == 0) self.template call<false, false>(options);
        if (form == 2) self.template call<true, true>(options);
      }
      if (form == 1) self.template call<true, false>(options);
    }
    seen.insert("triple product");
  }

 private:
  using Semiring = std::decay_t<decltype(Ring().semiring)>;
  using Value = typename Semiring::value_type;
  using Matrix = Crs<Value, Ordinal, Offset, Exec>;
  static constexpr bool is_ordinary =
      std::is_same_v<Semiring, PlusTimes<double>> && std::is_same_v<Offset, std::size_t>;

  struct Input {
    Sparse<Value> r, a, p;
    Sparse<Value> middle = product(a, p);
    Sparse<Value> expected = product(r, middle);
  };

  explicit TripleCase(Dice& dice)
      : dice_(dice),
        triple_(dice, sizeof(Ordinal) == 4 ? INT32_MAX : std::int64_t{1} << 62U, 400000),
        is_scrambled_(dice.one_in(3)),
        has_repeats_(is_scrambled_ && dice.one_in(2)),
        inputs_{make_input(0), make_input(1)} {}

  static Sparse<Value> product(const Sparse<Value>& x, const Sparse<Value>& y) {
    return reference<Value>(empty(x.rows.size(), y.columns), merged(x), merged(y), true, Ring::add, Ring::multiply);
  }

  static Sparse<Value> merged(Sparse<Value> sparse) {
    for (auto& row : sparse.rows) {
      std::map<std::int64_t, Value> sums;
      for (const auto& [j, value] : row) sums[j] = sums.count(j) != 0 ? Ring::add(sums[j], value) : value;
      row.assign(sums.begin(), sums.end());
    }
    return sparse;
  }

  Input make_input(double shift) const {
    const auto make = [&](const Reals& sparse) {
      const auto own = with_values(sparse, [shift](double x) { return Ring::make(x + shift); });
      return is_scrambled_ ? scrambled(own, has_repeats_) : own;
    };
    return {make(triple_.r), make(triple_.a), make(triple_.p)};
  }

  template <bool IsTurned>
  auto store(const Sparse<Value>& sparse) const {
    if constexpr (IsTurned) {
      return transposed(pack_as<Matrix>(is_scrambled_ ? scrambled(transpose(sparse), false) : transpose(sparse)));
    } else {
      return pack_as<Matrix>(sparse);
    }
  }

  template <bool TurnsR, bool TurnsOthers>
  void call(Options options) const {
    Handle handle(options);
    const bool repeats = dice_.one_in(2);
    const std::size_t kind = dice_.below(5);
    const Reals pattern = pattern_near(dice_, inputs_[0].expected);
    for (int turn = 0; turn < (repeats ? 4 : 1); ++turn) {
      SCOPED_TRACE("kind " + std::to_string(kind) +
                   (repeats ? ", in call " + std::to_string(turn) + " of a handle" : ""));
      const Input& in = inputs_.at(turn % 2);
      const auto R = store<TurnsR>(in.r);
      const auto A = store<TurnsOthers>(in.a);
      const auto P = store<TurnsOthers>(in.p);
      if (kind < 3) {
        const Matrix C = kind == 0 ? (repeats ? spgemm(handle, A, P, semiring_) : spgemm(A, P, semiring_, options))
                         : repeats ? triple_product(handle, R, A, P, semiring_)
                                   : triple_product(Exec(), R, A, P, semiring_, options);
        EXPECT_TRUE(same(unpack(C), kind == 0 ? in.middle : in.expected));
        // The handle must not depend on a result that is the caller's.
        write_to(C.graph.entries, [&](Ordinal* columns) { std::fill_n(columns, C.nnz(), -1); });
        continue;
      }
      options.count_dropped = dice_.one_in(3);
      const auto before = with_values(pattern, Ring::make);
      const auto C = pack_as<Matrix>(before);
      const auto update = [&](const auto&... all) {
        repeats ? triple_product_into(handle, all..., options) : triple_product_into(all..., options);
      };
      if constexpr (std::is_same_v<Semiring, PlusTimes<Value>>) {
        const Value alpha = dice_.pick({Value(1), Value(1), Value(-2), Value(0)});
        const Value beta = dice_.pick({Value(0), Value(0), Value(3)});
        if (beta == Value(0))
          write_to(C.values,
                   [&](Value* values) { std::fill_n(values, C.nnz(), std::numeric_limits<Value>::quiet_NaN()); });
        update(alpha, R, A, P, beta, C);
        const auto scaled = [&](Value c, const Value* sum) {
          return beta * c + (sum != nullptr ? alpha * *sum : Value(0));
        };
        EXPECT_TRUE(same(unpack(C), updated(before, in.expected, scaled)));
      } else {
        update(R, A, P, C, semiring_, Update::Accumulate);
        const auto added = [](const Value& c, const Value* sum) { return sum != nullptr ? Ring::add(c, *sum) : c; };
        EXPECT_TRUE(same(unpack(C), updated(before, in.expected, added)));
      }
      if (!options.count_dropped) continue;
      EXPECT_EQ(options.report->dropped,
                reference_dropped(pattern, triple_.r, Triple::whole_product(triple_.a, triple_.p)));
    }
  }

  Semiring semiring_ = Ring().semiring;
  Dice& dice_;
  Triple triple_;
  bool is_scrambled_;
  bool has_repeats_;
  std::array<Input, 2> inputs_;
};

}  // namespace mspgemm::test
