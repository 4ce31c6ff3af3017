#pragma once

#include <mspgemm/execution/pipeline.hpp>
#include <mspgemm/reuse/product_record.hpp>
#include <typeinfo>

namespace mspgemm::impl {

/// Tells whether a matrix has the pattern that it had before. The hash is taken only under `Inputs::Check`.
using Signature = std::array<std::uint64_t, 4>;

template <class Operand>
Signature signature_of(const Executor& executor, Inputs inputs, const Operand& operand) {
  const auto& matrix = stored(operand);
  const auto hash = [&] {
    return fingerprint(executor, InputMatrix<IndicesFor<Stored<Operand>>>(executor, "", matrix).pattern());
  };
  return {static_cast<std::uint64_t>(matrix.numRows()), static_cast<std::uint64_t>(matrix.numCols()),
          matrix.graph.entries.extent(0), 2 * (inputs == Inputs::Check ? hash() : 0) + is_transposed<Operand>};
}

/// What a Handle keeps.
struct HandleState {
  /// From the symbolic call: the signatures of M, A, B and C; whether A and B were valid and sorted as they stood; and
  /// the products that the mask allows.
  std::vector<Signature> signatures;
  bool is_canonical = false;
  std::vector<CountedRows> counted;
  /// From the last numeric call: its plan and record, and the type of its Operands, which also tells the vector path
  /// that the plan is for.
  std::shared_ptr<void> plan;
  ProductRecord record;
  const std::type_info* operands_type = &typeid(void);
  Workspace workspace;

  template <class... Matrices>
  void check_unchanged(const Executor& executor, Inputs inputs, const Matrices&... matrices) const {
    if (signatures.empty()) {
      throw std::invalid_argument("masked_spgemm_numeric needs a handle that has been through masked_spgemm_symbolic");
    }
    const std::array<Signature, 4> now = {signature_of(executor, inputs, matrices)...};
    const std::size_t changed = std::mismatch(now.begin(), now.end(), signatures.begin()).first - now.begin();
    if (changed == now.size()) return;
    reject_operand(std::array{"M", "A", "B", "C"}[changed],
                   "its pattern is not the one that masked_spgemm_symbolic saw; call that again");
  }
};

template <class A, class C>
constexpr void assert_result() {
  static_assert(is_crs_matrix<C> && is_on_host<C>, "mspgemm: C must be a KokkosSparse::CrsMatrix in host memory");
  static_assert(std::is_same_v<typename C::ordinal_type, typename A::non_const_ordinal_type> &&
                    std::is_same_v<typename C::size_type, typename A::non_const_size_type>,
                "mspgemm: C must have the ordinal and offset types of A");
}

template <class X, class Y>
bool shares_values(const X& x, const Y& y) {
  const auto begin = [](const auto& m) { return reinterpret_cast<std::uintptr_t>(m.values.data()); };
  const auto end = [&](const auto& m) { return begin(m) + range_of(m.values).bytes; };
  return begin(x) < end(y) && begin(y) < end(x);
}

namespace MSPGEMM_IMPL_ISA {

/// A numeric call is a product under a plain mask, which is C itself: so it has no complement, no output to size, and
/// skips every row and mask entry that gave nothing. `overlaps` says that C's values are also an operand's.
template <class Space, class I, class Semiring, class AValue, class BValue, class Value>
void refill(const Space& space, CallResources& call, HandleState& state, const Patterns<I>& given,
            const Semiring& semiring, const AValue* a_values, const BValue* b_values, Value* values, bool overlaps) {
  using Numeric = Operands<I, Semiring, AValue, BValue>;
  const bool is_first = *state.operands_type != typeid(Numeric);
  if (is_first) {
    state.operands_type = &typeid(void);
    state.record = {};
    const Request request = make_request<Semiring, BValue>(call.options, given, false);
    state.plan = std::make_shared<Plan<I>>(make_plan(call.executor, given, b_values, request));
  }
  Plan<I>& plan = *static_cast<Plan<I>*>(state.plan.get());
  if (!is_first && plan.transpose.values.bytes() != 0) {
    plan.transpose = transpose(call.executor, given.b.exists() ? given.b : given.bt, {b_values, sizeof(BValue)});
  }
  const Numeric operands = make_operands(call, given, plan, semiring, a_values, b_values);
  // Counting is quick already, and gains nothing from a record.
  if (is_first && !is_counting<Semiring>) state.record = record_products(call, given, plan, state.counted);
  state.operands_type = &typeid(Numeric);

  const Array<Value> aside("mspgemm::product::values", overlaps ? given.mask.size : 0);
  Value* const target = overlaps ? aside.data() : values;
  call.c_arrays = {{values, given.mask.size * sizeof(Value)}};
  if (state.record.bytes() != 0) {
    replay(call.executor, state.record, plan.tasks, operands, target);
    call.report.accumulators = {{"tape", {given.a.rows, plan.products}}};
    call.report.workers = static_cast<int>(std::min<std::size_t>(call.executor.threads(), plan.tasks.size()));
    call.report.team_size = 1;
    call.report.workspace_bytes = state.record.bytes() + plan.derived_bytes();
  } else {
    TaskSizes sizes(plan.tasks.size());
    const Pass<I> pass{
        "mspgemm::product::numeric", plan, plan.tasks, sizes, {nullptr, nullptr, target, given.mask.size}};
    Passes<Space, Numeric>::run(space, call, operands, pass);
  }
  std::copy(aside.begin(), aside.end(), values);
  call.report.phases = 1;
  call.finish(call.c_arrays);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
