#pragma once

// One seeded case: structured operands, and several calls on them under settings of their own.

#include <mspgemm/masked_spgemm.hpp>

#include "kernels/differential/structures.hpp"
#include "support/best.hpp"
#include "support/settings.hpp"

namespace mspgemm::test {

using CaseRunner = std::function<void(Dice&, Seen&)>;

/// The cases on other semirings than plus-times and plus-pair.
std::vector<CaseRunner> cases_of_other_semirings();

/// Names the first difference, since these matrices are too large to print.
template <class Value>
testing::AssertionResult same(const Sparse<Value>& got, const Sparse<Value>& expected) {
  if (got.columns != expected.columns || got.rows.size() != expected.rows.size()) {
    return testing::AssertionFailure() << "the shape is " << got.rows.size() << "x" << got.columns;
  }
  const auto [ours, theirs] = std::mismatch(got.rows.begin(), got.rows.end(), expected.rows.begin());
  if (ours == got.rows.end()) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "row " << ours - got.rows.begin() << " is " << testing::PrintToString(*ours)
                                     << ", not " << testing::PrintToString(*theirs);
}

struct Ordinary {
  PlusTimes<double> semiring;
  static double make(double x) { return x; }
  static double add(double x, double y) { return x + y; }
  static double multiply(double a, double b) { return a * b; }
};

/// In the type of the symbolic phase, whose code every index type has anyway, or in that of the applications.
template <class Count>
struct Counting {
  PlusPair<Count> semiring;
  static double make(double x) { return x; }
  static Count add(Count x, Count y) { return x + y; }
  static Count multiply(double /*a*/, double /*b*/) { return 1; }
};

/// `Ring` has the library's `semiring`, and for the reference its own `make(double)`, `add` and `multiply`. `Draw`
/// makes each call's setting.
template <class Ring, class Ordinal = int, class Offset = std::size_t, class Exec = Space, class Draw = Setting>
class ProductCase {
 public:
  static void run(Dice& dice, Seen& seen) {
    const std::int64_t most_columns = sizeof(Ordinal) == 4 ? INT32_MAX : std::int64_t{1} << 62U;
    const ProductCase self(dice, structured_operands(dice, most_columns));
    Workspace workspace;
    for (int call = 0; call < 8 && !testing::Test::HasFailure(); ++call) {
      Draw setting(dice, seen, workspace, self.may_merge());
      setting.options.mask = self.complement_ ? MaskMode::Complement : MaskMode::Keep;
      setting.options.inputs = self.is_scrambled_ || dice.one_in(2) ? Inputs::Check : Inputs::Trusted;
      const bool turns_b = self.first_.Bt.numCols() != 0 && dice.one_in(3);
      // Only the first ring is compiled for all four forms, since A is turned before any kernel sees it.
      const bool turns_a = is_ordinary ? dice.one_in(4) : turns_b;
      SCOPED_TRACE(setting.describe() + (turns_a ? ", A transposed" : "") + (turns_b ? ", B transposed" : "") +
                   (self.complement_ ? ", complemented" : ""));
      if constexpr (is_ordinary) {
        if (turns_a && !turns_b) self.template call<true, false>(setting.options);
        if (!turns_a && turns_b) self.template call<false, true>(setting.options);
      }
      if (turns_a && turns_b) self.template call<true, true>(setting.options);
      if (!turns_a && !turns_b) self.template call<false, false>(setting.options);
    }
  }

 private:
  using Semiring = std::decay_t<decltype(Ring().semiring)>;
  using Value = typename Semiring::value_type;
  using Operand = decltype(Ring::make(0.0));
  using Matrix = Crs<Operand, Ordinal, Offset, Exec>;

  using Result = Crs<Value, Ordinal, Offset, Exec>;
  static constexpr bool is_plus_times = std::is_same_v<Semiring, PlusTimes<Value>>;
  static constexpr bool is_ordinary = is_plus_times && std::is_same_v<Result, Crs<double, int, std::size_t, Exec>>;

  struct Input {
    Matrix A, At, B, Bt;
    Sparse<Value> expected;
  };

  ProductCase(Dice& dice, Structured operands)
      : dice_(dice),
        operands_(std::move(operands)),
        complement_(dice.one_in(3)),
        is_scrambled_(dice.one_in(3)),
        has_repeats_(is_scrambled_ && dice.one_in(2)) {
    M_ = operands_.is_one ? first_.A : store(with_values(operands_.m, Ring::make));
  }

  /// Where a scrambled matrix stores an entry twice. Its transpose does so too.
  bool is_repeated(std::size_t i, std::int64_t j) const { return has_repeats_ && (i + j) % 7 == 0; }

  Matrix store(Sparse<Operand> sparse) const {
    Dice order(sparse.size());
    for (std::size_t i = 0; i < sparse.rows.size() && is_scrambled_; ++i) {
      auto& row = sparse.rows[i];
      for (std::size_t e = row.size(); e-- > 0;) {
        if (const auto entry = row[e]; is_repeated(i, entry.first)) row.push_back(entry);
      }
      order.shuffle(row);
    }
    return pack_as<Matrix>(sparse);
  }

  /// What `store` stands for. A semiring of another type than its operands only counts.
  Sparse<Operand> meaning(Sparse<Operand> sparse) const {
    if constexpr (std::is_same_v<Operand, Value>) {
      for (std::size_t i = 0; i < sparse.rows.size(); ++i) {
        for (auto& [j, value] : sparse.rows[i]) value = is_repeated(i, j) ? Value(Ring::add(value, value)) : value;
      }
    }
    return sparse;
  }

  Input make_input(double shift) const {
    constexpr std::int64_t most_transposed = 70000;
    const auto make = [shift](double x) { return Ring::make(x + shift); };
    const auto a = with_values(operands_.a, make);
    const auto b = with_values(operands_.b, make);
    const Matrix A = store(a);
    return {A, store(transpose(a)), operands_.is_one ? A : store(b),
            b.columns <= most_transposed ? store(transpose(b)) : Matrix(),
            reference<Value>(operands_.m, meaning(a), meaning(b), complement_, Ring::add, Ring::multiply)};
  }

  bool may_merge() const {
    const std::size_t mean_column = operands_.b.size() / (operands_.b.columns + 1);
    std::size_t steps = 0;
    for (std::size_t i = 0; i < operands_.a.rows.size(); ++i) {
      const std::size_t mask = operands_.m.rows[i].size() + first_.expected.rows[i].size();
      steps += mask * (operands_.a.rows[i].size() + mean_column);
    }
    return steps < 10000000;
  }

  template <bool IsTurned>
  static auto either(const Matrix& matrix, const Matrix& turned) {
    if constexpr (IsTurned) {
      return transposed(turned);
    } else {
      return matrix;
    }
  }

  const Input& input(int turn) const {
    if (turn % 2 != 0 && !second_) second_ = make_input(1);
    return turn % 2 == 0 ? first_ : *second_;
  }

  template <bool TurnsA, bool TurnsB>
  void call(const Options& options) const {
    const auto a_of = [](const Input& in) { return either<TurnsA>(in.A, in.At); };
    const auto b_of = [](const Input& in) { return either<TurnsB>(in.B, in.Bt); };
    if constexpr (std::is_arithmetic_v<Value>) {
      if (dice_.one_in(6)) return expect_best(options, a_of, b_of);
    }
    if constexpr (is_ordinary && !TurnsA) {
      if (!complement_ && dice_.one_in(3)) return expect_weighted(options, a_of, b_of);
    }
    const std::size_t kind = dice_.below(complement_ ? 7 : 11);
    if (kind == 0 && !TurnsA && is_plus_times) {
      expect_products_on_handle<TurnsB>(options);
    } else if (kind < 2) {
      EXPECT_TRUE(
          same(unpack(masked_spgemm(Exec(), M_, a_of(first_), b_of(first_), semiring_, options)), first_.expected));
    } else if (kind < 6) {
      expect_sums(options, M_, a_of(first_), b_of(first_), first_.expected);
    } else if (kind < 7) {
      Handle handle(options);
      Result C;
      masked_spgemm_symbolic(Exec(), handle, M_, a_of(first_), b_of(first_), C);
      for (int turn = 0; turn < 3; ++turn) {
        masked_spgemm_numeric(Exec(), handle, M_, a_of(input(turn)), b_of(input(turn)), C, semiring_);
        EXPECT_TRUE(same(unpack(C), input(turn).expected)) << "by a numeric call";
      }
    } else {
      Handle handle(options);
      const bool repeats = kind < 9;
      const Reals pattern = dice_.one_in(2) ? operands_.m : shuffled(operands_.m);
      for (int turn = 0; turn < (repeats ? 3 : 1); ++turn) {
        SCOPED_TRACE(repeats ? "into C, in call " + std::to_string(turn) + " of a handle" : "into C");
        expect_update(repeats ? &handle : nullptr, options, a_of(input(turn)), b_of(input(turn)), pattern, input(turn));
      }
    }
  }

  /// Once, or on a handle with other values and other rules in each call.
  template <class AOf, class BOf>
  void expect_best(const Options& options, const AOf& a_of, const BOf& b_of) const {
    Handle handle(options);
    const int turns = is_ordinary ? dice_.pick({1, 3}) : 1;
    for (int turn = 0; turn < turns; ++turn) {
      const Input& in = input(turn);
      const Best<Value> best = draw_best(dice_, in.expected);
      SCOPED_TRACE(describe(best) + (turns == 1 ? "" : ", in call " + std::to_string(turn) + " of a handle"));
      if constexpr (is_ordinary) {
        if (turns != 1 && dice_.one_in(2)) {
          const auto scored = best.scored_by(ByPlace());
          EXPECT_TRUE(same(unpack(masked_spgemm_top(handle, M_, a_of(in), b_of(in), scored)),
                           reference_best(in.expected, scored)))
              << "by a score";
          continue;
        }
        if (turns != 1) {
          EXPECT_TRUE(
              same(unpack(masked_spgemm_top(handle, M_, a_of(in), b_of(in), best)), reference_best(in.expected, best)));
          continue;
        }
      }
      EXPECT_TRUE(same(unpack(masked_spgemm_top(Exec(), M_, a_of(in), b_of(in), best, semiring_, options)),
                       reference_best(in.expected, best)));
    }
  }

  /// With a graph for the mask, and other values in each call.
  template <bool TurnsB>
  void expect_products_on_handle(const Options& options) const {
    Handle handle(options);
    if constexpr (is_plus_times) {
      for (int turn = 0; turn < 3; ++turn) {
        const Input& in = input(turn);
        const auto C = masked_spgemm(Exec(), handle, M_.graph, in.A, either<TurnsB>(in.B, in.Bt));
        EXPECT_TRUE(same(unpack(C), in.expected)) << "in call " << turn << " of a handle";
      }
    }
  }

  /// On a handle, the weights change from call to call.
  template <class AOf, class BOf>
  void expect_weighted(const Options& options, const AOf& a_of, const BOf& b_of) const {
    Handle handle(options);
    const std::size_t kind = dice_.below(5);
    for (int turn = 0; turn < (kind == 0 ? 2 : 1); ++turn) {
      SCOPED_TRACE("weighted, in call " + std::to_string(turn) + " of kind " + std::to_string(kind));
      const Input& in = input(turn);
      const Reals weights = with_values(operands_.m, [turn](double x) { return x + turn; });
      const auto M = weighted(operands_.is_one ? in.A : store(weights));
      const auto expected = updated(in.expected, meaning(weights), [](double c, const double* m) { return *m * c; });
      const Best<Value> best = draw_best(dice_, expected);
      if (kind > 2) return expect_sums(options, M, a_of(in), b_of(in), expected);
      const auto C = kind == 0   ? masked_spgemm(Exec(), handle, M, a_of(in), b_of(in))
                     : kind == 1 ? masked_spgemm(Exec(), M, a_of(in), b_of(in), options)
                                 : masked_spgemm_top(Exec(), M, a_of(in), b_of(in), best, options);
      EXPECT_TRUE(same(unpack(C), kind == 2 ? reference_best(expected, best) : expected));
    }
  }

  template <class Mask, class AOperand, class BOperand>
  void expect_sums(const Options& options, const Mask& M, const AOperand& A, const BOperand& B,
                   const Sparse<Value>& expected) const {
    constexpr std::int64_t most_summed_columns = 1 << 21;
    const std::size_t axis = dice_.below(expected.columns <= most_summed_columns ? 3 : 2);
    std::vector<Value> sums(axis == 0 ? 1 : axis == 1 ? expected.rows.size() : expected.columns, semiring_.zero());
    for (std::size_t i = 0; i < expected.rows.size(); ++i) {
      for (const auto& [j, value] : expected.rows[i]) {
        const std::size_t at = axis == 0 ? 0 : axis == 1 ? i : j;
        sums[at] = Ring::add(sums[at], value);
      }
    }
    if (axis == 0) {
      EXPECT_TRUE(masked_spgemm_reduce(Exec(), M, A, B, semiring_, options) == Value(sums[0])) << "by the sum of C";
      return;
    }
    const auto got = readable(axis == 1 ? masked_spgemm_reduce_rows(Exec(), M, A, B, semiring_, options)
                                        : masked_spgemm_reduce_columns(Exec(), M, A, B, semiring_, options));
    ASSERT_EQ(got.extent(0), sums.size());
    const std::size_t agreed = std::mismatch(sums.begin(), sums.end(), got.data()).first - sums.begin();
    EXPECT_EQ(agreed, sums.size()) << (axis == 1 ? "by the sums of the rows" : "by the sums of the columns");
  }

  Reals shuffled(Reals sparse) const {
    const auto one_in = dice_.pick<std::size_t>({1, 1, 50});
    for (auto& row : sparse.rows) {
      if (dice_.one_in(one_in)) dice_.shuffle(row);
    }
    return sparse;
  }

  /// The values of C before a call. Counts are positive, and some are past a limit.
  static Value old_value(double x) {
    if constexpr (std::is_same_v<Operand, Value>) {
      return Ring::make(x);
    } else {
      return static_cast<Value>(x + 3);
    }
  }

  template <class AOperand, class BOperand>
  void expect_update(Handle* handle, const Options& options, const AOperand& A, const BOperand& B, const Reals& pattern,
                     const Input& in) const {
    const Sparse<Value> before = with_values(pattern, old_value);
    const auto C = pack_as<Result>(before);
    // `update` gets null for an entry that no product reaches.
    const auto expect = [&](const auto& update) { EXPECT_TRUE(same(unpack(C), updated(before, in.expected, update))); };
    if constexpr (is_plus_times) {
      if (!dice_.one_in(3)) {
        const Value alpha = dice_.pick({Value(1), Value(1), Ring::make(-2), Value(0)});
        const Value beta = dice_.pick({Value(0), Value(0), Value(1), Ring::make(3)});
        const Value nan(std::numeric_limits<float>::quiet_NaN());
        if (beta == Value(0)) write_to(C.values, [&](Value* values) { std::fill_n(values, C.nnz(), nan); });
        handle != nullptr ? masked_spgemm_into(Exec(), *handle, alpha, A, B, beta, C)
                          : masked_spgemm_into(Exec(), alpha, A, B, beta, C, options);
        return expect(
            [&](const Value& c, const Value* sum) { return beta * c + (sum != nullptr ? alpha * *sum : Value(0)); });
      }
    }
    const Update update = dice_.pick({Update::Accumulate, Update::Overwrite});
    handle != nullptr ? masked_spgemm_into(Exec(), *handle, A, B, C, semiring_, update)
                      : masked_spgemm_into(Exec(), A, B, C, semiring_, update, options);
    expect([&](const Value& c, const Value* sum) -> Value {
      if (update == Update::Overwrite) return sum != nullptr ? *sum : semiring_.zero();
      return sum != nullptr ? Ring::add(c, *sum) : c;
    });
  }

  Semiring semiring_ = Ring().semiring;
  Dice& dice_;
  Structured operands_;
  bool complement_;
  bool is_scrambled_;
  bool has_repeats_;
  Input first_ = make_input(0);
  /// The same patterns with other values.
  mutable std::optional<Input> second_;
  Matrix M_;
};

/// C is one operand or both, as it stands or transposed, and its rows may be unsorted.
template <class Exec = Space, class Draw = Setting>
void check_c_as_operand(Dice& dice, Seen& seen) {
  Structured square;
  while (!square.is_one) square = structured_operands(dice, INT32_MAX);
  Reals now = square.a;
  const bool is_unsorted = dice.one_in(2);
  for (auto row = now.rows.begin(); is_unsorted && row != now.rows.end(); ++row) dice.shuffle(*row);
  const Reals other = with_values(square.a, [](double x) { return 1 - x; });
  using Matrix = Crs<double, int, std::size_t, Exec>;
  const auto X = pack_as<Matrix>(other);
  const auto C = pack_as<Matrix>(now);
  Workspace workspace;
  Draw setting(dice, seen, workspace, false);
  setting.options.inputs = is_unsorted ? Inputs::Check : Inputs::Trusted;
  Handle handle(setting.options);
  const bool repeats = dice.one_in(2);
  const std::size_t form = dice.below(4);
  SCOPED_TRACE(setting.describe() + ", C as an operand in form " + std::to_string(form));
  const auto call = [&](const auto& A, const auto& B, const Reals& a, const Reals& b) {
    repeats ? masked_spgemm_into(handle, 2, A, B, -1, C) : masked_spgemm_into(2, A, B, -1, C, setting.options);
    now = reference_into(2, a, b, -1, now);
    EXPECT_TRUE(same(unpack(C), now));
  };
  for (int turn = 0; turn < 2; ++turn) {
    if (form == 0) call(C, X, now, other);
    if (form == 1) call(X, C, other, now);
    if (form == 2) call(C, C, now, now);
    if (form == 3) call(transposed(C), C, transpose(now), now);
  }
  seen.insert("C as an operand");
}

}  // namespace mspgemm::test
