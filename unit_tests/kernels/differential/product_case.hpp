#pragma once

// One seeded case: structured operands, and several calls on them under settings of their own.

#include <mspgemm/masked_spgemm.hpp>

#include "kernels/differential/structures.hpp"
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

/// `Ring` has the library's `semiring`, and for the reference its own `make(double)`, `add` and `multiply`.
template <class Ring, class Ordinal = int, class Offset = std::size_t>
class ProductCase {
 public:
  static void run(Dice& dice, Seen& seen) {
    const std::int64_t most_columns = sizeof(Ordinal) == 4 ? INT32_MAX : std::int64_t{1} << 42U;
    const ProductCase self(dice, structured_operands(dice, most_columns));
    Workspace workspace;
    for (int call = 0; call < 8 && !testing::Test::HasFailure(); ++call) {
      Setting setting(dice, seen, workspace, self.may_merge());
      setting.options.mask = self.complement_ ? MaskMode::Complement : MaskMode::Keep;
      setting.options.inputs = self.is_scrambled_ || dice.one_in(2) ? Inputs::Check : Inputs::Trusted;
      const bool by_columns = self.first_.Bt.numCols() != 0 && dice.one_in(3);
      SCOPED_TRACE(setting.describe() + (by_columns ? ", B transposed" : "") +
                   (self.complement_ ? ", complemented" : ""));
      by_columns ? self.call(setting.options, [](const Input& in) { return transposed(in.Bt); })
                 : self.call(setting.options, [](const Input& in) { return in.B; });
    }
  }

 private:
  using Semiring = std::decay_t<decltype(Ring().semiring)>;
  using Value = typename Semiring::value_type;
  using Operand = decltype(Ring::make(0.0));
  using Matrix = Crs<Operand, Ordinal, Offset>;

  struct Input {
    Matrix A, B, Bt;
    Sparse<Value> expected;
  };

  ProductCase(Dice& dice, Structured operands)
      : dice_(dice), operands_(std::move(operands)), complement_(dice.one_in(3)), is_scrambled_(dice.one_in(5)) {
    M_ = operands_.is_one ? first_.A : store(with_values(operands_.m, Ring::make));
  }

  /// Where a scrambled matrix stores an entry twice.
  bool is_repeated(std::size_t i, std::int64_t j) const { return is_scrambled_ && (i + j) % 7 == 0; }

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
    return {A, operands_.is_one ? A : store(b), b.columns <= most_transposed ? store(transpose(b)) : Matrix(),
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

  template <class BOf>
  void call(const Options& options, const BOf& b_of) const {
    const Semiring semiring = Ring().semiring;
    const std::size_t kind = dice_.below(5);
    if (kind < 2) {
      EXPECT_TRUE(same(unpack(masked_spgemm(Space(), M_, first_.A, b_of(first_), semiring, options)), first_.expected));
    } else if (kind < 4) {
      Value total = semiring.zero();
      for (const auto& row : first_.expected.rows) {
        for (const auto& entry : row) total = Ring::add(total, entry.second);
      }
      EXPECT_EQ(masked_spgemm_reduce(Space(), M_, first_.A, b_of(first_), semiring, options), total);
    } else {
      if (!second_) second_ = make_input(1);
      Handle handle(options);
      Crs<Value, Ordinal, Offset> C;
      masked_spgemm_symbolic(Space(), handle, M_, first_.A, b_of(first_), C);
      for (const Input* in : {&first_, &std::as_const(*second_), &first_}) {
        masked_spgemm_numeric(Space(), handle, M_, in->A, b_of(*in), C, semiring);
        EXPECT_TRUE(same(unpack(C), in->expected)) << "by a numeric call";
      }
    }
  }

  Dice& dice_;
  Structured operands_;
  bool complement_;
  bool is_scrambled_;
  Input first_ = make_input(0);
  /// The same patterns with other values.
  mutable std::optional<Input> second_;
  Matrix M_;
};

}  // namespace mspgemm::test
