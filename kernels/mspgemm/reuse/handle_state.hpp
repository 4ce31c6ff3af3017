#pragma once

#include <mspgemm/execution/in_place.hpp>
#include <mspgemm/reuse/replay.hpp>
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

/// The signatures of some operands. Those that have the same arrays are hashed once.
template <class... Operands>
std::vector<Signature> signatures_of(const Executor& executor, Inputs inputs, const Operands&... operands) {
  std::vector<Signature> signatures;
  std::vector<std::tuple<const void*, const void*, Signature>> identities;
  const auto sign = [&](const auto& operand) {
    const auto& graph = stored(operand).graph;
    identities.emplace_back(graph.row_map.data(), graph.entries.data(),
                            signature_of(executor, Inputs::Trusted, operand));
    const std::size_t same = std::find(identities.begin(), identities.end(), identities.back()) - identities.begin();
    signatures.push_back(same < signatures.size() ? signatures[same] : signature_of(executor, inputs, operand));
  };
  (sign(operands), ...);
  return signatures;
}

inline constexpr const char* not_as_prepared =
    "its pattern is not the one that this handle was prepared for; use a new handle";

/// Throws for the first operand that has changed. `names` has a letter for each.
inline void check_unchanged(const std::vector<Signature>& before, const std::vector<Signature>& now, const char* names,
                            const char* cause) {
  const std::size_t changed = std::mismatch(now.begin(), now.end(), before.begin()).first - now.begin();
  if (changed != now.size()) reject_operand(std::string(1, names[changed]).c_str(), cause);
}

/// What one kind of repeated call keeps.
struct Repetition {
  std::vector<Signature> signatures;
  /// A KeptProduct of this type, which also tells the semiring and the vector path that its plan is for.
  std::shared_ptr<void> product;
  const std::type_info* type = &typeid(void);
};

/// What a Handle keeps.
struct HandleState {
  /// The symbolic call gives the signatures of `numeric`.
  Repetition numeric;
  Repetition into;
  Workspace workspace;
};

template <class A, class C>
constexpr void assert_result() {
  static_assert(is_crs_matrix<C> && is_on_host<C>, "mspgemm: C must be a KokkosSparse::CrsMatrix in host memory");
  static_assert(std::is_same_v<typename C::ordinal_type, typename Stored<A>::non_const_ordinal_type> &&
                    std::is_same_v<typename C::size_type, typename Stored<A>::non_const_size_type>,
                "mspgemm: C must have the ordinal and offset types of A");
}

namespace MSPGEMM_IMPL_ISA {

/// All that follows from the patterns of a product into C. `Types` are those that it was planned for.
template <class I, class... Types>
struct KeptProduct {
  InputMatrices<I> inputs;
  Plan<I> plan{};
  ProductRecord record{};
};

/// A product into C whose patterns are those of the last one in `kept`, if there was one.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void update_kept(const Space& space, CallResources& call, Repetition& kept, const AOperand& A, const BOperand& B,
                 const CMatrix& C, const Semiring& semiring, const Rule& rule,
                 const std::function<void()>& agree = {}) {
  assert_operands<CMatrix, AOperand, BOperand>();
  using I = IndicesOf<CMatrix, AOperand, BOperand>;
  using Product = KeptProduct<I, Semiring, AOperand, BOperand, CMatrix>;
  const bool is_first = *kept.type != typeid(Product);
  if (is_first) {
    kept.type = &typeid(void);
    kept.product = nullptr;
  }
  const auto product = is_first ? std::make_shared<Product>(Product{{call.executor, C, A, B, MaskRole::Result}})
                                : std::static_pointer_cast<Product>(kept.product);
  InputMatrices<I>& inputs = product->inputs;
  is_first ? prepare<Semiring>(call, inputs) : inputs.point_at(C, A, B);

  const auto run = [&](const auto* a_values, const auto* b_values, const Destination<I>& destination) {
    const Patterns<I> given = inputs.patterns();
    Plan<I>& plan = product->plan;
    if (is_first) {
      plan = plan_in_place<Semiring>(call, inputs, a_values, b_values, true);
      product->record = record_products(call, given, plan);
    }
    const bool replays = !product->record.tasks.empty();
    if (replays) plan.transpose = {};
    if (!is_first && plan.transpose.values.bytes() != 0)
      plan.transpose = transpose(call.executor, given.b.exists() ? given.b : given.bt, {b_values, sizeof(*b_values)});
    const auto operands = make_operands(call, given, plan, semiring, a_values, b_values);
    if constexpr (!is_counting<Semiring>) {
      if (replays) return replay(call, product->record, plan, operands, b_values, destination);
    }
    run_in_place(space, call, plan, operands, destination);
  };
  update(call, inputs, A, B, C, semiring, rule, agree, run);
  kept.product = product;
  kept.type = &typeid(Product);
}

inline Options with_workspace(Options options, HandleState& state) {
  if (options.workspace == nullptr) options.workspace = &state.workspace;
  return options;
}

/// A product into C on a handle, which the first call that succeeds prepares.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void update_again(const Space& space, HandleState& state, const AOperand& A, const BOperand& B, const CMatrix& C,
                  const Semiring& semiring, const Rule& rule, const Options& options) {
  CallResources call(make_executor(space, options.max_threads), with_workspace(options, state));
  auto signatures = signatures_of(call.executor, options.inputs, A, B, C);
  if (!state.into.signatures.empty()) {
    check_unchanged(state.into.signatures, signatures, "ABC", not_as_prepared);
  }
  update_kept(space, call, state.into, A, B, C, semiring, rule);
  state.into.signatures = std::move(signatures);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
