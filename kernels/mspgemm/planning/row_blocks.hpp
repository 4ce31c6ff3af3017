#pragma once

#include <mspgemm/planning/row_choices.hpp>

namespace mspgemm::impl {

/// Cuts the rows into tasks of about equal work, and heavy rows into pieces.
template <class I>
class TaskCutter {
 public:
  TaskCutter(const RowPricer<I>& pricer, Plan<I>& plan)
      : pricer_(pricer), patterns_(pricer.patterns()), plan_(plan), request_(plan.request) {}

  void cut(const Executor& executor, const Workload& workload) {
    const auto& [each, chunks, each_row] = workload;
    const double total = plan_.cycles;
    const auto threads = static_cast<double>(request_.tuning.hardware_threads);
    task_cycles_ =
        std::max(total / std::clamp(most_tasks, least_tasks_per_thread * threads, tasks_per_thread * threads),
                 least_task_cycles);
    heavy_cycles_ = std::max(total / (heavy_rows_per_thread * threads), 4 * least_task_cycles);
    task_entries_ = task_entries(request_);
    const double lightest_shared = request_.tuning.team_size > 1 ? least_task_cycles : heavy_cycles_;
    bool takes_single_chunks = false;
    pricer_.model().for_each_strategy([&](Choice choice, const auto& cost) {
      if (plan_.strategy == choice) takes_single_chunks = cost.takes_single_chunks;
    });

    plan_.tasks.reserve(static_cast<std::size_t>(total / task_cycles_) +
                        std::min(plan_.bound / task_entries_, chunks.size()) + 2);
    for (std::size_t c = 0; c < chunks.size(); ++c) {
      const Span rows{c * each, std::min((c + 1) * each, patterns_.a.rows)};
      const double light =
          request_.tuning.team_size > 1 ? least_task_cycles : std::max(2 * task_cycles_, heavy_cycles_ / 2);
      if (takes_single_chunks) {
        extend(rows.end, chunks[c]);
        close();
      } else if (chunks[c].cycles <= light && chunks[c].bound <= 4 * task_entries_) {
        extend(rows.end, chunks[c]);
      } else {
        for (std::size_t i = rows.begin; i < rows.end; ++i) {
          const bool is_known = chunks[c].is_by_rows;
          if (is_known && each_row[i].cycles < lightest_shared) {
            extend(i + 1, {each_row[i].cycles, each_row[i].bound});
          } else {
            add_row(i, is_known ? each_row[i] : load_of(pricer_.price(i, &plan_.choices[i])));
          }
        }
      }
    }
    close();
    executor.for_each("mspgemm::plan::cut_slabs", slabs_.size(), [this](std::size_t n) { find_columns(slabs_[n]); });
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
  /// adds about a third to the work, and a row must be so many times heavier; or have a thread's whole share, if it
  /// could be recorded.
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

  void add_row(std::size_t i, const RowLoad& row) {
    const Choice choice = plan_.choices[i];
    const std::size_t team = request_.tuning.team_size;
    const std::size_t a_size = patterns_.a.row(i).size();
    const std::size_t b_length = row.products / std::max<std::size_t>(a_size, 1);
    const bool pulls = pricer_.pulls(choice);
    const bool is_cheap = pulls || b_length >= 2 * cheap_cut_length ||
                          row.products >= cheap_products_per_entry * (patterns_.mask.row(i).size() + row.bound);
    const double piece_cycles = is_cheap ? heavy_cycles_ : costly_factor * heavy_cycles_;
    const double share_cycles = heavy_rows_per_thread * heavy_cycles_;
    // The paper's schemes give each row to one thread, or to one team.
    const bool heavy = request_.algorithm == Algorithm::Auto &&
                       row.cycles > (request_.may_record && !is_cheap ? share_cycles : piece_cycles);
    const bool for_team = team > 1 && row.cycles >= least_task_cycles && (pulls || b_length >= least_cut_length * team);
    const bool stays_whole = plan_.strategy || request_.is_unsorted || request_.use == RowUse::Best;
    if (choice == Choice::Skip || stays_whole || (!heavy && !for_team)) return extend(i + 1, {row.cycles, row.bound});
    if (!heavy) return add_slabs(i, row.bound, team, choice, pulls);

    const auto pieces_of = [&](double cycles) {
      const std::size_t threads = std::max<std::size_t>(request_.tuning.hardware_threads, 2);
      return std::min(static_cast<std::size_t>(std::ceil(row.cycles / cycles)), threads);
    };
    const std::size_t shares = pieces_of(piece_cycles);
    if (pulls || b_length >= cheap_cut_length * shares) return add_slabs(i, row.bound, shares, choice, pulls);
    // Each part has its own copy of the row, which must be small beside its products, and fit the budget.
    const std::size_t part_bytes = row.bound * (request_.value_bytes + sizeof(typename I::Ordinal));
    const std::size_t room = request_.tuning.budget / 4 - std::min(request_.tuning.budget / 4, parts_bytes_);
    const std::size_t parts = std::min({shares, a_size, row.products / (2 * row.bound), room / part_bytes});
    if (parts >= 2) {
      parts_bytes_ += parts * part_bytes;
      return add_parts(i, row.bound, choice, parts);
    }
    // Each slab goes through all of the row of A again, so there are no more than it takes to end in time.
    const std::size_t slabs = b_length >= cheap_cut_length ? shares : pieces_of(share_cycles);
    slabs >= 2 ? add_slabs(i, row.bound, slabs, choice, false) : extend(i + 1, {row.cycles, row.bound});
  }

  void share_row(std::size_t i, std::size_t bound) {
    close();
    open_rows_ = {i + 1, i + 1};
    ++plan_.shared_rows;
    plan_.task_bound = std::max(plan_.task_bound, bound);
  }

  /// The tasks of one row that are yet to get their columns.
  struct Slabs {
    Span tasks;
    bool by_mask;
  };

  /// Divides a row by columns, which leaves the order of every sum as it is.
  void add_slabs(std::size_t i, std::size_t bound, std::size_t count, Choice choice, bool by_mask) {
    share_row(i, bound);
    // A team draws its tasks together, so a row's slabs start where a draw does.
    while (plan_.tasks.size() % request_.tuning.team_size != 0) plan_.tasks.push_back({{i, i}});
    slabs_.push_back({{plan_.tasks.size(), plan_.tasks.size() + count}, by_mask});
    for (std::size_t s = 0; s < count; ++s)
      plan_.tasks.push_back({{i, i + 1}, bound, true, {}, patterns_.a.row(i), choice, s + 1 == count});
  }

  void find_columns(const Slabs& slabs) const {
    const auto& [mask, a, b, bt] = patterns_;
    const std::size_t i = plan_.tasks[slabs.tasks.begin].rows.begin;
    const std::size_t count = slabs.tasks.size();
    const auto bounds = slabs.by_mask ? even_entry_bounds(mask, i, count) : even_column_bounds(a, b, i, count);
    for (std::size_t s = 0; s < count; ++s) plan_.tasks[slabs.tasks.begin + s].columns = {bounds[s], bounds[s + 1]};
  }

  /// Divides a row by the entries of A. A reduction needs no join: it adds up the parts as they are.
  void add_parts(std::size_t i, std::size_t bound, Choice choice, std::size_t count) {
    const bool sums = request_.use == RowUse::Sum;
    if (sums) share_row(i, bound);
    std::vector<Task>& parts = sums ? plan_.tasks : plan_.parts;
    const Span a = patterns_.a.row(i);
    for (std::size_t part = 0; part < count; ++part) {
      const Span share{a.begin + a.size() * part / count, a.begin + a.size() * (part + 1) / count};
      parts.push_back({{i, i + 1}, bound, true, {0, patterns_.mask.columns}, share, choice, sums && part + 1 == count});
    }
    if (sums) return;
    plan_.splits.push_back({i, {parts.size() - count, parts.size()}});
    plan_.parts_bound += count * bound;
    add_slabs(i, bound, count, Choice::Join, !request_.complement);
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
  std::vector<Slabs> slabs_;
};

}  // namespace mspgemm::impl
