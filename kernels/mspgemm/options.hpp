#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <mspgemm/errors.hpp>
#include <mspgemm/path.hpp>
#include <stdexcept>
#include <string>

/// The named schemes, as DO(enumerator, name). The enumerator is also the scheme's class in accumulators/paper/.
/// A new one goes last, since the enumerators' values are public.
#define MSPGEMM_IMPL_SCHEMES(DO) \
  DO(Msa, msa)                   \
  DO(Hash, hash)                 \
  DO(Mca, mca)                   \
  DO(Heap, heap)                 \
  DO(HeapDot, heapdot)           \
  DO(Inner, inner)
#define MSPGEMM_IMPL_ENUMERATOR(ENUMERATOR, NAME) ENUMERATOR,
#define MSPGEMM_IMPL_NAME(ENUMERATOR, NAME) #NAME,

namespace mspgemm {

struct Report;
class Workspace;

/// `Auto` chooses row by row among the tuned accumulators. The others are the paper's schemes.
enum class Algorithm { Auto, MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_ENUMERATOR) };

/// Two phases count C's entries before they compute them; one phase allocates for an upper bound.
enum class Phases { Auto, One, Two };

/// Whether C may have entries where the mask has them, or where it has none.
enum class MaskMode { Keep, Complement };

/// `Trusted` promises valid operands whose rows are sorted and free of repeats.
enum class Inputs { Check, Trusted };

/// Whether a product into a matrix is added to its values, or replaces them.
enum class Update { Accumulate, Overwrite };

/// Where arrays go on a machine with high-bandwidth memory.
enum class Memory { Auto, Ddr, Hbm };

/// How to compute a product. Every default is safe.
struct Options {
  Algorithm algorithm = Algorithm::Auto;
  Phases phases = Phases::Auto;
  MaskMode mask = MaskMode::Keep;
  Inputs inputs = Inputs::Check;
  Memory memory = Memory::Auto;

  /// The paper's NInspect for `Heap`: mask entries examined before a push. `HeapDot` has no limit.
  int heap_inspect = 1;
  /// The share of `Hash`'s table that may fill, above 0 and at most 1.
  double hash_load_factor = 0.25;
  /// Bytes for the accumulators of all threads together. 0 derives it from the machine.
  std::size_t memory_budget = 0;
  /// The most threads of the execution space to use. 0 means all.
  int max_threads = 0;
  /// Threads that work as one team on a long mask row. 0 derives it from the machine.
  int team_size = 0;

  /// If set, holds the accumulators' memory between calls.
  Workspace* workspace = nullptr;
  /// If set, is overwritten with what ran.
  Report* report = nullptr;
  /// If set, any thread may make it true, and the call then soon throws `Stopped`, unless it has begun to write values
  /// into the caller's matrix.
  const std::atomic<bool>* stop = nullptr;

  Path path = Path::Auto;
  /// The calls that a handle will serve, or 0 if that is not known. It then prepares at once as much as they will
  /// repay.
  std::size_t expected_calls = 0;
  /// Has a product into C fill `Report::dropped`, which takes a further pass over the patterns.
  bool count_dropped = false;
};

/// The lower-case name that the command line uses, such as "heapdot".
const char* name(Algorithm algorithm);

namespace impl {
inline constexpr std::array algorithm_names = {"auto", MSPGEMM_IMPL_SCHEMES(MSPGEMM_IMPL_NAME)};
/// Kokkos's host back ends allow no larger team.
inline constexpr int largest_team = 64;

template <class Number>
void check_option(const char* option, Number value, bool is_valid, const char* rule) {
  if (is_valid) return;
  throw std::invalid_argument(std::string("Options::") + option + " is " + std::to_string(value) + ", but must " +
                              rule);
}

inline bool is_stopped(const Options& options) {
  return options.stop != nullptr && options.stop->load(std::memory_order_relaxed);
}

inline void throw_if_stopped(const Options& options) {
  if (is_stopped(options)) throw Stopped();
}

inline void require_plain_mask(const Options& options) {
  if (options.mask != MaskMode::Keep)
    throw std::invalid_argument("Options::mask is Complement, but a product into C is masked by the pattern of C");
}

/// Throws std::invalid_argument for an option that is out of range.
void check_options(const Options& options);

/// A handle's options, with the `max_threads`, `workspace`, `report`, `count_dropped` and `stop` that one call on it
/// sets. Throws std::invalid_argument if the call sets any other member to a value that the handle does not have.
Options with_call_options(Options kept, const Options& given);
}  // namespace impl

}  // namespace mspgemm
