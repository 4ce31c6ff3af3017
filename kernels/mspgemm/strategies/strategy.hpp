#pragma once

// A strategy computes a whole product in place of `Auto`'s accumulators. Its cost derives from StrategyCost, and has
//
//   static bool takes(patterns, request);                       whether the sizes and the budget allow it
//   static bool pays(patterns, sample, conditions, cycles);     whether it beats accumulators that take those cycles
//
// The prices that it inherits from `Cost` are those of handing out its rows, and only balance the tasks. Its class is
// an accumulator, which gets every row that is not empty, and never a piece of one. That class also has
//
//   static constexpr bool serves;                               whether it is compiled for these operands
//   static auto begin(call, operands, held_bytes);              does what must precede the rows, and returns the
//                                                               operands, or a type derived from them, to build it from

#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/memory/call_resources.hpp>

namespace mspgemm::impl {

struct StrategyCost : Cost {
  /// Whether each task must be one chunk of `chunk_rows` rows.
  static constexpr bool takes_single_chunks = false;

  /// The last and dearest check. It gives the strategy's table, or nothing to decline the product after all.
  template <class I>
  static std::optional<Buffer> accept(const Executor& /*executor*/, const Patterns<I>& /*patterns*/,
                                      const Request& /*request*/) {
    return Buffer();
  }
};

}  // namespace mspgemm::impl
