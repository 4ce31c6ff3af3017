#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <mspgemm/sparse/runs.hpp>
#include <mspgemm/sparse/shifts.hpp>
#include <mspgemm/support/executor.hpp>
#include <mspgemm/support/random.hpp>
#include <vector>

namespace mspgemm::impl {

/// Some entries A(i,k), each with the rows M(i,:) and B(k,:) that meet at it. The same patterns give the same sample.
struct Sample {
  struct Pair {
    Span mask;
    Span b;
    std::size_t i;
    std::size_t k;
  };
  std::vector<Pair> pairs;
  /// The entries of A that each pair stands for.
  double weight = 0;
  double products = 0;
  /// The share of the products that the mask has an entry for.
  double hit_share = 0;
};

inline constexpr std::size_t most_sampled = 256;

// A pair misses the cache a dozen times, so a small product, whose entries select short rows, gets a smaller sample.
template <class I>
std::size_t sample_size(std::size_t entries, const Pattern<I>& selected) {
  const std::size_t length = selected.size / (selected.rows + 1) + 1;
  return std::min(entries,
                  std::clamp<std::size_t>(entries * std::min<std::size_t>(length, 64) / 16384, 8, most_sampled));
}

/// A position at random in share `s` of `count` equal shares of `range`.
inline std::size_t pick(Span range, std::size_t s, std::size_t count) {
  const std::size_t begin = range.size() * s / count;
  const std::size_t end = range.size() * (s + 1) / count;
  return range.begin + begin + (end > begin ? random_bits(range.size(), s) % (end - begin) : 0);
}

template <class I>
std::vector<typename I::Ordinal> sorted_columns(const Pattern<I>& pattern, std::size_t count) {
  std::vector<typename I::Ordinal> columns(count);
  for (std::size_t s = 0; s < count; ++s) columns[s] = pattern.entries[random_bits(count, s) % pattern.size];
  std::sort(columns.begin(), columns.end());
  return columns;
}

/// Needs B by rows.
template <class I>
Sample take_sample(const Executor& executor, const Patterns<I>& patterns, bool may_be_unsorted) {
  constexpr std::size_t probes_per_pair = 4;
  constexpr std::size_t longest_scanned = 256;
  constexpr std::size_t pairs_per_task = 32;
  Sample sample;
  const std::size_t count = sample_size(patterns.a.size, patterns.b);
  if (count == 0) return sample;
  sample.weight = static_cast<double>(patterns.a.size) / static_cast<double>(count);
  sample.pairs.resize(count);
  std::array<double, most_sampled> hit_shares;
  executor.for_ranges("mspgemm::plan::sample", count, pairs_per_task, [&](std::size_t first, std::size_t last) {
    const auto& [mask, a, b, bt] = patterns;
    for (std::size_t s = first; s < last; ++s) {
      const std::size_t p = pick({0, a.size}, s, count);
      const std::size_t i = row_of(a, p);
      const Sample::Pair& pair =
          sample.pairs[s] = {mask.row(i), b.row(a.entries[p]), i, static_cast<std::size_t>(a.entries[p])};
      const std::size_t probes = std::min(probes_per_pair, pair.b.size());
      hit_shares[s] = 0;
      for (std::size_t t = 0; t < probes; ++t) {
        const auto column = b.entries[pick(pair.b, t, probes)];
        // A long row out of order only spoils the estimate.
        const std::size_t at =
            may_be_unsorted && pair.mask.size() <= longest_scanned
                ? std::find(mask.entries + pair.mask.begin, mask.entries + pair.mask.end, column) - mask.entries
                : first_at_least(mask.entries, pair.mask, column);
        if (at != pair.mask.end && mask.entries[at] == column) hit_shares[s] += 1 / static_cast<double>(probes);
      }
    }
  });
  double hits = 0;
  for (std::size_t s = 0; s < count; ++s) {
    const double products = sample.weight * static_cast<double>(sample.pairs[s].b.size());
    sample.products += products;
    hits += products * hit_shares[s];
  }
  sample.hit_share = hits / std::max(sample.products, 1.0);
  return sample;
}

/// Of the rows of B that A selects.
struct RowLengths {
  /// The mean number of steps of 1, 2, 4, 6 and 8 entries that cover one.
  std::array<float, 5> means{1, 1, 1, 1, 1};
  float steps(std::size_t step) const { return means[step / 2]; }

  /// A guess without a sample.
  static RowLengths around(float mean, float longest) {
    const auto steps = [=](float step) {
      return std::min(std::ceil(longest / step), std::max(mean / step + 0.5F, 1.0F));
    };
    return {{mean, steps(2), steps(4), steps(6), steps(8)}};
  }
};

inline RowLengths measure_lengths(const Sample& sample) {
  RowLengths lengths;
  for (const std::size_t step : {1, 4, 6, 8}) {
    std::size_t steps = 0;
    for (const Sample::Pair& pair : sample.pairs) steps += divide_up(std::max<std::size_t>(pair.b.size(), 1), step);
    if (steps != 0) lengths.means[step / 2] = static_cast<float>(steps) / static_cast<float>(sample.pairs.size());
  }
  return lengths;
}

/// How far the sampled pairs are parts of dense blocks.
template <class I>
RunSizes measure_runs(const Patterns<I>& patterns, const Sample& sample) {
  constexpr std::size_t most_examined = 32;
  constexpr float most_columns = 16;
  std::size_t steps = 0;
  std::size_t gaps = 0;
  for (const Sample::Pair& pair : sample.pairs) {
    // From the middle, since in a graph sorted by degree every long row begins with a run of hubs.
    const std::size_t examined = std::min(pair.b.size(), most_examined);
    const auto* const columns = patterns.b.entries + pair.b.begin + (pair.b.size() - examined) / 2;
    for (std::size_t x = 0; x < examined; ++x, ++steps) gaps += x == 0 || columns[x] != columns[x - 1] + 1 ? 1 : 0;
  }
  if (3 * gaps >= 2 * steps) return {};

  // The mean of a block's inverse size over its members is the inverse of the mean size.
  const auto inverse_size = [](std::size_t at, std::size_t end, const auto& joins_previous) {
    std::size_t size = 1;
    for (std::size_t n = at; size < RunSizes::most_rows && n != 0 && joins_previous(n); --n) ++size;
    for (std::size_t n = at + 1; size < RunSizes::most_rows && n != end && joins_previous(n); ++n) ++size;
    return 1 / static_cast<float>(size);
  };
  const std::size_t count = std::min(sample.pairs.size(), most_examined);
  float nodes = 0;
  float inner_nodes = 0;
  for (std::size_t s = 0; s < count; ++s) {
    const Sample::Pair& pair = sample.pairs[sample.pairs.size() * s / count];
    const auto has_in_a = [&](std::size_t k) {
      const Span row = patterns.a.row(pair.i);
      return std::binary_search(patterns.a.entries + row.begin, patterns.a.entries + row.end,
                                static_cast<typename I::Ordinal>(k));
    };
    nodes += inverse_size(pair.i, patterns.a.rows, [&](std::size_t i) { return are_one_node(patterns, i); });
    inner_nodes += inverse_size(pair.k, patterns.b.rows, [&](std::size_t k) {
      return follows_previous(patterns.b, k) && has_in_a(k - 1) && has_in_a(k);
    });
  }
  const auto pairs = static_cast<float>(count);
  return {pairs / nodes, pairs / inner_nodes,
          std::min(static_cast<float>(steps) / static_cast<float>(gaps), most_columns)};
}

/// The share of the sampled rows that are shifts of the one before, in the mask, in A and in all that they take of B.
template <class I>
float measure_shifts(const Patterns<I>& patterns, const Sample& sample) {
  const auto is_shift = [](const Pattern<I>& pattern, std::size_t i) {
    return i != 0 && count_shifts(pattern, i - 1, 2) == 2;
  };
  const std::size_t count = std::min<std::size_t>(sample.pairs.size(), 32);
  float shifts = 0;
  for (std::size_t s = 0; s < count; ++s) {
    const std::size_t i = sample.pairs[sample.pairs.size() * s / count].i;
    const Span row = patterns.a.row(i);
    if (is_shift(patterns.a, i) && is_shift(patterns.mask, i) &&
        std::all_of(patterns.a.entries + row.begin, patterns.a.entries + row.end,
                    [&](std::size_t k) { return is_shift(patterns.b, k); }))
      ++shifts;
  }
  return shifts / static_cast<float>(std::max<std::size_t>(count, 1));
}

struct Regularity {
  /// Whether most entries of X select a row of Y that is next to one which the rows just before have selected.
  bool is_local = false;
  /// Whether that one is in the same place of the row before, and has the same length.
  bool is_regular = false;
};

template <class I>
Regularity regularity_of(const Pattern<I>& x, const Pattern<I>& y) {
  constexpr std::int64_t near = 8;
  constexpr std::size_t most_recent = 128;
  const std::size_t count = std::min<std::size_t>(x.size / 256, 24);
  // On longer rows, fetching ahead costs little, and pays if even a few lie far away.
  const bool has_short_rows = y.size <= 12 * y.rows;
  std::size_t nearby = 0;
  std::size_t alike = 0;
  for (std::size_t s = 0; s < count; ++s) {
    const std::size_t p = pick({0, x.size}, s, count);
    const std::size_t i = row_of(x, p);
    const Span row = x.row(i);
    const auto is_near = [k = x.entries[p]](std::int64_t other) { return std::abs(k - other) <= near; };
    const bool is_in_step = i != 0 && x.row(i - 1).size() == row.size() && is_near(x.entries[p - row.size()]);
    alike += is_in_step && y.row(x.entries[p]).size() == y.row(x.entries[p - row.size()]).size() ? 1 : 0;
    const auto* const recent = x.entries + row.begin;
    nearby += is_in_step || (has_short_rows && std::any_of(recent - std::min(row.begin, most_recent), recent, is_near))
                  ? 1
                  : 0;
  }
  return {3 * nearby > 2 * count, 3 * alike > 2 * count};
}

/// Estimates the products of X·Y.
template <class I>
double estimate_products(const Pattern<I>& x, const Pattern<I>& y) {
  const std::size_t count = sample_size(x.size, y);
  std::size_t products = 0;
  for (std::size_t s = 0; s < count; ++s) products += y.row(x.entries[pick({0, x.size}, s, count)]).size();
  return count == 0 ? 0 : static_cast<double>(products) * static_cast<double>(x.size) / static_cast<double>(count);
}

/// Estimates the products of X·Yᵀ, from how often sampled entries of the two share a column.
template <class I>
double estimate_transposed_products(const Pattern<I>& x, const Pattern<I>& y) {
  if (x.size == 0 || y.size == 0) return 0;
  const std::size_t count = 2 * sample_size(y.size, y);
  const auto left = sorted_columns(x, count);
  const auto right = sorted_columns(y, count + 1);
  double meetings = 0;
  for (const auto column : left) {
    const auto [begin, end] = std::equal_range(right.begin(), right.end(), column);
    meetings += static_cast<double>(end - begin);
  }
  // Evenly spread columns give so few meetings that chance would decide. Only a clear excess shows skew.
  const auto trials = static_cast<double>(left.size() * right.size());
  const double even = trials / static_cast<double>(x.columns);
  const double chance = meetings > even + 3 * std::sqrt(even) + 2 ? meetings : even;
  return chance / trials * static_cast<double>(x.size) * static_cast<double>(y.size);
}

/// `parts + 1` bounds from 0 to `end`, between which lie even shares of the `sampled` columns.
inline std::vector<std::size_t> even_bounds(std::vector<std::size_t> sampled, std::size_t parts, std::size_t end) {
  std::sort(sampled.begin(), sampled.end());
  std::vector<std::size_t> bounds(parts + 1, end);
  bounds[0] = 0;
  for (std::size_t p = 1; p < parts && !sampled.empty(); ++p) bounds[p] = sampled[sampled.size() * p / parts];
  return bounds;
}

/// Columns that cut one row, sorted or not, into `parts` even shares.
template <class I>
std::vector<std::size_t> even_entry_bounds(const Pattern<I>& x, std::size_t row, std::size_t parts) {
  const Span span = x.row(row);
  const std::size_t count = std::min(span.size(), 32 * parts);
  std::vector<std::size_t> columns(count);
  for (std::size_t s = 0; s < count; ++s) columns[s] = x.entries[span.begin + span.size() * s / count];
  return even_bounds(std::move(columns), parts, x.columns);
}

/// Columns that cut the products of one row of X·Y into `parts` even shares.
template <class I>
std::vector<std::size_t> even_column_bounds(const Pattern<I>& x, const Pattern<I>& y, std::size_t row,
                                            std::size_t parts) {
  const Span x_row = x.row(row);
  const std::size_t rows = std::min(x_row.size(), 32 * parts);
  const auto y_row = [&](std::size_t s) { return y.row(x.entries[pick(x_row, s, rows)]); };
  std::size_t products = 0;
  for (std::size_t s = 0; s < rows; ++s) products += y_row(s).size();

  const std::size_t stride = products / (32 * parts) + 1;
  std::vector<std::size_t> columns;
  for (std::size_t s = 0; s < rows; ++s) {
    const Span span = y_row(s);
    for (auto q = span.begin + random_bits(row, s) % stride; q < span.end; q += stride) columns.push_back(y.entries[q]);
  }
  return even_bounds(std::move(columns), parts, y.columns);
}

}  // namespace mspgemm::impl
