#pragma once

#include <array>
#include <memory>
#include <mspgemm/execution/phases.hpp>
#include <mspgemm/execution/tape.hpp>
#include <optional>
#include <typeindex>

namespace mspgemm::impl {

/// Tells whether a matrix has the pattern that it had before. The hash is taken only under `Inputs::Check`.
using Signature = std::array<std::uint64_t, 4>;

struct HandleState {
  /// Of M, A, B and C at the symbolic call.
  std::optional<std::array<Signature, 4>> signatures;
  bool is_b_transposed = false;
  /// Whether A and B were valid and sorted as they stood.
  bool is_canonical = false;
  /// The last numeric call's plan and tape, and the type of its Problem, which also tells the vector path that the
  /// plan is for.
  std::shared_ptr<void> plan;
  std::optional<Tape> tape;
  std::type_index problem_type = typeid(void);
  Workspace workspace;
};

namespace MSPGEMM_IMPL_ISA {

/// The symbolic and numeric calls. A numeric call is a product under a plain mask, which is C itself: so it has no
/// complement, no output to size, and skips every row and mask entry that gave nothing.
struct Reuse {
  template <class Space, class Mask, class A, class BOperand, class C>
  static void symbolic(const Space& space, const Options& given, HandleState& state, const Mask& M, const A& a,
                       const BOperand& B, C& c) {
    assert_result<A, C>();
    const ProfilingRegion region("mspgemm::masked_spgemm_symbolic");
    using Result = MatrixLike<A, typename C::value_type>;
    bool is_canonical = false;
    const auto finish = [&](Context& context, const auto& operands, const auto& problem) {
      is_canonical = !operands.a.was_sorted() && !operands.b.was_sorted();
      return build<Result, false>(space, context, operands, problem);
    };
    auto parts = plan_and_run(space, M, a, B, PatternSemiring{}, given, false, finish);
    parts.allocate_values(parts.entries.extent(0));
    const Executor executor = make_executor(space, given.max_threads);
    executor.for_ranges("mspgemm::product::zero_values", parts.values.extent(0), 4 * light_grain,
                        [&](std::size_t begin, std::size_t end) {
                          std::fill(parts.values.data() + begin, parts.values.data() + end, typename C::value_type());
                        });
    const Result result = parts.assemble(M.numCols());

    HandleState fresh;
    fresh.signatures = sign(executor, given, M, a, stored(B), result);
    fresh.is_b_transposed = is_transposed<BOperand>;
    fresh.is_canonical = is_canonical;
    c = result;
    state = std::move(fresh);
  }

  template <class Space, class Mask, class A, class BOperand, class C, class Semiring>
  static void numeric(const Space& space, const Options& given, HandleState& state, const Mask& M, const A& a,
                      const BOperand& B, const C& c, const Semiring& semiring) {
    assert_operands<Mask, A, BOperand>();
    assert_result<A, C>();
    static_assert(std::is_same_v<typename C::value_type, typename Semiring::value_type>,
                  "mspgemm: C must hold the semiring's value_type");
    const ProfilingRegion region("mspgemm::masked_spgemm_numeric");
    Options options = given;
    options.mask = MaskMode::Keep;
    if (options.workspace == nullptr) options.workspace = &state.workspace;
    if (state.is_canonical) options.inputs = Inputs::Trusted;
    Context context(make_executor(space, options.max_threads), options);
    check_unchanged(state, is_transposed<BOperand>, sign(context.executor(), given, M, a, stored(B), c));
    if (c.values.extent(0) < c.graph.entries.extent(0) ||
        (reads_a<Semiring> && a.values.extent(0) < a.graph.entries.extent(0)) ||
        (reads_b<Semiring> && stored(B).values.extent(0) < stored(B).graph.entries.extent(0))) {
      throw std::invalid_argument("masked_spgemm_numeric: A, B or C has fewer values than entries");
    }

    using I = IndicesFor<A, Mask, Stored<BOperand>>;
    Operands<I> operands(context.executor(), c, a, B);
    const bool overlaps = shares_values(c, a) || shares_values(c, stored(B));
    with_values(context, operands, semiring, a.values.data(), stored(B).values.data(),
                [&](const auto* a_values, const auto* b_values) {
                  refill(space, context, state, operands.patterns(), semiring, a_values, b_values, c.values.data(),
                         overlaps);
                });
  }

 private:
  template <class A, class C>
  static constexpr void assert_result() {
    static_assert(is_crs_matrix<C> && is_on_host<C>, "mspgemm: C must be a KokkosSparse::CrsMatrix in host memory");
    static_assert(std::is_same_v<typename C::ordinal_type, typename A::non_const_ordinal_type> &&
                      std::is_same_v<typename C::size_type, typename A::non_const_size_type>,
                  "mspgemm: C must have the ordinal and offset types of A");
  }

  template <class... Matrices>
  static std::array<Signature, 4> sign(const Executor& executor, const Options& options, const Matrices&... matrices) {
    const auto signature = [&](const auto& matrix) {
      Signature result{static_cast<std::uint64_t>(matrix.numRows()), static_cast<std::uint64_t>(matrix.numCols()),
                       matrix.graph.entries.extent(0), 0};
      if (options.inputs == Inputs::Check) {
        const Operand<IndicesFor<std::decay_t<decltype(matrix)>>> operand(executor, "", matrix);
        result.back() = fingerprint(executor, operand.pattern());
      }
      return result;
    };
    return {signature(matrices)...};
  }

  static void check_unchanged(const HandleState& state, bool is_b_transposed, const std::array<Signature, 4>& now) {
    if (!state.signatures) {
      throw std::invalid_argument("masked_spgemm_numeric needs a handle that has been through masked_spgemm_symbolic");
    }
    const std::array<const char*, 4> names = {"M", "A", "B", "C"};
    for (std::size_t o = 0; o < now.size(); ++o) {
      if (now[o] != (*state.signatures)[o] || (o == 2 && is_b_transposed != state.is_b_transposed)) {
        reject_operand(names[o], "its pattern is not the one that masked_spgemm_symbolic saw; call that again");
      }
    }
  }

  template <class X, class Y>
  static bool shares_values(const X& x, const Y& y) {
    const auto begin = [](const auto& m) { return reinterpret_cast<std::uintptr_t>(m.values.data()); };
    const auto end = [&](const auto& m) { return begin(m) + range_of(m.values).bytes; };
    return begin(x) < end(y) && begin(y) < end(x);
  }

  template <class Space, class I, class Semiring, class AValue, class BValue, class Value>
  static void refill(const Space& space, Context& context, HandleState& state, const Patterns<I>& given,
                     const Semiring& semiring, const AValue* a_values, const BValue* b_values, Value* values,
                     bool overlaps) {
    using Numeric = Problem<I, Semiring, AValue, BValue>;
    const Executor& executor = context.executor();
    const bool is_first = state.problem_type != typeid(Numeric);
    if (is_first) {
      state.problem_type = typeid(void);
      state.tape.reset();
      state.plan = std::make_shared<Plan<I>>(
          make_plan(executor, given, b_values, make_request<Semiring, BValue>(context.options(), given, false)));
    }
    Plan<I>& plan = *static_cast<Plan<I>*>(state.plan.get());
    if (!is_first && plan.transpose.values.bytes() != 0) {
      plan.transpose = transpose(executor, given.b.exists() ? given.b : given.bt, {b_values, sizeof(BValue)});
    }
    const Numeric problem = make_problem(context, given, plan, semiring, a_values, b_values);
    TaskSizes sizes(plan.tasks.size());
    // Counting is quick already, and gains nothing from a tape.
    if (is_first && !is_counting<Semiring> && can_record(given, plan)) {
      const Array<std::uint32_t> counts("mspgemm::tape::counts", plan.tasks.size());
      Passes<Space, typename Numeric::Symbolic>::run(space, context, problem.symbolic(),
                                                     {"mspgemm::product::count", plan.tasks, sizes, {}, counts.data()});
      state.tape = record(context, given, plan, counts);
    }
    state.problem_type = typeid(Numeric);

    const Array<Value> aside("mspgemm::product::values", overlaps ? given.mask.size : 0);
    Value* const target = overlaps ? aside.data() : values;
    const Context::Range range{values, given.mask.size * sizeof(Value)};
    context.add_c(range);
    Report& report = context.report();
    if (state.tape) {
      replay(executor, *state.tape, problem, target);
      report.accumulators = {{"tape", {given.a.rows, plan.products}}};
      report.workers = static_cast<int>(std::min<std::size_t>(executor.threads(), plan.tasks.size()));
      report.team_size = 1;
      report.workspace_bytes = state.tape->bytes() + plan.derived_bytes();
    } else {
      Passes<Space, Numeric>::run(
          space, context, problem,
          {"mspgemm::product::numeric", plan.tasks, sizes, {nullptr, nullptr, target, given.mask.size}});
    }
    std::copy(aside.begin(), aside.end(), values);
    report.phases = 1;
    context.finish({range});
  }
};

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
