#pragma once

#include <mspgemm/planning/row_choices.hpp>

namespace mspgemm::impl {

/// Cuts the rows into tasks of about equal work, and heavy rows into pieces.
template <class I>
class TaskCutter {
 public:
  TaskCutter(const RowPricer<I>& pricer, Plan<I>& plan)
      : pricer_(pricer), patterns_(pricer.patterns()), plan_(plan), request_(plan.request) {}

  void cut(const Workload& workload) {
    const auto& [chunks, each_row] = workload;
    const double total = plan_.cycles;
    const auto threads = static_cast<double>(request_.tuning.hardware_threads);
    task_cycles_ =
        std::max(total / std::clamp(most_tasks, least_tasks_per_thread * threads, tasks_per_thread * threads),
                 least_task_cycles);
    heavy_cycles_ = std::max(total / (heavy_rows_per_thread * threads), 4 * least_task_cycles);
    // A task's output waits in the L2 until its place in C is known. Under a complement, it is seldom near its bound.
    task_entries_ =
        std::max<std::size_t>(request_.tuning.l2 / (request_.complement ? 2 : 8) / (request_.value_bytes + 4), 512);
    const double lightest_shared = request_.tuning.team_size > 1 ? least_task_cycles : heavy_cycles_;
    bool takes_single_chunks = false;
    pricer_.model().for_each_strategy([&](Choice choice, const auto& cost) {
      if (plan_.strategy == choice) takes_single_chunks = cost.takes_single_chunks;
    });

    for (std::size_t c = 0; c < chunks.size(); ++c) {
      const Span rows{c * chunk_rows, std::min((c + 1) * chunk_rows, patterns_.a.rows)};
      const double light =
          request_.tuning.team_size > 1 ? least_task_cycles : std::max(2 * task_cycles_, heavy_cycles_ / 2);
      if (takes_single_chunks) {
        extend(rows.end, chunks[c]);
        close();
      } else if (chunks[c].cycles <= light && chunks[c].bound <= task_entries_) {
        extend(rows.end, chunks[c]);
      } else {
        for (std::size_t i = rows.begin; i < rows.end; ++i) {
          const bool is_known = chunks[c].is_by_rows && each_row[i].cycles < lightest_shared;
          is_known ? extend(i + 1, {each_row[i].cycles, each_row[i].bound}) : add_row(i);
        }
      }
    }
    close();
  }

 private:
  /// Enough tasks that the last ones end close together, and few enough that drawing them costs nothing.
  static constexpr double tasks_per_thread = 128;
  static constexpr double least_tasks_per_thread = 16;
  /// One thread cuts them, and each worker adds up the sizes of all.
  static constexpr double most_tasks = 4096;
  static constexpr double least_task_cycles = 40000;
  /// A row is divided if it has more than this part of a thread's work.
  static constexpr double heavy_rows_per_thread = 8;
  /// Each part pays for the row's mask and entries again. With fewer products than this for each of those, dividing
  /// adds about a third to the work, and a row must be so many times heavier.
  static constexpr std::size_t cheap_products_per_entry = 32;
  static constexpr double costly_factor = 4;
  /// A team shares a row only if each member's stretch of a row of B is about a vector long.
  static constexpr std::size_t least_cut_length = 16;
  /// Cutting a row of B costs two binary searches. Below this length, dividing A's entries is the better way to share.
  static constexpr std::size_t cheap_cut_length = 512;

  void extend(std::size_t end, const Chunk& rows) {
    if (open_.bound + rows.bound > task_entries_) close();
    open_rows_.end = end;
    open_.cycles += rows.cycles;
    open_.bound += rows.bound;
    if (open_.cycles >= task_cycles_ || open_rows_.size() >= task_entries_) close();
  }

  void close() {
    if (open_rows_.size() != 0) plan_.tasks.push_back({open_rows_, open_.bound});
    plan_.task_bound = std::max(plan_.task_bound, open_.bound);
    plan_.task_rows = std::max(plan_.task_rows, open_rows_.size());
    open_rows_.begin = open_rows_.end;
    open_ = {};
  }

  void add_row(std::size_t i) {
    const RowPrice row = pricer_.price(i, &plan_.choices[i]);
    const std::size_t team = request_.tuning.team_size;
    const std::size_t b_length = row.products / std::max<std::size_t>(row.sizes.a, 1);
    const bool pulls = pricer_.pulls(row.choice);
    const bool is_cheap = pulls || b_length >= 2 * cheap_cut_length ||
                          row.products >= cheap_products_per_entry * (row.sizes.mask + row.bound);
    const double heavy_cycles = is_cheap ? heavy_cycles_ : costly_factor * heavy_cycles_;
    // The paper's schemes give each row to one thread, or to one team.
    const bool heavy = request_.algorithm == Algorithm::Auto && row.cycles > heavy_cycles;
    const bool for_team = team > 1 && row.cycles >= least_task_cycles && (pulls || b_length >= least_cut_length * team);
    if (row.choice == Choice::Skip || plan_.strategy || (!heavy && !for_team))
      return extend(i + 1, {row.cycles, row.bound});

    close();
    open_rows_ = {i + 1, i + 1};
    ++plan_.shared_rows;
    plan_.task_bound = std::max(plan_.task_bound, row.bound);
    if (!heavy) return add_slabs(i, row.bound, team, row.choice, pulls);

    const std::size_t threads = std::max<std::size_t>(request_.tuning.hardware_threads, 2);
    const auto shares = std::clamp<std::size_t>(static_cast<std::size_t>(row.cycles / heavy_cycles_), 2, threads);
    // Each part has its own copy of the row, which must be small beside its products, and fit the budget.
    const std::size_t part_bytes = row.bound * (request_.value_bytes + sizeof(typename I::Ordinal));
    const std::size_t room = request_.tuning.budget / 4 - std::min(request_.tuning.budget / 4, parts_bytes_);
    const std::size_t parts = std::min({shares, row.sizes.a, row.products / (2 * row.bound), room / part_bytes});
    if (pulls || parts < 2 || b_length >= cheap_cut_length * shares) {
      return add_slabs(i, row.bound, shares, row.choice, pulls);
    }
    parts_bytes_ += parts * part_bytes;
    add_parts(i, row, parts, shares);
  }

  /// Divides a row by columns, which leaves the order of every sum as it is.
  void add_slabs(std::size_t i, std::size_t bound, std::size_t count, Choice choice, bool by_mask) {
    // A team draws its tasks together, so a row's slabs start where a draw does.
    while (plan_.tasks.size() % request_.tuning.team_size != 0) plan_.tasks.push_back({{i, i}});
    const auto& [mask, a, b, bt] = patterns_;
    const auto bounds = by_mask ? even_entry_bounds(mask, i, count) : even_column_bounds(a, b, i, count);
    for (std::size_t s = 0; s < count; ++s) {
      plan_.tasks.push_back({{i, i + 1}, bound, true, {bounds[s], bounds[s + 1]}, a.row(i), choice, s + 1 == count});
    }
  }

  /// Divides a row by the entries of A. A reduction needs no join: it adds up the parts as they are.
  void add_parts(std::size_t i, const RowPrice& row, std::size_t count, std::size_t slabs) {
    const bool sums = request_.use == RowUse::Sum;
    std::vector<Task>& parts = sums ? plan_.tasks : plan_.parts;
    const Span a = patterns_.a.row(i);
    for (std::size_t part = 0; part < count; ++part) {
      const Span share{a.begin + a.size() * part / count, a.begin + a.size() * (part + 1) / count};
      parts.push_back(
          {{i, i + 1}, row.bound, true, {0, patterns_.mask.columns}, share, row.choice, sums && part + 1 == count});
    }
    if (sums) return;
    plan_.splits.push_back({i, {parts.size() - count, parts.size()}});
    plan_.parts_bound += count * row.bound;
    add_slabs(i, row.bound, slabs, Choice::Join, !request_.complement);
  }

  const RowPricer<I>& pricer_;
  const Patterns<I>& patterns_;
  Plan<I>& plan_;
  const Request& request_;
  double task_cycles_ = 0;
  double heavy_cycles_ = 0;
  std::size_t task_entries_ = 0;
  std::size_t parts_bytes_ = 0;
  Span open_rows_;
  Chunk open_;
};

}  // namespace mspgemm::impl
