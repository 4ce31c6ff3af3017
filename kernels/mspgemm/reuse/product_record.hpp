#pragma once

#include <mspgemm/planning/plan.hpp>

namespace mspgemm::impl {

/// The products that a mask allows, recorded once so that later calls do nothing else.
///
/// Rows are recorded in blocks. A block's entries of C are sorted by their number of products, so that `abreast` of
/// them can be summed side by side in registers, in loops that all have one length. Its code is a list of bands, and
/// then the steps that they take. A band is the products of each entry, the number of entries, and the place of each in
/// the block. A step is an entry of A and one of B, both counted from the block's first, so that like blocks can share
/// their code.
struct ProductRecord {
  using Word = std::uint32_t;
  static constexpr std::size_t abreast = 4;
  /// A step is one word, with A's entry in so many low bits. In a wide block it is two words.
  static constexpr unsigned a_bits = 11;
  /// A replay may read so many words past the last step.
  static constexpr std::size_t lookahead = 96;

  struct Block {
    Span a;
    Span b;
    Span c;
    /// Its words. The steps begin at `steps`.
    Span code;
    std::size_t steps = 0;
    bool is_wide = false;
    /// Whether some entry has no product, and whether its entries of B lie too far apart for the cache.
    bool has_gaps = false;
    bool is_scattered = false;
  };

  Array<Word> words;
  /// The blocks of each of the plan's tasks, in the order in which the tasks should begin.
  std::vector<std::vector<Block>> tasks;
  /// The most entries of C in a block.
  std::size_t longest = 0;
  /// Its own, and those of what the plan still holds.
  std::size_t bytes = 0;

  bool exists() const { return !tasks.empty(); }
};

/// The call on a handle, counted from 1, that should make the record; 0 if none should. `expected_calls` is the option.
template <class I>
std::size_t call_to_record(const Patterns<I>& given, const Plan<I>& plan, std::size_t expected_calls);

/// Records from B as it is given, by rows or by columns. There is no record if it would not fit the budget.
template <class I>
ProductRecord record_products(CallResources& call, const Patterns<I>& given, const Plan<I>& plan);

}  // namespace mspgemm::impl
