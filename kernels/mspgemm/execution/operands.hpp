#pragma once

#include <mspgemm/accumulators/problem.hpp>
#include <mspgemm/execution/context.hpp>
#include <mspgemm/execution/kokkos_shims.hpp>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/operand.hpp>
#include <mspgemm/transposed.hpp>

namespace mspgemm::impl {

template <class BOperand>
using Stored = std::decay_t<decltype(stored(std::declval<const BOperand&>()))>;

template <class A, class BOperand>
using DefaultSemiring =
    PlusTimes<std::common_type_t<typename A::non_const_value_type, typename Stored<BOperand>::non_const_value_type>>;

template <class Mask, class A, class BOperand>
constexpr void assert_operands() {
  static_assert(is_crs_matrix<Mask>, "mspgemm: the mask M must be a KokkosSparse::CrsMatrix");
  static_assert(is_crs_matrix<A>, "mspgemm: A must be a KokkosSparse::CrsMatrix");
  static_assert(is_crs_matrix<Stored<BOperand>>,
                "mspgemm: B must be a KokkosSparse::CrsMatrix, or transposed() of one");
  static_assert(is_on_host<Mask> && is_on_host<A> && is_on_host<Stored<BOperand>>,
                "mspgemm: M, A and B must be in memory that the host can read");
  static_assert(sizeof(typename A::ordinal_type) >= 4,
                "mspgemm: the ordinal type of A, which C shares, must have 32 or 64 bits");
}

template <class BOperand>
Shape shape_of(const BOperand& operand) {
  const Shape shape{stored(operand).numRows(), stored(operand).numCols()};
  return is_transposed<BOperand> ? Shape{shape.columns, shape.rows} : shape;
}

/// The patterns of a call's three operands, brought to the form that a plan expects.
template <class I>
class Operands {
 public:
  template <class Mask, class A, class BOperand>
  Operands(const Executor& executor, const Mask& M, const A& a_matrix, const BOperand& B)
      : mask((check_shapes(shape_of(M), shape_of(a_matrix), shape_of(B)), executor), "M", M),
        a(executor, "A", a_matrix),
        b(executor, "B", stored(B)),
        is_b_transposed_(is_transposed<BOperand>) {}

  Operand<I> mask;
  Operand<I> a;
  Operand<I> b;

  void check(const Executor& executor, bool reads_a_values, bool reads_b_values) {
    a.check(executor, reads_a_values);
    if (!b.is_covered_by(a)) b.check(executor, reads_b_values);
    if (!mask.is_covered_by(a) && !mask.is_covered_by(b)) mask.check(executor, false);
  }

  /// Drops the unused columns where there are so many that an array over them would dwarf the entries.
  void compress(const Executor& executor, Algorithm algorithm) {
    // The columns of a transposed B are the inner dimension, which every algorithm may index.
    if (!is_b_transposed_ && algorithm != Algorithm::Msa && algorithm != Algorithm::Inner) return;
    Operand<I>& other = is_b_transposed_ ? a : mask;
    constexpr std::size_t always_affordable = 65536;
    if (b.pattern().columns <= 8 * (b.pattern().size + other.pattern().size) + always_affordable) return;
    auto columns = used_columns(executor, b.pattern(), other.pattern());
    b.renumber(executor, columns);
    other.renumber(executor, columns);
    if (!is_b_transposed_) columns_ = std::move(columns);
  }

  /// Gives entries of C the columns that they had before `compress`.
  void restore_columns(const Executor& executor, typename I::Ordinal* entries, std::size_t size) const {
    if (columns_.size() == 0) return;
    executor.for_ranges("mspgemm::operand::restore", size, light_grain, [&](std::size_t begin, std::size_t end) {
      for (std::size_t p = begin; p < end; ++p) entries[p] = columns_[entries[p]];
    });
  }

  Patterns<I> patterns() const {
    Patterns<I> patterns{mask.pattern(), a.pattern(), {}, {}};
    (is_b_transposed_ ? patterns.bt : patterns.b) = b.pattern();
    return patterns;
  }

 private:
  bool is_b_transposed_;
  Array<typename I::Ordinal> columns_;
};

namespace MSPGEMM_IMPL_ISA {

template <class Semiring, class BValue, class I>
Request make_request(const Options& options, const Patterns<I>& given, bool reduce) {
  Request request;
  request.algorithm = options.algorithm;
  request.complement = options.mask == MaskMode::Complement;
  request.reduce = reduce;
  request.counting = is_counting<Semiring>;
  request.saturating = saturates<Semiring>;
  request.speculative = is_speculative<Semiring>;
  request.value_bytes = sizeof(typename Semiring::value_type);
  request.b_value_bytes = std::is_same_v<BValue, NoValue> ? 0 : sizeof(BValue);
  request.lanes = Simd::width;
  request.window_bits = Simd::window_bits;
  const std::size_t entries = given.mask.size + given.a.size + given.b_size();
  request.tuning = tune(Topology::current(), options, entries * (sizeof(typename I::Ordinal) + request.b_value_bytes));
  return request;
}

/// Joins operands and their plan, and tells the context which arrays make up B.
template <class I, class Semiring, class AValue, class BValue>
Problem<I, Semiring, AValue, BValue> make_problem(Context& context, const Patterns<I>& given, const Plan<I>& plan,
                                                  const Semiring& semiring, const AValue* a_values,
                                                  const BValue* b_values) {
  const Options& options = context.options();
  const Patterns<I> patterns = plan.complete(given);
  const auto* const derived_values = reinterpret_cast<const BValue*>(plan.transpose.values.data());
  const bool by_rows = given.b.exists();

  context.add_b({plan.hubs.bits.data(), plan.hubs.bits.bytes()});
  for (const Pattern<I>& b : {patterns.b, patterns.bt}) {
    if (!b.exists()) continue;
    context.add_b({b.row_map, (b.rows + 1) * sizeof(*b.row_map)});
    context.add_b({b.entries, b.size * sizeof(*b.entries)});
  }
  context.add_b({derived_values, plan.transpose.values.bytes()});
  context.add_b({b_values, given.b_size() * plan.request.b_value_bytes});
  if (context.wants_report()) describe(plan, patterns, context.report());
  context.report().simd = Simd::name;

  const std::size_t inspect =
      options.algorithm == Algorithm::HeapDot ? std::numeric_limits<std::size_t>::max() : options.heap_inspect;
  return {{patterns, &plan, plan.limits, plan.request.complement, plan.prefetch, inspect, options.hash_load_factor,
           plan.hubs.columns != 0 ? plan.hubs.tails.data() : patterns.b.row_map, plan.row_products.data()},
          semiring,
          a_values,
          by_rows ? b_values : derived_values,
          by_rows ? derived_values : b_values};
}

/// Checks the operands if the options ask for it, and calls `run(a_values, b_values)` with the values to multiply.
template <class I, class Semiring, class ASource, class BSource, class Run>
auto with_values(Context& context, Operands<I>& operands, const Semiring& semiring, const ASource* a_source,
                 const BSource* b_source, const Run& run) {
  using Value = typename Semiring::value_type;
  using AValue = std::conditional_t<reads_a<Semiring>, ASource, NoValue>;
  using BValue = std::conditional_t<reads_b<Semiring>, BSource, NoValue>;
  static_assert(multiplies<Semiring, AValue, BValue>, "mspgemm: semiring.multiply must take a value of A and one of B");
  static_assert(std::is_trivially_destructible_v<Value> && std::is_trivially_destructible_v<BValue>,
                "mspgemm: values are copied as bytes, so they must own nothing");
  const Executor& executor = context.executor();
  if (context.options().inputs == Inputs::Check) operands.check(executor, reads_a<Semiring>, reads_b<Semiring>);
  operands.compress(executor, context.options().algorithm);

  const auto run_on = [&](auto a_copy, auto b_copy) {
    return run(operands.a.values(executor, a_source, semiring, a_copy),
               operands.b.values(executor, b_source, semiring, b_copy));
  };
  // Repeated entries are added in the semiring's type, where the operand's own might overflow or round.
  using AWide = std::conditional_t<reads_a<Semiring> && std::is_convertible_v<AValue, Value>, Value, AValue>;
  using BWide = std::conditional_t<reads_b<Semiring> && std::is_convertible_v<BValue, Value>, Value, BValue>;
  if constexpr (multiplies<Semiring, AWide, BWide>) {
    if (operands.a.had_repeats() || operands.b.had_repeats()) return run_on(Array<AWide>(), Array<BWide>());
  }
  return run_on(Array<AValue>(), Array<BValue>());
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
