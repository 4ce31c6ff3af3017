#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <mspgemm/execution/bounds.hpp>
#include <mspgemm/execution/tuning.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/sparse/pattern.hpp>

namespace mspgemm::impl {

/// How one row is computed. `Named` is the paper's scheme that the options name; the rest are `Auto`'s.
enum class Choice : std::uint8_t { Skip, Named, Registers, Dense, Filter, Search, Sweep, Hash, Pull, Join };
inline constexpr std::size_t choice_count = static_cast<std::size_t>(Choice::Join) + 1;

/// The name that a report uses.
inline const char* name(Choice choice) {
  constexpr std::array<const char*, choice_count> names = {"empty",  "named", "registers", "dense", "filter",
                                                           "search", "sweep", "hash",      "pull",  "join"};
  return names.at(static_cast<std::size_t>(choice));
}

/// The patterns of M .* (A·B). B is there by rows, by columns (`bt`), or both.
template <class I>
struct Patterns {
  Pattern<I> mask;
  Pattern<I> a;
  Pattern<I> b;
  Pattern<I> bt;

  std::size_t b_size() const { return b.exists() ? b.size : bt.size; }
};

/// All that planning needs to know besides the patterns.
struct Request {
  Algorithm algorithm = Algorithm::Auto;
  bool complement = false;
  /// Only the sum of C is wanted.
  bool reduce = false;

  bool counting = false;
  bool saturating = false;
  bool speculative = false;
  std::size_t value_bytes = 0;
  /// 0 if the semiring does not read B's values.
  std::size_t b_value_bytes = 0;

  /// The vector width, and the window of bits, of the code that will run the plan.
  std::size_t lanes = 0;
  std::size_t window_bits = 0;
  Tuning tuning;
};

/// A `Sieve` has one window of bits while its set fills less than this part of them, and else this many windows.
inline constexpr std::size_t coarse_sieve_sparsity = 24;
inline constexpr std::size_t sieve_windows = 4;

}  // namespace mspgemm::impl
