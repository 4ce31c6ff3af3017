#pragma once

#include <atomic>
#include <mspgemm/accumulators/accumulator_plan.hpp>
#include <mspgemm/memory/call_resources.hpp>
#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <mspgemm/support/semiring_traits.hpp>

namespace mspgemm::impl {

/// What a worker draws: a block of whole rows, or a piece of one.
struct Task {
  Span rows;
  /// The most entries that it may give.
  std::size_t bound = 0;
  /// The rest describes a piece, which has only these columns of C and these entries of A.
  bool is_piece = false;
  Span columns{};
  Span a{};
  Choice choice = Choice::Skip;
  /// False for a piece that another of the same row follows, and for the parts that are yet to be joined.
  bool ends_rows = true;
};

/// Everything about a product that follows from the patterns: the accumulator for each row, the row blocks, and the
/// derived forms of B. It points into no operand, so a handle can keep it.
template <class I>
struct Plan : AccumulatorPlan<I> {
  /// B in the orientation that was not given, if any row needs it.
  Transpose<I> transpose;
  std::vector<Task> tasks;
  std::vector<Task> parts;
  std::size_t shared_rows = 0;

  /// Upper bounds on the entries of C, of one task, and of all `parts`.
  std::size_t bound = 0;
  std::size_t task_bound = 0;
  std::size_t parts_bound = 0;
  /// The most rows in one task.
  std::size_t task_rows = 1;
  /// The price of all rows.
  double cycles = 0;
  std::uint64_t products = 0;
  /// Whether those of rows that are alike were judged from one of them, here and in `shares` and `limits`.
  bool is_estimated = false;
  /// Whether each row takes nearly the same rows of B as the one before, as in a mesh.
  bool is_regular = false;
  /// The choices that need a row of the mask in order.
  ChoiceSet ordered = all_choices;
  /// An estimate of the share of the products that the mask has an entry for.
  float hit_share = 0;

  std::size_t derived_bytes() const {
    std::size_t bytes = transpose.bytes() + this->hubs.bytes();
    for (const Buffer& table : this->tables) bytes += table.bytes();
    return bytes;
  }

  /// `given`, with the orientation of B that this plan added.
  Patterns<I> complete(Patterns<I> given) const {
    (given.b.exists() ? given.bt : given.b) = transpose;
    return given;
  }
};

template <class I>
Plan<I> make_plan(const Executor& executor, const Patterns<I>& given, const void* b_values, const Request& request);

/// The entries to allocate for computing C in one phase; none if they should be counted first. It is a guess if it is
/// less than the plan's bound. Throws if C is sure to pass `most_entries`.
template <class I>
std::optional<std::size_t> room_for_one_phase(const Executor& executor, const Plan<I>& plan,
                                              const Patterns<I>& patterns, Phases wanted, std::size_t most_entries);

/// The same for at most `count` entries of each row. A threshold may leave far fewer.
template <class I>
std::optional<std::size_t> room_for_best(const Plan<I>& plan, const Patterns<I>& patterns, std::size_t count,
                                         bool has_threshold, Phases wanted, std::size_t most_entries,
                                         std::size_t entry_bytes);

/// Throws std::overflow_error if `entries` pass `most_entries`, and OutOfMemory if this process cannot hold them.
void check_result_size(std::size_t entries, bool is_exact, std::size_t most_entries, std::size_t entry_bytes);

/// Tells a call which arrays make up B, and fills the parts of its report that the plan knows.
template <class I>
void describe(const Plan<I>& plan, const Patterns<I>& given, const void* b_values, CallResources& call);

/// Whether the environment has MSPGEMM_AUDIT=1, as it has in all tests. It is no compiler flag, so that the tests run
/// the very code that users get.
bool audits_plans();

/// Measures every row again on its own, and ends the program unless the plan has room for it and computes it once.
/// `patterns` include the orientation of B that the plan added.
template <class I>
void audit(const Plan<I>& plan, const Patterns<I>& patterns);

/// `Auto` has none.
bool has_trait(Algorithm algorithm, Trait trait);

/// While it lives, `Auto` takes this choice wherever it can, or keeps to a set of them. That is how each one is tested,
/// and timed. `Choice::Skip` prefers none.
struct PreferredChoice : Scoped {
  static inline std::atomic<ChoiceSet> current{all_choices};
  explicit PreferredChoice(ChoiceSet choices) { current = choices; }
  explicit PreferredChoice(Choice choice) : PreferredChoice(choice == Choice::Skip ? all_choices : only(choice)) {}
  ~PreferredChoice() { current = all_choices; }
};

namespace MSPGEMM_IMPL_ISA {

template <class Semiring, class BValue, class AValue = BValue, class I>
Request make_request(const Options& options, const Patterns<I>& given, RowUse use) {
  Request request;
  request.algorithm = options.algorithm;
  request.complement = options.mask == MaskMode::Complement;
  request.use = use;
  request.is_forced = popcount(PreferredChoice::current.load()) == 1;
  request.counting = is_counting<Semiring>;
  request.saturating = saturates<Semiring>;
  request.speculative = is_speculative<Semiring>;
  request.is_or_and = is_or_and<Semiring>;
  request.has_real_vectors = multiplies_reals<Semiring, AValue, BValue>;
  request.value_bytes = sizeof(typename Semiring::value_type);
  request.b_value_bytes = std::is_same_v<BValue, NoValue> ? 0 : sizeof(BValue);
  request.lanes = Simd::width;
  request.window_bits = Simd::window_bits;
  const std::size_t entries = given.mask.size + given.a.size + given.b_size();
  request.tuning = tune(Topology::current(), options, entries * (sizeof(typename I::Ordinal) + request.b_value_bytes));
  return request;
}

}  // namespace MSPGEMM_IMPL_ISA
}  // namespace mspgemm::impl
