#pragma once

// For G .* (G·G), where all three operands have one symmetric pattern. Entry (i,j) and its image (j,i) both come from
// the columns that rows i and j have in common. So those are found once, and by scanning only the shorter row.

#include <mspgemm/accumulators/tuned/dense.hpp>
#include <mspgemm/sparse/symmetry.hpp>

namespace mspgemm::impl {

/// The planner takes it for all rows or none, by `whole_cycles`. The other prices are those of copying out its sums.
struct MirrorCost : Cost {
  static constexpr bool takes_plain_mask = false;

  explicit MirrorCost(const Conditions& /*given*/) {
    per_row = 20;
    per_mask_entry = 4;
  }

  /// `scanned` is the sum over the leading entries of the lengths of their images' rows.
  static double whole_cycles(const Conditions& given, double scanned) {
    const double per_entry = given.counting ? 30 : 40;
    const double per_scanned = given.counting ? 1.1 : 1.8;
    const double per_hit = given.counting ? 0 : 2;
    return per_entry * static_cast<double>(given.mask_size) + per_scanned * scanned +
           per_hit * given.hit_share * given.products;
  }
};

namespace MSPGEMM_IMPL_ISA::tuned {

/// Computes the leading entries of a row, and their images.
template <class Operands>
class MirrorScanner {
 public:
  using Value = typename Operands::Value;

  MirrorScanner(const Operands& operands, ScratchLayout& layout)
      : operands_(operands),
        marks_(layout, counting ? operands.a.columns : 0),
        places_(layout, counting ? 0 : operands.a.columns) {}

  void scan(std::size_t i) {
    const Span row = operands_.a.row(i);
    const auto* const entries = operands_.a.entries;
    const std::uint32_t* const images = operands_.plan->images.data();
    const auto& found = operands_.mirrored;
    if constexpr (counting) {
      Present* const marks = marks_.get();
      for (std::size_t p = row.begin; p < row.end; ++p) marks[entries[p]] = Present::Yes;
      std::uint64_t total = 0;
      for_each_leading(operands_.a, i, [&](std::size_t p, Span other) {
        std::uint32_t count = 0;
        unrolled(other, [&](std::size_t q) {
          count += static_cast<std::uint32_t>(marks[entries[q]]);
          stay_scalar();
        });
        total += count;
        if (images != nullptr) {
          found.counts[p] = found.counts[images[p]] = count;
        } else if (count != 0 && static_cast<std::size_t>(entries[p]) != i) {
          found.totals[entries[p]].fetch_add(count, std::memory_order_relaxed);
        }
      });
      if (images == nullptr) found.totals[i].fetch_add(total, std::memory_order_relaxed);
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
        sum = semiring.add(sum, semiring.multiply(Operands::at(a, own), Operands::at(bt, q)));
        image_sum = semiring.add(image_sum, semiring.multiply(Operands::at(a, q), Operands::at(bt, own)));
        stay_apart(sum, image_sum);
      }
    }
    const auto& found = operands_.mirrored;
    found.values[p] = sum;
    found.values[image] = image_sum;
    found.is_reached[p] = found.is_reached[image] = is_reached;
  }

  const Operands& operands_;
  LazyArray<Present> marks_;
  /// The position after each column's entry in the marked row, or 0.
  LazyArray<std::uint32_t> places_;
};

/// Copies a whole row out of what the scanners have found.
template <class Operands>
class Mirror {
 public:
  Mirror(const Operands& operands, RowsOfB<Operands>& /*stream*/, ScratchLayout& /*layout*/) : operands_(operands) {}

  std::size_t multiply(const typename Operands::Row& row, typename Operands::Output out) const {
    const auto found = operands_.mirrored;
    const auto semiring = operands_.semiring;
    const auto* const entries = operands_.a.entries;
    if constexpr (counting) {
      if (found.totals != nullptr) {
        const std::uint64_t total = found.totals[row.index].load(std::memory_order_relaxed);
        out.values[0] = from_count(semiring, total);
        return total != 0 ? 1 : 0;
      }
    }
    std::size_t size = 0;
    for (std::size_t p = row.a.begin, end = row.a.end; p < end; ++p) {
      out.columns[size] = entries[p];
      if constexpr (counting) {
        out.values[size] = from_count(semiring, found.counts[p]);
        size += found.counts[p] != 0 ? 1 : 0;
      } else {
        out.values[size] = found.values[p];
        size += found.is_reached[p] ? 1 : 0;
      }
    }
    return size;
  }

 private:
  static constexpr bool counting = is_counting<typename Operands::Semiring>;
  const Operands& operands_;
};

}  // namespace MSPGEMM_IMPL_ISA::tuned
}  // namespace mspgemm::impl
