#pragma once

#include <mspgemm/accumulators/bounds.hpp>
#include <mspgemm/memory/tuning.hpp>
#include <mspgemm/sparse/hub_rows.hpp>
#include <mspgemm/support/row_use.hpp>
#include <optional>

namespace mspgemm::impl {

/// All that a plan follows from, besides the patterns.
struct Request {
  Algorithm algorithm = Algorithm::Auto;
  bool complement = false;
  RowUse use = RowUse::Store;
  /// Whether the mask's rows may be out of order. Each task then sorts its own.
  bool has_unsorted_mask = false;
  /// Whether all rows must be taken in the order that they have; see `InputMatrices::prepare`.
  bool is_unsorted = false;
  /// Whether a handle may record the products, which it does only if no row is divided.
  bool may_record = false;
  /// Whether a test insists on one method, which must then not give way because of its price.
  bool is_forced = false;

  bool counting = false;
  bool saturating = false;
  bool speculative = false;
  bool is_or_and = false;
  /// The ordinary product of floats or doubles.
  bool has_real_vectors = false;
  std::size_t value_bytes = 0;
  /// 0 if the semiring does not read B's values.
  std::size_t b_value_bytes = 0;

  /// The vector width, and the window of bits, of the code that will run the plan.
  std::size_t lanes = 0;
  std::size_t window_bits = 0;
  Tuning tuning;
};

/// A heavy row whose entries of A are divided into parts. These are computed first, and then joined.
struct SplitRow {
  std::size_t row = 0;
  /// Its tasks in `Plan::parts`.
  Span parts;
};

/// The part of a plan that accumulators read.
template <class I>
struct AccumulatorPlan {
  Request request;
  Limits limits;
  /// One for each row.
  Array<Choice> choices;
  std::array<Report::Share, choice_count> shares{};
  /// The largest array that each worker can afford, if it can do without.
  std::size_t most_array_bytes = 0;
  /// Whether B is too large and scattered for the hardware to fetch its rows in time.
  bool prefetch = false;
  /// Whether B is larger than the last cache.
  bool is_b_in_memory = false;
  HubRows<I> hubs;
  /// What each choice that is in use has derived from the patterns; see `Cost::prepare`.
  std::array<Buffer, choice_count> tables;
  std::optional<Choice> strategy;
  /// Each row's products, kept only under a complemented mask.
  Array<typename I::Offset> row_products;
  std::vector<SplitRow> splits;

  bool uses(Choice choice) const { return shares[index_of(choice)].rows != 0; }
  template <class T>
  const T* table(Choice choice) const {
    return reinterpret_cast<const T*>(tables[index_of(choice)].data());
  }
  /// The length of an array that only one choice needs.
  std::size_t size_for(Choice choice, std::size_t size) const { return uses(choice) ? size : 0; }
};

}  // namespace mspgemm::impl
