#pragma once

#include <mspgemm/options.hpp>

/// The accumulators that `Auto` chooses among, as DO(enumerator, name). The enumerator is also the class in tuned/, and
/// with `Cost` after it the struct that prices it. Of two that cost the same, the earlier one is taken.
#define MSPGEMM_IMPL_CHOICES(DO) \
  DO(Registers, registers)       \
  DO(Dense, dense)               \
  DO(Filter, filter)             \
  DO(Search, search)             \
  DO(Sweep, sweep)               \
  DO(Hash, hash)                 \
  DO(Runs, runs)                 \
  DO(Stencil, stencil)           \
  DO(Compare, compare)           \
  DO(Rank, rank)                 \
  DO(Mirror, mirror)             \
  DO(Reach, reach)               \
  DO(Pull, pull)                 \
  DO(Dot, dot)

namespace mspgemm::impl {

/// How one row is computed: by one of the list; not at all; by the scheme that the options name; or from its parts.
enum class Choice : unsigned char { MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_ENUMERATOR) Skip, Named, Join };
inline constexpr std::array choice_names = {MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_NAME) "empty", "named", "join"};
inline constexpr std::size_t choice_count = choice_names.size();

constexpr std::size_t index_of(Choice choice) { return static_cast<std::size_t>(choice); }
/// The name that a report uses.
inline const char* name(Choice choice) { return choice_names.at(index_of(choice)); }

}  // namespace mspgemm::impl
