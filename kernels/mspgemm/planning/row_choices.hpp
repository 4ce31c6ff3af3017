#pragma once

#include <mspgemm/planning/row_pricer.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <mutex>

namespace mspgemm::impl {

/// The totals of some consecutive rows. Blocks are made of whole chunks, unless one is heavy.
struct Chunk {
  double cycles = 0;
  std::size_t bound = 0;
  /// Whether its rows were priced singly.
  bool is_by_rows = false;
};

struct RowLoad {
  float cycles;
  std::size_t bound;
  std::size_t products;
};
inline RowLoad load_of(const RowPrice& row) { return {row.cycles, row.bound, row.products}; }

struct Workload {
  std::size_t rows_per_chunk;
  std::vector<Chunk> chunks;
  /// Only for the rows that were priced singly.
  Array<RowLoad> each_row;
};

/// Chooses for some chunks of rows, and keeps what they add to the plan's totals.
template <class I>
class RowChooser {
 public:
  RowChooser(const RowPricer<I>& pricer, Plan<I>& plan) : pricer_(pricer), plan_(plan) {}

  [[gnu::always_inline]] Chunk choose(Span rows, RowLoad* loads) {
    Choice* const choices = plan_.choices.data();
    auto* const row_products = plan_.row_products.data();
    if (const auto together =
            plan_.request.complement ? pricer_.price_few_products(rows, row_products) : pricer_.price_together(rows)) {
      std::fill(choices + rows.begin, choices + rows.end, together->choice);
      count(*together);
      return {together->cycles, together->bound};
    }
    const std::size_t bound_before = bound_;
    float cycles = 0;
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      const RowPrice row = pricer_.price(i);
      choices[i] = row.choice;
      if (row_products != nullptr) row_products[i] = static_cast<typename I::Offset>(row.products);
      loads[i] = load_of(row);
      cycles += row.cycles;
      count(row);
    }
    return {cycles, bound_ - bound_before, true};
  }

  void add_totals() const {
    for (auto of : {&Limits::mask, &Limits::a, &Limits::row, &Limits::hashed}) raise(plan_.limits.*of, limits_.*of);
    for (std::size_t c = 0; c < choice_count; ++c) {
      raise(plan_.limits.products[c], limits_.products[c]);
      plan_.shares[c].rows += shares_[c].rows;
      plan_.shares[c].products += shares_[c].products;
      plan_.products += shares_[c].products;
    }
    plan_.bound += bound_;
  }

 private:
  static void raise(std::size_t& limit, std::size_t size) { limit = std::max(limit, size); }

  void count(const RowPrice& row) {
    shares_[index_of(row.choice)].rows += row.sizes.rows;
    shares_[index_of(row.choice)].products += row.products;
    bound_ += row.bound;
    raise(limits_.mask, row.sizes.longest_mask);
    raise(limits_.a, row.sizes.a);
    raise(limits_.row, row.bound);
    raise(limits_.products[index_of(row.choice)], row.products);
    if (!has_trait(row.choice, Hashes) && row.choice != Choice::Named) return;
    const std::size_t columns = pricer_.patterns().mask.columns;
    raise(limits_.hashed, most_hash_keys(plan_.request.complement, columns, row.sizes.longest_mask, row.products));
  }

  const RowPricer<I>& pricer_;
  Plan<I>& plan_;
  Limits limits_;
  std::array<Report::Share, choice_count> shares_{};
  std::size_t bound_ = 0;
};

/// Gives each row its accumulator, and the plan its limits and totals, in place of any that it had.
template <class I>
Workload choose_accumulators(const Executor& executor, const RowPricer<I>& pricer, Plan<I>& plan) {
  const std::size_t least_entries_per_range = std::max(16384 / executor.threads(), 2048);
  const Pattern<I>& a = pricer.patterns().a;
  plan.limits = {};
  plan.shares = {};
  plan.bound = plan.products = 0;
  plan.choices = {"mspgemm::plan::choices", a.rows};
  if (plan.request.complement) plan.row_products = {"mspgemm::plan::row_products", a.rows};
  const std::size_t each = pricer.rows_per_chunk();
  std::vector<Chunk> chunks(divide_up(a.rows, each));
  Array<RowLoad> loads("mspgemm::plan::row_loads", a.rows);
  const auto ranges = std::clamp<std::size_t>((a.rows + a.size) / least_entries_per_range, 1, 16 * executor.threads());
  std::mutex mutex;
  const auto choose = [&](std::size_t first, std::size_t last) {
    RowChooser<I> chooser(pricer, plan);
    for (std::size_t c = first; c < last; ++c)
      chunks[c] = chooser.choose({c * each, std::min((c + 1) * each, a.rows)}, loads.data());
    const std::lock_guard<std::mutex> lock(mutex);
    chooser.add_totals();
  };
  executor.for_ranges("mspgemm::plan::price_rows", chunks.size(), chunks.size() / ranges + 1, choose);
  plan.cycles = 0;
  for (const Chunk& chunk : chunks) plan.cycles += chunk.cycles;
  keep_bound("the rows that no accumulator takes", plan.cycles < Cost::never ? 0 : 1, 0);
  return {each, std::move(chunks), std::move(loads)};
}

}  // namespace mspgemm::impl
