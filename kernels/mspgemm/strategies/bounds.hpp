#pragma once

// For the best of each row where most products come from rows of B that are nearly dense, as those of common words are.
// Each column first gets an upper bound on its sum, in one byte. Those rows add theirs in vectors, from codes of 4
// bits. Only the columns whose bound could reach the best are then computed, as dot products, which add the same terms
// in the same order as any other method.

#include <mspgemm/selection/coded_rows.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <mspgemm/strategies/scan.hpp>

namespace mspgemm::impl {

struct BoundsCost : StrategyCost {
  static constexpr unsigned traits = TakesComplement;

  /// In cycles of a Zen 3, fitted on trigrams and words of text, and on ratings.
  static constexpr double per_dot = 40;
  static constexpr double per_dot_entry = 3;

  /// What bounds save on a scan, for a row of B of this length, and besides for a row of C with so many products.
  struct Savings {
    Savings(std::size_t width, std::size_t value_bytes, const Tuning& tuning)
        : columns(static_cast<double>(width)), per_scanned(width * value_bytes > 2 * tuning.l2 ? 3.7 : 2.2) {}

    double of_b_row(std::size_t length, bool is_coded) const {
      return per_scanned * static_cast<double>(length) - (is_coded ? columns / 25 : 2.5 * static_cast<double>(length));
    }
    double of_row(double products) const {
      return std::min(per_scanned / 5 * columns, per_scanned * products) - columns / 6;
    }

    double columns;
    double per_scanned;
  };

  explicit BoundsCost(const Conditions& given) {
    per_row = 500 + to_float(given.columns) / 8;
    per_mask_entry = 2;
    per_a_entry = 50;
    per_b_entry = 0.5F;
  }

  template <class I>
  static bool takes(const Patterns<I>& given, const Request& request) {
    const std::size_t size = request.value_bytes;
    const std::size_t allowance = request.tuning.allowance();
    const std::size_t columns = given.mask.columns;
    if (request.use != RowUse::Best || !request.has_real_vectors || std::max(columns, given.a.columns) > allowance)
      return false;
    const std::size_t turned =
        given.b_size() * (size + sizeof(typename I::Ordinal)) + 2 * columns * sizeof(typename I::Offset);
    return columns * (size + 2) + given.a.columns * size <= allowance &&
           turned + given.a.columns * sizeof(CodedRows::Row) <= request.tuning.budget / 8 * 5;
  }

  template <class I>
  static bool pays(const Patterns<I>& patterns, const Sample& sample, const Conditions& given, double /*cycles*/) {
    const double per_prepared_entry = patterns.bt.exists() ? 8 : 20;
    const Savings savings(given.columns, given.value_bytes, given.tuning);
    const auto rows = static_cast<double>(std::max<std::size_t>(patterns.a.rows, 1));
    double saved = rows * std::min(savings.of_row(given.products / rows), 0.0) -
                   per_prepared_entry * static_cast<double>(given.b_size);
    for (const Sample::Pair& pair : sample.pairs)
      saved += sample.weight * savings.of_b_row(pair.b.size(), CodedRows::is_full(pair.b.size(), given.columns));
    // The rest is for the dot products.
    return given.lanes >= 8 && saved > 0.25 * savings.per_scanned * given.products;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

template <class Operands>
struct WithBounds : Operands {
  /// None if B or the cutoff allow no bounds.
  std::optional<CodedRows> coded{};
  Transpose<typename Operands::I> turned{};
  std::uint64_t* bounded_rows = nullptr;

  std::size_t added_bytes() const { return (coded ? coded->bytes() : 0) + turned.bytes(); }
};

template <class Operands>
class Bounds {
 public:
  using Row = typename Operands::Row;
  using Output = typename Operands::Output;

  static constexpr bool serves =
      multiplies_reals<typename Operands::Semiring, typename Operands::AValue, typename Operands::BValue>;

  static WithBounds<Operands> begin(CallResources& call, const Operands& operands, std::size_t held_bytes) {
    WithBounds<Operands> made{operands};
    const Cutoff<Value>* const cutoff = operands.cutoff;
    const Request& request = operands.plan->request;
    if (cutoff == nullptr || cutoff->smallest) return made;
    const bool keeps_few =
        cutoff->count <= operands.mask.columns / 16 || (cutoff->has_threshold && cutoff->threshold > 0);
    if (!keeps_few && !request.is_forced) return made;
    made.bounded_rows = &(call.report.bounded_rows = 0);
    if (!operands.bt.exists()) {
      made.bt = made.turned = transpose(call.executor, operands.b, {operands.b_values, sizeof(Value)});
      made.bt_values = reinterpret_cast<const Value*>(made.turned.values.data());
    }
    const std::size_t room = request.tuning.budget / 4 * 3;
    held_bytes += made.turned.bytes();
    made.coded =
        code_rows(call.executor, made.b, made.b_values, made.bt, made.bt_values, room - std::min(room, held_bytes));
    return made;
  }

  Bounds(const WithBounds<Operands>& operands, ScratchLayout& layout)
      : operands_(operands),
        coded_(operands.coded ? &*operands.coded : nullptr),
        columns_(operands.mask.columns),
        savings_(columns_, sizeof(Value), operands.plan->request.tuning),
        bounded_rows_(operands.bounded_rows),
        scan_(operands, layout),
        bounds_(layout.take<std::uint8_t>(round_up(columns_, LevelRow::block))),
        factors_(layout, operands.a.columns),
        sampled_(coded_ != nullptr ? room_for_bar(columns_, operands.cutoff->count) : 0),
        heads_(layout.take<std::uint8_t>(sampled_)),
        room_(layout.take<Value>(coded_ != nullptr && operands.cutoff->count <= sampled_ ? 2 * sampled_ : 0)) {}

  std::size_t multiply(const Row& row, const Output& out) {
    const auto size = coded_ != nullptr ? prune(row, out) : std::nullopt;
    pruned_ += size ? 1 : 0;
    return size ? *size : scan_.multiply(row, out);
  }

  ~Bounds() {
    if (pruned_ != 0) __atomic_fetch_add(bounded_rows_, pruned_, __ATOMIC_RELAXED);
  }

 private:
  using Ordinal = typename Operands::Ordinal;
  using Value = typename Operands::Value;
  using Order = isa::Order<false>;
  static constexpr int full = 255;
  /// Within these, no step of a bound leaves the normal floats, and a sum that does is far below one unit or far above
  /// the highest.
  static constexpr double most_top = 1e20;
  static constexpr double most_factor = 1e15;
  static constexpr double least_scaled_factor = 1e-30;

  /// Gives the entries that may be among the best, or nothing if bounds are not valid for this row, or do not pay.
  std::optional<std::size_t> prune(const Row& row, const Output& out) {
    if (rest_ != 0) {
      --rest_;
      return std::nullopt;
    }
    const Cutoff<Value>& cutoff = *operands_.cutoff;
    const double ceiling = survey(row);
    const double threshold = cutoff.has_threshold ? std::max<double>(cutoff.threshold, 0) : 0;
    const double top = std::min(ceiling, std::max(share_ * ceiling, 1.25 * threshold));
    if (!(top >= 1 / most_top && top <= most_top) || cycles_left_ < 0) return std::nullopt;
    scale_ = full / top;
    add_bounds(row);

    // The highest bounds give a bar, and then the others that reach it are computed.
    const int lowest = level_of(threshold);
    const int first = std::max<int>(lowest, Order::bar(bounds_, columns_, cutoff.count, heads_));
    Value* const factors = factors_.get();
    const auto set_factors = [&](const auto& factor) {
      unrolled(row.a, [&](std::size_t p) { factors[operands_.a.entries[p]] = factor(p); });
    };
    set_factors([&](std::size_t p) { return operands_.a_values[p]; });
    std::optional<std::size_t> size = compute(first, full, out, 0);
    double bar = threshold;
    if (size && *size >= cutoff.count) {
      const std::size_t some = std::min(*size, sampled_);
      std::copy_n(out.values, some, room_);
      bar = std::max<double>(bar, Order::kth(room_, some, cutoff.count, room_ + some));
    }
    if (size && level_of(bar) < first) size = compute(level_of(bar), first - 1, out, *size);
    set_factors([](std::size_t /*p*/) { return Value(0); });
    share_ = std::clamp(first == full ? 2 * share_ : std::max(0.97 * share_, 1.25 * bar / ceiling), 1e-4, 1.0);
    failures_ = size ? 0 : std::min(failures_ + 1, 10U);
    rest_ = (1U << failures_) / 8;
    return size;
  }

  /// Returns about the most that a sum can be, or 0 if the row of A allows no bounds. Sets the cycles that dot products
  /// may take.
  double survey(const Row& row) {
    double sum = 0;
    double squares = 0;
    double saved = savings_.of_row(static_cast<double>(operands_.row_products[row.index]));
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const double a = operands_.a_values[p];
      if (!(a >= 0 && a <= most_factor)) return 0;
      const std::size_t k = operands_.a.entries[p];
      sum += a * coded_->rows[k].highest;
      squares += a * a;
      saved += savings_.of_b_row(operands_.b.row(k).size(), coded_->rows[k].number != CodedRows::none);
    }
    cycles_left_ = operands_.plan->request.is_forced ? highest<double> : saved;
    return std::min(sum, std::sqrt(squares) * coded_->longest_column);
  }

  /// The least bound of a column whose sum is this or more. A lower bound lies a whole unit below the sum. It also has
  /// fewer than 255 terms, so its rounding and its sum's together stay below a hundredth of a unit.
  int level_of(double sum) const { return static_cast<int>(std::clamp<double>(sum * scale_, 1, full)); }

  /// More than a term's size, in units, unless that passes `full`. So only a column without an entry has the bound 0.
  template <class Real>
  static int units_of(Real size) {
    return static_cast<int>(size < full - 1 ? size : full - 1) + 1;
  }

  [[gnu::noinline]] void add_bounds(const Row& row) {
    constexpr std::size_t most_streams = 16;
    std::array<LevelRow, most_streams> rows;
    std::size_t count = 0;
    bool adds = false;
    const auto flush = [&] {
      simd::add_levels(bounds_, coded_->width, rows.data(), std::exchange(count, 0), std::exchange(adds, true));
    };
    for (std::size_t p = row.a.begin; p < row.a.end; ++p) {
      const auto [highest, number] = coded_->rows[operands_.a.entries[p]];
      if (number == CodedRows::none) continue;
      if (count == most_streams) flush();
      const auto size = static_cast<float>(std::min(operands_.a_values[p] * scale_ * highest, 1e9));
      LevelRow& own = rows[count++];
      own.codes = coded_->codes_of(number);
      const CodedRows::Shares shares = coded_->shares[number];
      for (std::size_t code = 0; code < shares.size(); ++code) own.levels[code] = units_of(size * shares[code]);
      own.levels[0] = 0;
    }
    flush();

    std::uint8_t* const bounds = bounds_;
    const Ordinal* const columns = operands_.b.entries;
    const Value* const values = operands_.b_values;
    operands_.template for_each_b_row<true>(row, [&](std::size_t p, Span b) {
      if (coded_->rows[operands_.a.entries[p]].number != CodedRows::none) return;
      const auto factor = static_cast<Value>(std::max(operands_.a_values[p] * scale_, least_scaled_factor));
      constexpr std::size_t batch = 256;
      std::array<std::int32_t, batch> units;
      for (std::size_t first = b.begin; first < b.end; first += batch) {
        const std::size_t size = std::min(batch, b.end - first);
        for (std::size_t e = 0; e < size; ++e) units[e] = units_of(factor * values[first + e]);
        unrolled({0, size}, [&, js = columns + first](std::size_t e) {
          // The next batch. It saves a seventh where B outgrows the caches.
          if (e % 4 == 0) prefetch(js + batch + e), prefetch(values + first + batch + e);
          const std::size_t j = js[e];
          bounds[j] = static_cast<std::uint8_t>(std::min(bounds[j] + units[e], full));
          stay_scalar();
        });
      }
    });
    unrolled({0, row.mask_size}, [=, mask = row.mask](std::size_t m) { bounds[mask[m]] = 0; });
  }

  /// Adds the columns whose bounds lie in this range to a row of `size` entries, unless that would take too long.
  [[gnu::noinline]] std::optional<std::size_t> compute(int least, int most, const Output& out, std::size_t size) {
    const auto is_within = [bounds = bounds_, from = static_cast<std::uint8_t>(least),
                            span = static_cast<std::uint8_t>(most - least)](std::size_t j) {
      return static_cast<std::uint8_t>(bounds[j] - from) <= span;
    };
    Ordinal* const listed = out.columns + size;
    Span all{0, columns_};
    const std::size_t count = Order::list(all, listed, is_within) - listed;
    const auto bt = operands_.bt;
    const Value* const values = operands_.bt_values;
    std::size_t entries = 0;
    for (std::size_t e = 0; e < count; ++e, stay_scalar()) entries += bt.row(listed[e]).size();
    cycles_left_ -=
        BoundsCost::per_dot * static_cast<double>(count) + BoundsCost::per_dot_entry * static_cast<double>(entries);
    if (cycles_left_ < 0) return std::nullopt;

    const Value* const factors = factors_.get();
    for (std::size_t e = 0; e < count; ++e) {
      if (e + 3 < count) {
        const Span soon = bt.row(listed[e + 3]);
        for (std::size_t q = soon.begin; q < std::min(soon.end, soon.begin + 128); q += 16)
          prefetch(bt.entries + q), prefetch(values + q);
      }
      // A factor of 0 leaves a sum as it is, since B is finite.
      Value sum = 0;
      unrolled(bt.row(listed[e]), [&](std::size_t q) {
        sum = add_product(operands_.semiring, sum, factors[bt.entries[q]], values[q]), stay_scalar();
      });
      out.values[size + e] = sum;
    }
    return size + count;
  }

  const Operands& operands_;
  const CodedRows* coded_;
  std::size_t columns_;
  BoundsCost::Savings savings_;
  std::uint64_t* bounded_rows_;
  std::uint64_t pruned_ = 0;
  Scan<Operands> scan_;
  std::uint8_t* bounds_;
  /// The row of A, with 0 where it has no entry.
  LazyArray<Value> factors_;
  std::size_t sampled_;
  std::uint8_t* heads_;
  Value* room_;
  /// Units for a value of 1.
  double scale_ = 0;
  /// The share of a row's ceiling that gets the highest bound. It follows the bars of the rows before.
  double share_ = 1;
  double cycles_left_ = 0;
  /// After several rows in a row whose bounds were too loose, some go without.
  unsigned failures_ = 0;
  unsigned rest_ = 0;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
