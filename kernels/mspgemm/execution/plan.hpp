#pragma once

#include <array>
#include <cstdint>
#include <mspgemm/execution/cost_model.hpp>
#include <mspgemm/execution/hub_rows.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <vector>

namespace mspgemm::impl {

/// What a worker draws: a block of whole rows, or a piece of one.
struct Task {
  Span rows;
  /// The most entries that it may give.
  std::size_t bound = 0;
  /// The rest describes a piece, which has only these columns of C and these entries of A.
  bool is_piece = false;
  Span columns{};
  Span a{};
  Choice choice = Choice::Skip;
  /// False for a piece that another of the same row follows.
  bool ends_rows = true;
};

/// A heavy row whose entries of A are divided into parts. These are computed first, and then joined.
struct SplitRow {
  std::size_t row = 0;
  /// Its tasks in `Plan::parts`.
  Span parts;
};

/// Everything about a product that follows from the patterns: the accumulator for each row, the row blocks, and the
/// derived forms of B. It points into no operand, so a handle can keep it.
template <class I>
struct Plan {
  Request request;

  /// B in the orientation that was not given, if any row needs it.
  Transpose<I> transpose;
  HubRows<I> hubs;
  /// Whether B is too large and scattered for the hardware to fetch its rows in time.
  bool prefetch = false;
  /// Whether each row takes nearly the same rows of B as the one before, as in a mesh. The hardware then predicts and
  /// fetches best on its own.
  bool is_regular = false;
  /// Whether each worker can afford a `Sieve`'s table over the columns, and over the inner dimension.
  bool has_column_table = false;
  bool has_inner_table = false;

  Array<Choice> choices;
  /// Each row's products, kept only under a complemented mask.
  Array<typename I::Offset> row_products;
  Limits limits;
  std::array<Report::Share, choice_count> shares{};

  std::vector<Task> tasks;
  std::vector<Task> parts;
  std::vector<SplitRow> splits;
  std::size_t shared_rows = 0;

  /// Upper bounds on the entries of C, of one task, and of all `parts`.
  std::size_t bound = 0;
  std::size_t task_bound = 0;
  std::size_t parts_bound = 0;
  std::uint64_t products = 0;

  bool uses(Choice choice) const { return shares[static_cast<std::size_t>(choice)].rows != 0; }
  std::size_t derived_bytes() const { return transpose.bytes() + hubs.bytes(); }

  /// `given`, with the orientation of B that this plan added.
  Patterns<I> complete(Patterns<I> given) const {
    (given.b.exists() ? given.bt : given.b) = transpose.pattern.view();
    return given;
  }
};

template <class I>
Plan<I> make_plan(const Executor& executor, const Patterns<I>& given, const void* b_values, const Request& request);

/// A lower bound on the entries of C under a complemented mask, from the longest row of B that each row takes in.
template <class I>
std::size_t fewest_complement_entries(const Executor& executor, const Patterns<I>& patterns);

/// Fills the parts of a report that the plan knows.
template <class I>
void describe(const Plan<I>& plan, const Patterns<I>& patterns, Report& report);

}  // namespace mspgemm::impl
