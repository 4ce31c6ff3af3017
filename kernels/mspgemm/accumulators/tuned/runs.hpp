#pragma once

#include <mspgemm/accumulators/tuned/cost.hpp>
#include <mspgemm/accumulators/tuned/dense_block.hpp>

namespace mspgemm::impl {

struct RunsCost : Cost {
  /// For each entry of A and of its mask row.
  float per_merge_step;

  explicit RunsCost(const Conditions& given) {
    const float block = given.runs.rows * given.runs.inner;
    const float per_overlap = given.has_real_vectors ? 30 : 10 + 8 * block;
    const float per_hit = given.has_real_vectors ? 0.25F + 0.6F / block : 1.2F;
    per_row = 80;
    per_mask_entry = 3 + 2 / given.runs.rows;
    per_a_entry = 2 + 70 / block;
    per_b_entry = (3 + given.hit_share * per_overlap / given.runs.columns) / block + given.hit_share * per_hit;
    per_merge_step = 2 / block / given.runs.columns;
    // Without runs this is a plain merge, whose branches are mispredicted.
    if (block * given.runs.columns < 2) per_b_entry += 10;
  }

  float cycles(const RowSizes& sizes) const {
    return Cost::cycles(sizes) + per_merge_step * to_float(sizes.a) * to_float(sizes.longest_mask);
  }

  /// Whether each row of B follows the one before.
  template <class I>
  static Buffer prepare(const Executor& executor, const Patterns<I>& patterns, const Conditions& /*given*/) {
    return mark_following_rows(executor, patterns.b);
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// For several unknowns a node. It takes a node's rows together, and the rows of B that belong to one node too, and
/// merges their columns with the mask once, a run at a time. What overlaps is a small dense product. Nothing relies on
/// a block size: whatever is not alike is taken alone.
template <class Operands>
class Runs {
 public:
  using Row = typename Operands::Row;

  Runs(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        runs_(layout.take<Run>(longest() + 1)),
        overlaps_(layout.take<Overlap>(longest())),
        sums_(layout.take<Value>(most * longest())),
        reaches_(layout.take<std::size_t>(most * longest())) {}

  void multiply(Stretch<Operands>& stretch) {
    const Row& row = stretch.row;
    std::size_t rows = 1;
    for (const std::size_t alike = stretch.count_alike(most);
         rows < alike && are_one_node(operands_, row.index + rows);)
      ++rows;
    const bool pads = Operands::may_pad(row);
    Value* const sums = pads ? stretch.out.values : sums_;
    std::fill_n(sums, rows * row.mask_size, operands_.semiring.zero());
    if (!pads) std::fill_n(reaches_, rows * row.mask_size, 0);
    list_runs(row);
    add_products(row, rows, sums, pads);
    for (std::size_t r = 0, size = row.mask_size; r < rows; ++r) {
      const auto is_reached = [reaches = reaches_ + (pads ? 0 : r * size),
                               reach = std::size_t{0}](std::size_t m) mutable {
        reach = std::max(reach, reaches[m]);
        return m < reach;
      };
      pads ? stretch.give(size) : stretch.give_sums([&](std::size_t m) { return sums[r * size + m]; }, is_reached);
    }
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;
  static constexpr std::size_t most = RunSizes::most_rows;
  static constexpr Ordinal no_column = std::numeric_limits<Ordinal>::max();

  /// The mask has the columns from `begin` to `end`, from its entry `m` on.
  struct Run {
    Ordinal begin;
    Ordinal end;
    std::size_t m;
  };

  std::size_t longest() const { return operands_.plan->size_for(Choice::Runs, operands_.limits.mask); }

  void list_runs(const Row& row) const {
    Run* run = runs_;
    for (std::size_t m = 0; m < row.mask_size; ++run) {
      const std::size_t first = m;
      while (++m < row.mask_size && row.mask[m] == row.mask[m - 1] + 1) {
      }
      *run = {row.mask[first], static_cast<Ordinal>(row.mask[m - 1] + 1), first};
    }
    *run = {no_column, no_column, 0};
  }

  /// Lists where a row of B overlaps the mask, and returns the list's end.
  const Overlap* list_overlaps(Span b, bool is_cut) const {
    const Ordinal* const columns = operands_.b.entries + b.begin;
    const std::size_t size = b.size();
    Overlap* overlap = overlaps_;
    const Run* run = runs_;
    for (std::size_t x = is_cut ? first_at_least(columns, {0, size}, run->begin) : 0; x < size;) {
      const Ordinal j = columns[x];
      while (run->end <= j) ++run;
      if (j < run->begin) {
        if (run->begin > columns[size - 1]) break;
        while (columns[++x] < run->begin) {
        }
        continue;
      }
      std::size_t count = std::min<std::size_t>(run->end - j, size - x);
      const auto is_in_run = [&](std::size_t l) { return static_cast<std::size_t>(columns[x + l] - j) == l; };
      if (!is_in_run(count - 1)) {
        for (count = 1; is_in_run(count);) ++count;
      }
      *overlap++ = {x, run->m + (j - run->begin), count};
      x += count;
    }
    return overlap;
  }

  /// Walks through the rows of A side by side.
  void add_products(const Row& row, std::size_t rows, Value* sums, bool pads) const {
    const Ordinal* const ks = operands_.a.entries;
    const bool* const follows = operands_.plan->template table<bool>(Choice::Runs);
    std::array<Span, most> rests{row.a};
    for (std::size_t r = 1; r < rows; ++r) rests[r] = operands_.a.row(row.index + r);
    const auto column = [&](std::size_t r, std::size_t e) {
      return e < rests[r].size() ? ks[rests[r].begin + e] : no_column;
    };
    DenseBlockProduct<Operands> block{operands_};
    while (true) {
      Ordinal k = column(0, 0);
      for (std::size_t r = 1; r < rows; ++r) k = std::min(k, column(r, 0));
      if (k == no_column) return;
      // The rows that have k take it, with the next columns while they all have those and B's rows are alike.
      std::array<std::size_t, most> takers;
      std::size_t count = 0;
      for (std::size_t r = 0; r < rows; ++r) {
        if (column(r, 0) == k) takers[count++] = r;
      }
      std::size_t inner = 1;
      while (inner < most && follows[k + inner]) ++inner;
      for (std::size_t t = 0; t < count; ++t) {
        while (inner > 1 && static_cast<std::size_t>(column(takers[t], inner - 1) - k) != inner - 1) --inner;
      }

      const Span b = operands_.b.row(k);
      for (std::size_t l = 0; l < inner; ++l) {
        block.b[l] = operands_.b.row_map[k + l + 1] - b.size();
        block.starts[l] = operands_.b.row_map[k + l] - block.b[l];
      }
      for (std::size_t t = 0; t < count; ++t) {
        block.a[t] = std::exchange(rests[takers[t]].begin, rests[takers[t]].begin + inner);
        block.sums[t] = sums + takers[t] * row.mask_size;
      }
      const Overlap* const last = list_overlaps(b, row.is_cut);
      block.add(count, inner, overlaps_, last);
      for (std::size_t t = 0; t < count && !pads; ++t) {
        std::size_t* const reaches = reaches_ + takers[t] * row.mask_size;
        for (const Overlap* o = overlaps_; o != last; ++o) reaches[o->m] = std::max(reaches[o->m], o->m + o->size);
      }
    }
  }

  const Operands& operands_;
  Run* runs_;
  Overlap* overlaps_;
  Value* sums_;
  /// For each mask entry, where the longest overlap that began there ends.
  std::size_t* reaches_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
