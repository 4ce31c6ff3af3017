#pragma once

// Operands with the structure that fast paths look for, and that uniform noise never has.

#include "support/seeds.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

/// The patterns of M .* (A·B), with whole values from -3 to 3.
struct Structured {
  Reals m, a, b;
  /// Whether all three are one matrix.
  bool is_one = false;
};

/// Rows in runs of one length and one shape, until about `entries` are used.
Reals rows_in_runs(Dice& dice, std::size_t rows, std::int64_t columns, std::size_t entries);

/// A symmetric pattern, with some of its diagonal, whose values are not symmetric. A flaw moves one entry.
Reals symmetric_rows(Dice& dice, std::size_t rows, std::size_t entries, bool is_flawed);

/// A stencil at random on a grid whose lines have this `width`. If that is not 0, one row in so many is slightly wrong.
Reals stencil_rows(Dice& dice, std::size_t rows, std::size_t width, std::size_t flawed_one_in);

Structured structured_operands(Dice& dice, std::int64_t most_columns);

}  // namespace mspgemm::test
