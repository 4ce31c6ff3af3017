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

/// Stands in place of a handle, and keeps nothing.
struct Afresh {};

/// What a keeper has of this type, which is new if it had none.
template <class State>
std::shared_ptr<State> state_of(Kept& kept) {
  if (kept_as<State>(kept) == nullptr) kept = std::make_shared<State>();
  return kept_as<State>(kept);
}
template <class State>
std::shared_ptr<State> state_of(Afresh /*keeper*/) {
  return std::make_shared<State>();
}

/// The keeper for one step of a call, whose state has this `part` for it.
inline Kept& keeper_of(Kept& /*whole*/, Kept& part) { return part; }
inline Afresh keeper_of(Afresh whole, Kept& /*part*/) { return whole; }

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
