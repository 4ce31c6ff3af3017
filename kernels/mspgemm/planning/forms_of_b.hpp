#pragma once

#include <mspgemm/planning/cost_model.hpp>

namespace mspgemm::impl {

template <class I>
ProductSizes sizes_of(const Request& request, const Patterns<I>& patterns, double products, DotSizes dots = {}) {
  const std::size_t inner = std::min(patterns.a.columns, ProductSizes::largest);
  const std::size_t columns = std::min(patterns.mask.columns, ProductSizes::largest);
  ProductSizes sizes{inner, columns, patterns.mask.size, patterns.b_size(), products};
  sizes.dots = dots;
  sizes.lacks_values_by_columns = request.b_value_bytes != 0 && !patterns.bt.exists();
  return sizes;
}

template <class I>
ProductSizes sizes_of(const Request& request, const Patterns<I>& patterns, const Sample& sample) {
  ProductSizes sizes = sizes_of(request, patterns, sample.products, {1, static_cast<float>(sample.hit_share)});
  sizes.hit_share = sizes.dots.hit_share;
  sizes.lengths = measure_lengths(sample);
  return sizes;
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
    scanned += to_float(std::min(column.size(), search_length(row.size(), column.size())));
    for (std::size_t t = 0; t < probes && column.size() != 0; ++t) {
      if (std::binary_search(a.entries + row.begin, a.entries + row.end, bt.entries[pick(column, t, probes)]))
        hits += to_float(column.size()) / probes;
    }
  }
  return {scanned / pulled, hits / pulled};
}

/// The cycles of all rows, were they like the average one, if they visit this many entries of B.
template <class I>
double whole_cycles(const CostModel& model, const Patterns<I>& patterns, ChoiceSet choices, double visited) {
  const auto rows = static_cast<double>(std::max<std::size_t>(patterns.a.rows, 1));
  const auto mean = [&](auto total) { return static_cast<std::size_t>(static_cast<double>(total) / rows) + 1; };
  RowSizes average{mean(patterns.mask.size), mean(patterns.a.size), mean(visited), mean(visited)};
  average.dotted = mean(visited * model.conditions.dots.scanned_share);
  return rows * model.cheapest(average, choices).cycles;
}

template <class I>
bool transpose_fits(const Pattern<I>& pattern, std::size_t value_bytes, const Tuning& tuning) {
  const std::size_t bytes = 2 * std::min(pattern.columns, ProductSizes::largest) * sizeof(typename I::Offset) +
                            pattern.size * (sizeof(typename I::Ordinal) + value_bytes);
  return bytes <= tuning.budget / 2;
}

/// Given B by columns: whether `Auto` should transpose it, to push.
template <class I>
bool should_push(const Patterns<I>& given, const Request& request, DotSizes dots) {
  const double pulled = estimate_products(given.mask, given.bt);
  const CostModel model(request, sizes_of(request, given, pulled, dots));
  if (!model.allows(pulling_choices)) return true;
  if (request.saturating || !transpose_fits(given.bt, request.b_value_bytes, request.tuning)) return false;
  const double room = whole_cycles(model, given, pulling_choices, pulled) - model.transposition_cycles();
  return room > 0 &&
         room > whole_cycles(model, given, ~pulling_choices, estimate_transposed_products(given.a, given.bt));
}

/// Given B by rows: whether `Auto` should transpose it, to pull. `pushing` is the cycles of not doing so.
template <class I>
bool should_pull(const Patterns<I>& given, const CostModel& model, double pushing) {
  if (!model.allows(pulling_choices) || !transpose_fits(given.b, 0, model.conditions.tuning)) return false;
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
  const bool sums = request.use == RowUse::Sum;
  const double per_block = sums ? (request.lanes >= 16 ? 8 : 11) : 4;
  const double per_mask_entry = request.lanes >= 8 ? per_window / lanes : 2;
  const double unpacked = per_pair * static_cast<double>(patterns.a.size) + per_product * sample.products;
  const double packing =
      packing_per_entry * static_cast<double>(b.size + patterns.a.size) + packing_per_row * static_cast<double>(b.rows);

  HubWidth best;
  for (std::size_t columns = block_bits;
       columns <= most_columns && columns < 2 * std::min(b.columns, most_columns) + block_bits; columns *= 2) {
    const auto blocks = static_cast<double>(columns) / block_bits;
    const auto windows = static_cast<double>(columns) / static_cast<double>(request.window_bits);
    double saved = 0;
    for (const Sample::Pair& pair : sample.pairs) {
      const auto packed = static_cast<double>(packed_entries(b, pair.b, columns));
      if (packed == 0) continue;
      const auto probed = static_cast<double>(cut(patterns.mask.entries, pair.mask, {0, columns}).size());
      const double probing = sums ? 0 : per_mask_entry * probed + per_window * std::min(probed, windows);
      saved += per_product * packed - per_packed_pair - per_block * blocks - probing;
    }
    const double remaining = 1 - (saved * sample.weight - packing) / unpacked;
    if (remaining < std::min(best.remaining, most_remaining)) best = {columns, remaining};
  }
  return best;
}

/// Those of the `choices` that are strategies and could take the product.
template <class I>
ChoiceSet possible_strategies(const Patterns<I>& given, const Request& request, ChoiceSet choices) {
#define MSPGEMM_IMPL_IF_TAKES(CHOICE, NAME) | (CHOICE##Cost::takes(given, request) ? only(Choice::CHOICE) : 0)
  return request.algorithm == Algorithm::Auto ? choices & (0 MSPGEMM_IMPL_STRATEGIES(MSPGEMM_IMPL_IF_TAKES)) : 0;
}

/// Gives the plan to the first of some strategies that beats accumulators that take `cycles`, and accepts the product.
template <class I>
bool try_strategies(const Executor& executor, const Patterns<I>& patterns, const Sample& sample, const CostModel& model,
                    ChoiceSet strategies, double cycles, Plan<I>& plan) {
  model.for_each_strategy([&](Choice choice, const auto& cost) {
    if (plan.strategy || !model.allows(strategies & only(choice))) return;
    if (!model.insists_on(choice) && !cost.pays(patterns, sample, model.conditions, cycles)) return;
    if (std::optional<Buffer> table = cost.accept(executor, patterns, plan.request)) {
      plan.tables[index_of(choice)] = std::move(*table);
      plan.strategy = choice;
    }
  });
  return plan.strategy.has_value();
}

/// Packed hub columns need vector lanes, and an accumulator that can count the rest of any row.
inline bool can_pack_hubs(const CostModel& model) {
  const RowSizes longest{ProductSizes::largest, 1, ProductSizes::largest};
  return model.conditions.counting && !model.conditions.is_unsorted && model.conditions.fits_lanes() &&
         model.cheapest(longest, choices_that(Counts)).cycles < Cost::never;
}

/// Chooses a strategy, or transposes or packs B if that pays. Returns the cost model for the rows.
template <class I>
CostModel choose_forms_of_b(const Executor& executor, const Patterns<I>& given, const void* b_values, Plan<I>& plan) {
  const Request& request = plan.request;
  const RawValues values{b_values, request.b_value_bytes};
  const bool automatic = request.algorithm == Algorithm::Auto;
  const bool pulls = has_trait(request.algorithm, PullsColumns);
  const ChoiceSet strategies =
      possible_strategies(given, request, choices_that(request.complement ? TakesComplement : TakesPlainMask));
  // These are tried before B is transposed for the others.
  const ChoiceSet early = given.bt.exists() ? strategies & choices_that(NeedsSymmetry) : 0;
  if (early != 0) {
    const Sample sample = take_sample<I>(executor, {given.mask, given.a, given.bt, {}}, false);
    const CostModel model(request, sizes_of(request, given, sample));
    const double cycles = whole_cycles(model, given, all_choices, sample.products);
    if (try_strategies(executor, given, sample, model, early, cycles, plan)) return model;
  }
  const DotSizes dots =
      automatic && given.bt.exists() && !request.complement && !request.saturating ? measure_dots(given) : DotSizes{};
  if (given.b.exists() && pulls) plan.transpose = transpose(executor, given.b, values);
  if (given.bt.exists() && (request.complement || (automatic ? should_push(given, request, dots) : !pulls))) {
    plan.transpose = transpose(executor, given.bt, values);
  }
  const Patterns<I> patterns = plan.complete(given);
  if (!automatic) return {request, sizes_of(request, given, 0)};
  if (!patterns.b.exists()) return {request, sizes_of(request, given, estimate_products(given.mask, given.bt), dots)};

  const Sample sample = take_sample(executor, patterns, request.has_unsorted_mask);
  ProductSizes sizes = sizes_of(request, given, sample);
  sizes.is_regular = plan.is_regular;
  HubWidth width;
  // Each of these waits on the memory, so a large product has them done side by side.
  const int threads = sample.pairs.size() == most_sampled ? executor.threads() : 1;
  executor.for_each("mspgemm::plan::measure", 3, threads, [&](int /*worker*/, std::size_t job) {
    if (job == 0 && request.counting && !request.complement) width = choose_hub_width(patterns, sample, request);
    if (job == 1) sizes.runs = measure_runs(patterns, sample);
    if (job == 2) sizes.shifted_share = measure_shifts(patterns, sample);
  });
  const CostModel model(request, sizes);
  if (width.columns != 0 && (!can_pack_hubs(model) || (request.saturating && given.bt.exists()))) width = {};
  const double pushing = width.remaining * whole_cycles(model, given, ~pulling_choices, sample.products);
  if (try_strategies(executor, patterns, sample, model, strategies & ~early, pushing, plan)) return model;
  if (given.b.exists() && should_pull(given, model, pushing)) {
    // Only the pattern: the few values that the mask lets through are looked up in B itself.
    plan.transpose = transpose(executor, given.b);
  } else if (width.columns != 0) {
    const std::size_t room = request.tuning.budget / 2 - std::min(request.tuning.budget / 2, plan.transpose.bytes());
    plan.hubs = pack_hub_rows(executor, patterns.b, width.columns, room);
  }
  return model;
}

}  // namespace mspgemm::impl
