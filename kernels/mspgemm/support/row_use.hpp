#pragma once

namespace mspgemm::impl {

/// What a destination does with the rows of C. It is all that the checks, the planner and the accumulators know of it.
enum class RowUse {
  /// It keeps every entry. A method may then take memory of C's size too, which it must not for the others.
  Store,
  /// It reads every entry, and keeps less.
  Read,
  /// It keeps the best entries of each row. So it gets whole rows, in any order. Entries that `Operands::cutoff` would
  /// not keep may be missing.
  Best,
  /// It adds up each row. So it gets values without their columns, and one value may be the sum of several entries.
  Sum,
  /// It writes to the mask's own values, and gets a value for every mask entry. The mask's rows may be unsorted.
  Update
};

}  // namespace mspgemm::impl
