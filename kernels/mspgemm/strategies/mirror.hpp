#pragma once

// For G .* (G·G), where all three operands have one symmetric pattern. Entry (i,j) and its image (j,i) both come from
// the columns that rows i and j have in common. So those are found once, and by scanning only the shorter row.

#include <mspgemm/accumulators/tuned/dense.hpp>
#include <mspgemm/sparse/symmetry.hpp>
#include <mspgemm/strategies/strategy.hpp>

namespace mspgemm::impl {

struct MirrorCost : StrategyCost {
  static constexpr unsigned traits = TakesPlainMask | NeedsSymmetry;

  explicit MirrorCost(const Conditions& /*given*/) {
    per_row = 20;
    per_mask_entry = 4;
  }

  template <class I>
  static bool takes(const Patterns<I>& given, const Request& request) {
    const auto& [mask, a, b, bt] = given;
    // It holds a value for each mask entry, unless it only counts each row.
    const bool keeps_entries = request.use == RowUse::Store || request.use == RowUse::Best;
    if (request.saturating || !(keeps_entries || (request.use == RowUse::Sum && request.counting))) return false;
    const std::size_t entry_bytes = sizeof(std::uint32_t) + 1 + request.value_bytes + request.b_value_bytes;
    return a.rows == a.columns && a.rows == mask.columns && a.size == mask.size && a.size == given.b_size() &&
           a.size != 0 && std::max(a.size, a.rows) <= most_streamed &&
           a.size * entry_bytes + a.rows * sizeof(std::uint64_t) <= request.tuning.budget / 2 &&
           a.rows * sizeof(std::uint32_t) <= request.tuning.allowance();
  }

  template <class I>
  static bool pays(const Patterns<I>& patterns, const Sample& sample, const Conditions& given, double cycles) {
    const double per_entry = given.counting ? 30 : 55;
    const double per_scanned = given.counting ? 1.1 : 1.8;
    const double per_hit = given.counting ? 0 : 4;
    const Pattern<I>& a = patterns.a;
    double scanned = 0;
    for (const Sample::Pair& pair : sample.pairs) {
      const Span other = a.row(pair.k);
      if (!std::binary_search(a.entries + other.begin, a.entries + other.end, static_cast<typename I::Ordinal>(pair.i)))
        return false;
      scanned += sample.weight * static_cast<double>(std::min(a.row(pair.i).size(), other.size())) / 2;
    }
    return per_entry * static_cast<double>(a.size) + per_scanned * scanned +
               per_hit * given.hit_share * given.products <
           cycles;
  }

  /// The position of each entry's image, unless only rows are counted.
  template <class I>
  static std::optional<Buffer> accept(const Executor& executor, const Patterns<I>& given, const Request& request) {
    if (!are_equal(executor, given.a, given.mask) ||
        !are_equal(executor, given.a, given.b.exists() ? given.b : given.bt))
      return std::nullopt;
    Array<std::uint32_t> images("mspgemm::plan::images", request.use == RowUse::Sum ? 0 : given.a.size);
    if (!find_images(executor, given.a, images.data())) return std::nullopt;
    return Buffer(std::move(images));
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// The operands, and what the scan has found for each mask entry: a value, if it is reached; or a count. For a sum of
/// counts there is only a total for each row.
template <class Operands>
struct Mirrored : Operands {
  explicit Mirrored(const Operands& operands) : Operands(operands) {}

  const std::uint32_t* images = this->plan->template table<std::uint32_t>(Choice::Mirror);
  Array<typename Operands::Value> values;
  Array<bool> is_reached;
  Array<std::uint32_t> counts;
  Array<std::atomic<std::uint64_t>> totals;
};

/// Computes the leading entries of a row, and their images.
template <class Operands>
class MirrorScanner {
 public:
  using Value = typename Operands::Value;

  MirrorScanner(const Mirrored<Operands>& operands, ScratchLayout& layout)
      : operands_(operands),
        marks_(layout, counting ? operands.a.columns : 0),
        places_(layout, counting ? 0 : operands.a.columns) {}

  void scan(std::size_t i) {
    const Span row = operands_.a.row(i);
    const auto* const entries = operands_.a.entries;
    const std::uint32_t* const images = operands_.images;
    if constexpr (counting) {
      Present* const marks = marks_.get();
      for (std::size_t p = row.begin; p < row.end; ++p) marks[entries[p]] = Present::Yes;
      std::uint32_t* const counts = operands_.counts.data();
      auto* const totals = operands_.totals.data();
      std::uint64_t total = 0;
      for_each_leading(operands_.a, i, [&](std::size_t p, Span other) {
        std::uint32_t count = 0;
        unrolled(other, [&](std::size_t q) {
          count += static_cast<std::uint32_t>(marks[entries[q]]);
          stay_scalar();
        });
        total += count;
        if (images != nullptr) {
          counts[p] = counts[images[p]] = count;
        } else if (count != 0 && static_cast<std::size_t>(entries[p]) != i) {
          totals[entries[p]].fetch_add(count, std::memory_order_relaxed);
        }
      });
      if (images == nullptr) totals[i].fetch_add(total, std::memory_order_relaxed);
      for (std::size_t p = row.begin; p < row.end; ++p) marks[entries[p]] = Present::No;
    } else {
      std::uint32_t* const places = places_.get();
      for (std::size_t p = row.begin; p < row.end; ++p) places[entries[p]] = static_cast<std::uint32_t>(p + 1);
      for_each_leading(operands_.a, i, [&](std::size_t p, Span other) { multiply(places, p, images[p], other); });
      for (std::size_t p = row.begin; p < row.end; ++p) places[entries[p]] = 0;
    }
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;

  [[gnu::always_inline]] void multiply(const std::uint32_t* places, std::size_t p, std::size_t image,
                                       Span other) const {
    constexpr std::size_t batch = 256;
    const auto semiring = operands_.semiring;
    const auto* const entries = operands_.a.entries;
    const auto* const a = operands_.a_values;
    const auto* const bt = operands_.bt_values;
    Value sum = semiring.zero();
    Value image_sum = sum;
    bool is_reached = false;
    std::array<std::uint32_t, batch> hits;
    for (std::size_t first = other.begin; first < other.end; first += batch) {
      std::size_t count = 0;
      unrolled({first, std::min(first + batch, other.end)}, [&](std::size_t q) {
        hits[count] = static_cast<std::uint32_t>(q);
        count += places[entries[q]] != 0 ? 1 : 0;
      });
      is_reached = is_reached || count != 0;
      for (std::size_t h = 0; h < count; ++h) {
        const std::size_t q = hits[h];
        const std::size_t own = places[entries[q]] - 1;
        sum = add_product(semiring, sum, Operands::at(a, own), Operands::at(bt, q));
        image_sum = add_product(semiring, image_sum, Operands::at(a, q), Operands::at(bt, own));
        stay_apart(sum, image_sum);
      }
    }
    values_[p] = sum;
    values_[image] = image_sum;
    is_reached_[p] = is_reached_[image] = is_reached;
  }

  const Mirrored<Operands>& operands_;
  Value* values_ = operands_.values.data();
  bool* is_reached_ = operands_.is_reached.data();
  LazyArray<Present> marks_;
  /// The position after each column's entry in the marked row, or 0.
  LazyArray<std::uint32_t> places_;
};

/// Scans all rows first, and then copies each one out of what was found.
template <class Operands>
class Mirror {
 public:
  static constexpr bool serves = !saturates<typename Operands::Semiring>;

  static Mirrored<Operands> begin(CallResources& call, const Operands& operands, std::size_t held_bytes) {
    const auto& pattern = operands.a;
    Mirrored<Operands> found(operands);
    if constexpr (!counting) {
      found.values = {"mspgemm::mirror::values", pattern.size};
      found.is_reached = {"mspgemm::mirror::is_reached", pattern.size};
    } else if (found.images != nullptr) {
      found.counts = {"mspgemm::mirror::counts", pattern.size};
    } else {
      found.totals = {"mspgemm::mirror::totals", pattern.rows};
      call.executor.each("mspgemm::mirror::clear", pattern.rows, [totals = found.totals.data()](std::size_t i) {
        new (totals + i) std::atomic<std::uint64_t>(0);
      });
    }
    Array<typename Operands::BValue> turned;
    if (reads_b<typename Operands::Semiring> && operands.bt_values == nullptr) {
      turned = {"mspgemm::mirror::turned", pattern.size};
      call.executor.each("mspgemm::mirror::turn", pattern.size,
                         [to = turned.data(), from = operands.b_values, images = found.images](std::size_t p) {
                           to[p] = from[images[p]];
                         });
      found.bt_values = turned.data();
    }
    held_bytes +=
        found.values.bytes() + found.is_reached.bytes() + found.counts.bytes() + found.totals.bytes() + turned.bytes();
    const std::size_t shares =
        divide_up(pattern.size, std::clamp<std::size_t>(pattern.size / 64 / call.executor.threads(), 256, image_grain));
    call.for_each_task(
        "mspgemm::product::mirror", shares, operands.plan->request.tuning, held_bytes,
        [&](ScratchLayout& layout) { return MirrorScanner<Operands>(found, layout); },
        [&](MirrorScanner<Operands>& scanner, std::size_t share) {
          const Span rows = rows_of_share(pattern, share, shares);
          for (std::size_t i = rows.begin; i < rows.end; ++i) scanner.scan(i);
        });
    found.bt_values = operands.bt_values;
    return found;
  }

  Mirror(const Mirrored<Operands>& found, ScratchLayout& /*layout*/) : found_(found) {}

  std::size_t multiply(const typename Operands::Row& row, typename Operands::Output out) const {
    const auto semiring = found_.semiring;
    const auto* const entries = found_.a.entries;
    if constexpr (counting) {
      if (found_.images == nullptr) {
        const std::uint64_t total = found_.totals[row.index].load(std::memory_order_relaxed);
        out.values[0] = from_count(semiring, total);
        return total != 0 ? 1 : 0;
      }
    }
    [[maybe_unused]] const auto* const counts = found_.counts.data();
    [[maybe_unused]] const auto* const values = found_.values.data();
    [[maybe_unused]] const bool* const is_reached = found_.is_reached.data();
    std::size_t size = 0;
    for (std::size_t p = row.a.begin, end = row.a.end; p < end; ++p) {
      out.columns[size] = entries[p];
      if constexpr (counting) {
        out.values[size] = from_count(semiring, counts[p]);
        size += counts[p] != 0 ? 1 : 0;
      } else {
        out.values[size] = values[p];
        size += is_reached[p] ? 1 : 0;
      }
    }
    return size;
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  const Mirrored<Operands>& found_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
