#pragma once

// A sink takes a product one row at a time, on either path. It is a copyable, device-safe struct with
//
//   template <class Lanes, class Row> void take(const Lanes& lanes, const Row& row) const;
//
// It gets every row as a FinishedRow, or a long one in pieces, which come in order and one at a time. It writes only
// inside `lanes.each(size, step)` and `lanes.once(step)`, since on a device several lanes run it together.

#include <mspgemm/sparse/pattern.hpp>

namespace mspgemm::impl {

template <class Ordinal, class Value>
struct FinishedRow {
  std::size_t index;
  /// False for each piece after a row's first.
  bool begins;
  std::size_t size;
  const Ordinal* columns;
  const Value* values;
  /// The mask's entries that it was computed under. Only the general path gives them.
  Span mask;
};

}  // namespace mspgemm::impl
