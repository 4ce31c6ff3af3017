#pragma once

#include <mspgemm/execution/executor.hpp>
#include <mspgemm/execution/sample.hpp>
#include <mspgemm/simd/bits.hpp>

namespace mspgemm::impl {

/// The leading columns of B's long rows, as bits. Once a graph is sorted by degree, they hold most of the products.
template <class I>
struct HubRows {
  /// A multiple of `block_bits`; 0 if nothing is packed.
  std::size_t columns = 0;
  /// Where each row of B goes on as a list: at its start, unless it is packed.
  Array<typename I::Offset> tails;
  /// Which row of `bits` each row of B has. Row 0 is empty, and stands for all that are not packed.
  Array<std::uint32_t> slots;
  Array<BitmapWord> bits;

  std::size_t bytes() const { return tails.bytes() + slots.bytes() + bits.bytes(); }
};

struct HubWidth {
  std::size_t columns = 0;
  /// The estimated share of the cycles that remains.
  double remaining = 1;
};

/// The width that makes the sampled pairs cheapest, if packing pays at all.
template <class I>
HubWidth choose_hub_width(const Patterns<I>& patterns, const Sample& sample, const Request& request);

/// Packs nothing if the bits would take more than `budget` bytes.
template <class I>
HubRows<I> pack_hub_rows(const Executor& executor, const Pattern<I>& b, std::size_t columns, std::size_t budget);

}  // namespace mspgemm::impl
