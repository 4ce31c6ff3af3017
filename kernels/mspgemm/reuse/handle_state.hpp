#pragma once

#include <mspgemm/execution/in_place.hpp>
#include <mspgemm/general/calls.hpp>
#include <mspgemm/general/on_path.hpp>
#include <mspgemm/reuse/replay.hpp>
#include <typeinfo>

namespace mspgemm::impl {

/// Tells whether a matrix has the pattern that it had before. The hash is taken only under `Inputs::Check`.
using Signature = std::array<std::uint64_t, 4>;

/// The signatures of some operands, with `hash(matrix)`. Those that have the same arrays are hashed once.
template <class Hash, class... Operands>
std::vector<Signature> sign(const Hash& hash, Inputs inputs, const Operands&... operands) {
  std::vector<Signature> signatures;
  std::vector<std::tuple<const void*, const void*, Signature>> identities;
  const auto add = [&](const auto& matrix, bool is_turned) {
    Signature own{static_cast<std::uint64_t>(matrix.numRows()), static_cast<std::uint64_t>(matrix.numCols()),
                  matrix.graph.entries.extent(0), is_turned};
    identities.emplace_back(matrix.graph.row_map.data(), matrix.graph.entries.data(), own);
    const std::size_t same = std::find(identities.begin(), identities.end(), identities.back()) - identities.begin();
    if (same == signatures.size() && inputs == Inputs::Check) own.back() += 2 * hash(matrix);
    signatures.push_back(same < signatures.size() ? signatures[same] : own);
  };
  (add(stored(operands), is_transposed<Operands>), ...);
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

template <class Space, class A, class C>
constexpr void assert_result() {
  static_assert(is_crs_matrix<C> && is_within_reach<Space, C>,
                "mspgemm: C must be a KokkosSparse::CrsMatrix in memory that the execution space can write");
  static_assert(std::is_same_v<typename C::ordinal_type, typename Stored<A>::non_const_ordinal_type> &&
                    std::is_same_v<typename C::size_type, typename Stored<A>::non_const_size_type>,
                "mspgemm: C must have the ordinal and offset types of A");
}

namespace MSPGEMM_IMPL_ISA {

template <class Space, class... Operands>
std::vector<Signature> signatures_of(const Space& space, const Options& options, const Operands&... operands) {
  const auto tuned = [&](const auto& on) {
    const Executor executor = make_executor(on, options.max_threads);
    const auto hash = [&](const auto& matrix) {
      return fingerprint(executor,
                         InputMatrix<IndicesFor<std::decay_t<decltype(matrix)>>>(executor, "", matrix).pattern());
    };
    return sign(hash, options.inputs, operands...);
  };
  const auto general = [&](const auto& on) {
    return sign([&](const auto& matrix) { return general::fingerprint(on, matrix); }, options.inputs, operands...);
  };
  return on_path<std::vector<Signature>>(space, options, tuned, general);
}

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
  assert_operands<Space, CMatrix, AOperand, BOperand>();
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

/// One product into C, on either path. `agree`, if set, is called just before C's first value changes.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void multiply_into(const Space& space, const AOperand& A, const BOperand& B, const CMatrix& C, const Semiring& semiring,
                   const Rule& rule, const Options& options, const std::function<void()>& agree = {}) {
  on_path<void>(
      space, options, [&](const auto& on) { update_once(on, A, B, C, semiring, rule, options, agree); },
      [&](const auto& on) { general::update(on, A, B, C, semiring, rule, options, agree); });
}

/// The same for patterns that are known to be those of the last call on `kept`. The general path keeps nothing.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void multiply_again(const Space& space, Repetition& kept, Workspace& workspace, const AOperand& A, const BOperand& B,
                    const CMatrix& C, const Semiring& semiring, const Rule& rule, Options options,
                    const std::function<void()>& agree = {}) {
  if (options.workspace == nullptr) options.workspace = &workspace;
  const auto tuned = [&](const auto& on) {
    CallResources call(make_executor(on, options.max_threads), options);
    update_kept(on, call, kept, A, B, C, semiring, rule, agree);
  };
  on_path<void>(space, options, tuned,
                [&](const auto& on) { general::update(on, A, B, C, semiring, rule, options, agree); });
}

/// A product into C on a handle, which the first call that succeeds prepares.
template <class Space, class AOperand, class BOperand, class CMatrix, class Semiring, class Rule>
void multiply_on_handle(const Space& space, HandleState& state, const AOperand& A, const BOperand& B, const CMatrix& C,
                        const Semiring& semiring, const Rule& rule, const Options& options) {
  auto signatures = signatures_of(space, options, A, B, C);
  if (!state.into.signatures.empty()) check_unchanged(state.into.signatures, signatures, "ABC", not_as_prepared);
  multiply_again(space, state.into, state.workspace, A, B, C, semiring, rule, options);
  state.into.signatures = std::move(signatures);
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
