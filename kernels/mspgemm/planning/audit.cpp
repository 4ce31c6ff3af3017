#include <cstdlib>
#include <mspgemm/planning/cost_model.hpp>
#include <mspgemm/support/keep_bound.hpp>
#include <string_view>

namespace mspgemm::impl {
namespace {

void expect_none(const char* what, bool happens) { keep_bound(what, happens ? 1 : 0, 0); }

template <class I>
class Auditor {
 public:
  Auditor(const Plan<I>& plan, const Patterns<I>& patterns) : plan_(plan), patterns_(patterns) {}

  void check_rows() const {
    std::size_t entries = 0;
    for (std::size_t i = 0; i < patterns_.a.rows; ++i) {
      entries += room(i);
      check_row(i, plan_.choices[i]);
    }
    keep_bound("the entries of C", entries, plan_.bound);
  }

  void check_tasks() const {
    std::size_t ended = 0;
    for (const Task& task : plan_.tasks) {
      check_room(task);
      expect_none("tasks out of order", task.rows.begin != ended);
      if (task.ends_rows) ended = task.rows.end;
    }
    expect_none("rows in no task", ended != patterns_.a.rows);

    std::size_t entries = 0;
    for (const Task& part : plan_.parts) entries += check_room(part);
    keep_bound("the entries of the split rows' parts", entries, plan_.parts_bound);
  }

 private:
  std::size_t products(std::size_t i) const {
    const Span a = patterns_.a.row(i);
    if (!patterns_.b.exists()) return a.size() != 0 ? SIZE_MAX : 0;
    std::size_t total = 0;
    for (std::size_t p = a.begin; p < a.end; ++p) total += patterns_.b.row(patterns_.a.entries[p]).size();
    return total;
  }

  std::size_t most_entries(std::size_t i) const {
    return most_row_entries(complement_, patterns_.mask.columns, patterns_.mask.row(i).size(), products(i));
  }

  std::size_t room(std::size_t i) const {
    return plan_.request.use == RowUse::Update ? patterns_.mask.row(i).size() : most_entries(i);
  }

  void check_row(std::size_t i, Choice choice) const {
    const Limits& limits = plan_.limits;
    const std::size_t mask = patterns_.mask.row(i).size();
    const std::size_t columns = patterns_.mask.columns;
    keep_bound("the entries of a row of C", most_entries(i), choice == Choice::Skip ? 0 : limits.row);
    keep_bound("the entries of a mask row", mask, limits.mask);
    keep_bound("the entries of a row of A", patterns_.a.row(i).size(), limits.a);
    expect_none("rows for an accumulator that has no memory", !plan_.uses(choice));
    if (has_trait(choice, Hashes) || choice == Choice::Named) {
      keep_bound("the keys of a hash table", most_hash_keys(complement_, columns, mask, products(i)), limits.hashed);
    }
    if (patterns_.b.exists() && (!plan_.is_estimated || has_trait(choice, ListsProducts)))
      keep_bound("the products of a row", products(i), limits.products[index_of(choice)]);
    const RowSizes sizes{mask, patterns_.a.row(i).size(), products(i)};
#define MSPGEMM_IMPL_CHECK_FIT(CHOICE, NAME) \
  if (choice == Choice::CHOICE) expect_none("rows that do not fit " #NAME, !CHOICE##Cost::fits(sizes, plan_.request));
    MSPGEMM_IMPL_ACCUMULATORS(MSPGEMM_IMPL_CHECK_FIT)
    if (has_trait(choice, InLanes)) {
      keep_bound("the entries of a streamed B", patterns_.b_size(), most_streamed);
      keep_bound("the indices in vector lanes", std::max(patterns_.a.columns, columns), table_padding);
    }
    const ChoiceSet need_no_rows =
        pulling_choices | choices_that(NeedsSymmetry) | only(Choice::Skip) | only(Choice::Named);
    expect_none("rows that are pushed without B's rows", !patterns_.b.exists() && (only(choice) & need_no_rows) == 0);
    expect_none("unsorted rows for an accumulator that needs their order",
                plan_.request.is_unsorted && !has_trait(choice, TakesAnyOrder) && choice != Choice::Skip);
    const bool misses_hubs = !has_trait(choice, Counts) && choice != Choice::Skip;
    expect_none("rows that would miss the packed columns", plan_.hubs.columns != 0 && misses_hubs);
  }

  std::size_t check_room(const Task& task) const {
    std::size_t entries = 0;
    for (std::size_t i = task.rows.begin; i < task.rows.end; ++i) entries += room(i);
    keep_bound("the entries of a task's rows", entries, task.bound);
    keep_bound("a task's bound", task.bound, plan_.task_bound);
    keep_bound("the rows of a task", task.rows.size(), plan_.task_rows);
    if (task.is_piece && task.choice != Choice::Join) check_row(task.rows.begin, task.choice);
    return entries;
  }

  const Plan<I>& plan_;
  const Patterns<I>& patterns_;
  bool complement_ = plan_.request.complement;
};

}  // namespace

bool audits_plans() {
  static const char* const value = std::getenv("MSPGEMM_AUDIT");
  static const bool audits = value != nullptr && std::string_view(value) == "1";
  return audits;
}

template <class I>
void audit(const Plan<I>& plan, const Patterns<I>& patterns) {
  const Auditor<I> auditor(plan, patterns);
  auditor.check_rows();
  auditor.check_tasks();
}

MSPGEMM_IMPL_INSTANTIATE(audit);

}  // namespace mspgemm::impl
