#pragma once

#include <cstdint>
#include <mspgemm/options.hpp>

/// The accumulators that `Auto` chooses among for each row, as DO(enumerator, name). The enumerator is also the class
/// in tuned/, and with `Cost` after it the struct that describes it. Of two that cost the same, the earlier is taken.
#define MSPGEMM_IMPL_ACCUMULATORS(DO) \
  DO(Registers, registers)            \
  DO(Dense, dense)                    \
  DO(Filter, filter)                  \
  DO(Search, search)                  \
  DO(Sweep, sweep)                    \
  DO(Hash, hash)                      \
  DO(Runs, runs)                      \
  DO(Stencil, stencil)                \
  DO(Compare, compare)                \
  DO(Rank, rank)                      \
  DO(Seek, seek)                      \
  DO(Pull, pull)                      \
  DO(Dot, dot)

/// The same for the methods in strategies/, which take a whole product or none of it.
#define MSPGEMM_IMPL_STRATEGIES(DO) \
  DO(Mirror, mirror)                \
  DO(Reach, reach)                  \
  DO(Bounds, bounds)                \
  DO(Scan, scan)

#define MSPGEMM_IMPL_CHOICES(DO) MSPGEMM_IMPL_ACCUMULATORS(DO) MSPGEMM_IMPL_STRATEGIES(DO)

namespace mspgemm::impl {

/// How one row is computed: by one of the lists; not at all; by the scheme that the options name; or from its parts.
enum class Choice : unsigned char { MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_ENUMERATOR) Skip, Named, Join };
inline constexpr std::array choice_names = {MSPGEMM_IMPL_CHOICES(MSPGEMM_IMPL_NAME) "empty", "named", "join"};
inline constexpr std::size_t choice_count = choice_names.size();

constexpr std::size_t index_of(Choice choice) { return static_cast<std::size_t>(choice); }
/// The name that a report uses.
inline const char* name(Choice choice) { return choice_names.at(index_of(choice)); }

/// A bit for each Choice.
using ChoiceSet = std::uint32_t;
inline constexpr ChoiceSet all_choices = ~ChoiceSet{0};
constexpr ChoiceSet only(Choice choice) { return ChoiceSet{1} << index_of(choice); }

/// What a method declares of itself: a named scheme in `NAME_traits`, and the others in their cost's `traits`.
enum Trait : unsigned {
  TakesPlainMask = 1U << 0U,
  TakesComplement = 1U << 1U,
  /// It reads B by columns.
  PullsColumns = 1U << 2U,
  /// A mask entry costs it about the shorter of its row of A and its column of B.
  TakesShorterSide = 1U << 3U,
  /// It evaluates products that the mask rejects.
  Speculates = 1U << 4U,
  /// It has `count(row, counts)`, for counting semirings, which lets it work beside packed hub columns.
  Counts = 1U << 5U,
  /// It holds indices and positions in 32-bit vector lanes.
  InLanes = 1U << 6U,
  /// It has an array as long as a row has products, so those must be counted and not estimated.
  ListsProducts = 1U << 7U,
  /// It has a hash table, for `Limits::hashed` keys.
  Hashes = 1U << 8U,
  /// The rows of the mask, of A and of B may be unsorted, if it is given no piece of one.
  TakesAnyOrder = 1U << 9U,
  /// It takes only symmetric patterns, so B by columns serves it as B by rows does.
  NeedsSymmetry = 1U << 10U,
  /// For a named scheme: it has an array over the columns, so empty ones must be dropped where there are very many.
  IndexesColumns = 1U << 11U,
  /// For a named scheme: it passes over the mask row once for each entry of A, or the other way round.
  MergesMask = 1U << 12U
};

}  // namespace mspgemm::impl
