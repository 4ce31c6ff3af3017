#pragma once

// How the tuned path hands rows to a destination: a task at a time, through a std::function, so that the accumulators
// are compiled once for all destinations.

#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {

/// The entries that a task gave, while they are still in its worker's cache.
template <class I, class Value>
struct FinishedTask {
  /// Its place in the order of the tasks.
  std::size_t index;
  std::size_t first_row;
  std::size_t rows;
  /// A piece of a row may follow that of the task before, and be followed by that of the next.
  bool begins_rows;
  bool ends_rows;

  std::size_t size;
  const typename I::Ordinal* columns;
  const Value* values;
  /// Where each row's entries end.
  const typename I::Offset* ends;
  /// Under `RowUse::Update`, the entries are the mask's from `first_place` on; or those at `places`, if its rows had to
  /// be sorted. A column is then only `unreached` or not, and is not given if the semiring has an exact zero.
  std::size_t first_place;
  const typename I::Offset* places;
};

/// Some rows that have just been computed, and that may be shortened in place.
template <class I, class Value>
struct FreshRows {
  Span rows;
  typename I::Ordinal* columns;
  Value* values;
  typename I::Offset* ends;
};

/// What a receiver may have to wait for: earlier tasks to end, or earlier tasks to be taken.
enum class Waits { Never, ForSizes, ForTurns };

template <class I, class Value>
struct Receiver {
  /// For Kokkos Tools.
  const char* label;
  Waits waits;
  /// Gets each task on the thread that ran it, as soon as it ends, and must not throw. If it returns false, because it
  /// waits for an earlier task, it gets the same one again later.
  std::function<bool(FinishedTask<I, Value> task)> take;
  /// If set, is called once when the pass can no longer fail. If it throws, nothing is taken.
  std::function<void()> begin{};
  /// Under `RowUse::Update`, if `take` would only copy each value to its place in this array. A worker may then write
  /// rows there itself, and hand over only the others.
  Value* overwritten = nullptr;
  /// Under `RowUse::Best`: gets each task once, before `take` does, with `trim_bytes` of its worker's scratch memory.
  /// It drops entries, sorts the others, and returns their number.
  std::function<std::size_t(FreshRows<I, Value> rows, std::byte* scratch)> trim{};
  std::size_t trim_bytes = 0;
};

/// One run over a list of a plan's tasks.
template <class I, class Value>
struct Pass {
  const Plan<I>& plan;
  const std::vector<Task>& tasks;
  const Receiver<I, Value>& receiver;
  /// Whether its rows go into the caller's matrix. The parts of split rows never do.
  bool in_place = plan.request.use == RowUse::Update;
};

}  // namespace mspgemm::impl
