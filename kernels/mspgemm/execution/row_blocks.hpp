#pragma once

#include <mspgemm/execution/row_pricer.hpp>
#include <vector>

namespace mspgemm::impl {

/// The totals of `chunk_rows` consecutive rows. Blocks are made of whole chunks, unless one is heavy.
struct Chunk {
  double cycles = 0;
  std::size_t bound = 0;
};
inline constexpr std::size_t chunk_rows = 32;

/// Cuts the rows into tasks of about equal work, and heavy rows into pieces.
template <class I>
void cut_row_blocks(const RowPricer<I>& pricer, const std::vector<Chunk>& chunks, Plan<I>& plan);

}  // namespace mspgemm::impl
