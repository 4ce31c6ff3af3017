#pragma once

#include <mspgemm/planning/cost_model.hpp>
#include <mspgemm/planning/mirroring.hpp>
#include <mspgemm/planning/sample.hpp>

namespace mspgemm::impl {

template <class I>
CostModel model_of(const Request& request, const Patterns<I>& patterns, double products, float hits = 0,
                   RunSizes runs = {}, float shifts = 0, std::optional<DotSizes> dots = {}) {
  ProductSizes sizes{
      patterns.a.columns, patterns.mask.columns, patterns.mask.size, patterns.b_size(), products, hits, runs, shifts};
  sizes.dots = dots.value_or(DotSizes{1, hits});
  sizes.lacks_values_by_columns = request.b_value_bytes != 0 && !patterns.bt.exists();
  return {request, sizes};
}

/// From some of the mask's entries. Needs B by columns.
template <class I>
DotSizes measure_dots(const Patterns<I>& patterns) {
  constexpr std::size_t probes = 8;
  const auto& [mask, a, b, bt] = patterns;
  const std::size_t count = std::min<std::size_t>(sample_size(mask.size, bt), 64);
  float pulled = 1;
  float scanned = 1;
  float hits = 0;
  for (std::size_t s = 0; s < count; ++s) {
    const std::size_t m = pick({0, mask.size}, s, count);
    const Span row = a.row(row_of(mask, m));
    const Span column = bt.row(mask.entries[m]);
    pulled += to_float(column.size());
    scanned += to_float(std::min(column.size(), DotCost::search_length(row.size(), column.size())));
    for (std::size_t t = 0; t < probes && column.size() != 0; ++t) {
      if (std::binary_search(a.entries + row.begin, a.entries + row.end, bt.entries[pick(column, t, probes)]))
        hits += to_float(column.size()) / probes;
    }
  }
  return {scanned / pulled, hits / pulled};
}

/// Whether `Reach` would be quicker than the other accumulators, on as many threads as each can use.
template <class I>
bool should_reach(const Patterns<I>& patterns, const CostModel& model) {
  constexpr double per_swept_product = 3;
  const Conditions& given = model.conditions;
  if (!given.is_or_and || !given.complement || given.reduce) return false;
  // A task's rows wait in its worker's buffer.
  const std::size_t rows = std::min(patterns.a.rows, ReachCost::group);
  const std::size_t waiting = rows * given.columns * (given.value_bytes + sizeof(typename I::Ordinal));
  if (given.inner > given.tuning.allowance() || given.columns > given.tuning.allowance() ||
      ReachCost::bytes(given) + waiting > given.tuning.allowance())
    return false;
  if (PreferredChoice::current != Choice::Skip) return PreferredChoice::current == Choice::Reach;
  const std::size_t threads = given.tuning.hardware_threads;
  const auto turns = static_cast<double>(divide_up(divide_up(patterns.a.rows, ReachCost::group), threads));
  return turns * ReachCost::group_cycles(given) < per_swept_product * given.products / static_cast<double>(threads);
}

/// The cycles of all rows, were they like the average one, if they visit this many entries of B.
template <class I>
double whole_cycles(const CostModel& model, const Patterns<I>& patterns, ChoiceSet choices, double visited) {
  const auto rows = static_cast<double>(std::max<std::size_t>(patterns.a.rows, 1));
  const auto mean = [&](auto total) { return static_cast<std::size_t>(static_cast<double>(total) / rows) + 1; };
  const RowSizes average{mean(patterns.mask.size), mean(patterns.a.size), mean(visited), mean(visited)};
  return rows * model.cheapest(average, choices).cycles;
}

template <class I>
bool transpose_fits(const Pattern<I>& pattern, std::size_t value_bytes, const Tuning& tuning) {
  const std::size_t bytes =
      2 * pattern.columns * sizeof(typename I::Offset) + pattern.size * (sizeof(typename I::Ordinal) + value_bytes);
  return bytes <= tuning.budget / 2;
}

/// Given B by columns: whether `Auto` should transpose it, to push.
template <class I>
bool should_push(const Patterns<I>& given, const Request& request, DotSizes dots) {
  const double pulled = estimate_products(given.mask, given.bt);
  const CostModel model = model_of(request, given, pulled, 0, {}, 0, dots);
  if (!model.allows(pulling_choices)) return true;
  if (request.saturating || !transpose_fits(given.bt, request.b_value_bytes, request.tuning)) return false;
  const double room = whole_cycles(model, given, pulling_choices, pulled) - model.transposition_cycles();
  return room > 0 &&
         room > whole_cycles(model, given, ~pulling_choices, estimate_transposed_products(given.a, given.bt));
}

/// Given B by rows: whether `Auto` should transpose it, to pull. `remaining` is what packed hubs leave of pushing.
template <class I>
bool should_pull(const Patterns<I>& given, const CostModel& model, double remaining) {
  if (!model.allows(pulling_choices) || !transpose_fits(given.b, 0, model.conditions.tuning)) return false;
  const double pushing = remaining * whole_cycles(model, given, ~pulling_choices, model.conditions.products);
  const auto pays = [&](double pulled) {
    return pushing - model.transposition_cycles() > whole_cycles(model, given, pulling_choices, pulled);
  };
  return pays(0) && pays(estimate_transposed_products(given.mask, given.b));
}

struct HubWidth {
  std::size_t columns = 0;
  /// The estimated share of the cycles that remains.
  double remaining = 1;
};

/// The leading columns of B to pack into bits that make the sampled pairs cheapest, if packing pays at all. The prices
/// are cycles, fitted with `./run perf product --count` and `--sum` on R-MAT, social and finite-element graphs.
template <class I>
HubWidth choose_hub_width(const Patterns<I>& patterns, const Sample& sample, const Request& request) {
  constexpr std::size_t most_columns = 32768;
  constexpr double least_products_per_b_entry = 16;
  constexpr double most_remaining = 0.9;
  constexpr double per_pair = 15;
  constexpr double per_packed_pair = 12;
  constexpr double per_window = 3;
  constexpr double per_vector = 11;
  constexpr double per_hit = 4;
  constexpr double per_dense_product = 1.8;
  constexpr double packing_per_entry = 4;
  constexpr double packing_per_row = 30;
  const Pattern<I>& b = patterns.b;
  if (sample.products < least_products_per_b_entry * static_cast<double>(b.size)) return {};
  const auto lanes = static_cast<double>(request.lanes);
  const double per_product = std::min(per_vector / lanes + per_hit * sample.hit_share, per_dense_product);
  const double per_block = request.reduce ? (request.lanes >= 16 ? 8 : 11) : 4;
  const double per_mask_entry = request.lanes >= 8 ? per_window / lanes : 2;
  const double unpacked = per_pair * static_cast<double>(patterns.a.size) + per_product * sample.products;
  const double packing =
      packing_per_entry * static_cast<double>(b.size + patterns.a.size) + packing_per_row * static_cast<double>(b.rows);

  HubWidth best;
  for (std::size_t columns = block_bits; columns <= most_columns && columns < 2 * b.columns + block_bits;
       columns *= 2) {
    const auto blocks = static_cast<double>(columns) / block_bits;
    const auto windows = static_cast<double>(columns) / static_cast<double>(request.window_bits);
    double saved = 0;
    for (const Sample::Pair& pair : sample.pairs) {
      const auto packed = static_cast<double>(packed_entries(b, pair.b, columns));
      if (packed == 0) continue;
      const auto probed = static_cast<double>(cut(patterns.mask.entries, pair.mask, {0, columns}).size());
      const double probing = request.reduce ? 0 : per_mask_entry * probed + per_window * std::min(probed, windows);
      saved += per_product * packed - per_packed_pair - per_block * blocks - probing;
    }
    const double remaining = 1 - (saved * sample.weight - packing) / unpacked;
    if (remaining < std::min(best.remaining, most_remaining)) best = {columns, remaining};
  }
  return best;
}

/// Transposes or packs B if that pays, and returns the cost model for the rows.
template <class I>
CostModel choose_forms_of_b(const Executor& executor, const Patterns<I>& given, const void* b_values, Plan<I>& plan) {
  const Request& request = plan.request;
  const RawValues values{b_values, request.b_value_bytes};
  const bool automatic = request.algorithm == Algorithm::Auto;
  const bool pulls = has_trait(request.algorithm, PullsColumns);
  const bool mirrors = may_mirror(given, request);
  if (mirrors && given.bt.exists()) {
    // If the pattern is symmetric, then B has it too.
    const Sample sample = take_sample<I>(executor, {given.mask, given.a, given.bt, {}}, false);
    const CostModel model = model_of(request, given, sample.products, static_cast<float>(sample.hit_share));
    if (try_mirror(executor, given, sample, model, whole_cycles(model, given, ~ChoiceSet{0}, sample.products), plan))
      return model;
  }
  const DotSizes dots =
      automatic && given.bt.exists() && !request.complement && !request.saturating ? measure_dots(given) : DotSizes{};
  if (given.b.exists() && pulls) plan.transpose = transpose(executor, given.b, values);
  if (given.bt.exists() && (request.complement || (automatic ? should_push(given, request, dots) : !pulls))) {
    plan.transpose = transpose(executor, given.bt, values);
  }
  const Patterns<I> patterns = plan.complete(given);
  if (!automatic) return model_of(request, given, 0);
  if (!patterns.b.exists()) return model_of(request, given, estimate_products(given.mask, given.bt), 0, {}, 0, dots);

  const Sample sample = take_sample(executor, patterns, request.sorts_mask);
  const CostModel model = model_of(request, given, sample.products, static_cast<float>(sample.hit_share),
                                   measure_runs(patterns, sample), measure_shifts(patterns, sample));
  if (should_reach(patterns, model)) plan.whole = Choice::Reach;
  // Filter suits every row, so with it some accumulator can always count beside the packed columns.
  const bool may_pack =
      request.counting && model.allows(only(Choice::Filter)) && !(request.saturating && given.bt.exists());
  const HubWidth width = may_pack ? choose_hub_width(patterns, sample, request) : HubWidth{};
  if (mirrors && given.b.exists() &&
      try_mirror(executor, given, sample, model,
                 width.remaining * whole_cycles(model, given, ~pulling_choices, sample.products), plan))
    return model;
  if (given.b.exists() && should_pull(given, model, width.remaining)) {
    // Only the pattern: the few values that the mask lets through are looked up in B itself.
    plan.transpose = transpose(executor, given.b);
  } else if (width.columns != 0) {
    const std::size_t room = request.tuning.budget / 2 - std::min(request.tuning.budget / 2, plan.transpose.bytes());
    plan.hubs = pack_hub_rows(executor, patterns.b, width.columns, room);
  }
  return model;
}

}  // namespace mspgemm::impl
