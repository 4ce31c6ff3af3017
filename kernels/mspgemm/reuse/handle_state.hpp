#pragma once

#include <any>
#include <mspgemm/options.hpp>
#include <mspgemm/reuse/signatures.hpp>
#include <mspgemm/workspace.hpp>

namespace mspgemm::impl {

/// Holds a std::shared_ptr to what a handle keeps, whose type follows from the call's.
using Kept = std::any;

/// Null unless that is a T. Anything else is then dropped.
template <class T>
std::shared_ptr<T> kept_as(Kept& kept) {
  if (const auto* const held = std::any_cast<std::shared_ptr<T>>(&kept)) return *held;
  kept.reset();
  return nullptr;
}

/// Stands in place of a handle, and keeps nothing. As a `Kept*` it is null.
using Afresh = std::nullptr_t;

template <class State>
[[gnu::noinline]] void keep(Kept* kept, const std::shared_ptr<State>& state) {
  if (kept != nullptr) *kept = state;
}

/// What is kept of this type, which is new if there was none.
template <class State>
std::shared_ptr<State> state_of(Kept* kept) {
  std::shared_ptr<State> state = kept != nullptr ? kept_as<State>(*kept) : nullptr;
  if (state == nullptr) state = std::make_shared<State>();
  keep(kept, state);
  return state;
}

/// What one step of a call keeps, if the `whole` is kept.
inline Kept* part_of(const Kept* whole, Kept& part) { return whole != nullptr ? &part : nullptr; }

/// What one kind of repeated call keeps.
struct Repetition {
  std::vector<Signature> signatures;
  /// Its type also tells the semiring and the vector path that its plans are for.
  Kept product;
};

struct HandleState {
  /// For the calls that take a mask, for those into C, and for the numeric call, whose signatures the symbolic gives.
  Repetition masked;
  Repetition into;
  Repetition numeric;
  /// For the calls of spgemm.hpp.
  Repetition unmasked;
  Repetition triple;
  Repetition triple_into;
  Workspace workspace;
};

}  // namespace mspgemm::impl

namespace mspgemm {

/// What calls on the same patterns keep from each other. It serves one call at a time, and must be destroyed before
/// Kokkos is finalised.
class Handle {
 public:
  Handle() = default;
  explicit Handle(const Options& options) : options_(options) {}

  const Options& options() const { return options_; }

 private:
  friend impl::HandleState& impl_state(Handle& handle) { return handle.state_; }
  Options options_;
  impl::HandleState state_;
};

}  // namespace mspgemm
