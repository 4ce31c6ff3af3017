#pragma once

#include <mspgemm/chains/dense_row.hpp>
#include <mspgemm/chains/spare_memory.hpp>
#include <mspgemm/sparse/row_order.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Rows of first·middle·last, for one thread. Each row of first·middle goes straight on to `last`, so that product is
/// never stored. A chain of two has no middle, and its `middle` does not exist.
///
/// Rows of one pattern are a band, and are computed abreast in the lanes of vectors. They are the rows of a block, or
/// consecutive rows of points that have the same columns in `first`.
template <class I, class T, std::size_t Lanes>
class ChainRows {
 public:
  using Ordinal = typename I::Ordinal;

  /// A band of the result will be held in `band_values` if it cannot be written in place.
  ChainRows(const std::array<Factor<I, T>, 3>& factors, std::size_t band_values, ScratchLayout& layout)
      : first_(factors[0]),
        middle_(factors[1]),
        last_(factors[2]),
        most_middle_(std::min(middle_.columns, first_.longest_row * middle_.longest_row)),
        halfway_(middle_, most_middle_, layout),
        result_(last_, last_.columns, layout),
        terms_(layout.take<Sum>(std::max(first_.longest_row * first_.width, most_middle_ * middle_.width))),
        sorted_(layout.take<Ordinal>(last_.columns)),
        band_(layout.take<T>(band_values * Lanes)) {}

  /// The pairs of values that have been multiplied, or passed over.
  std::uint64_t products = 0;

  /// The columns of first·middle for a task's rows: each list after its length. They are read from it if it has any,
  /// and otherwise added to it while there is `memory`.
  void use_record(std::vector<Ordinal>& record, SpareMemory* memory) {
    recorded_ = record.empty() ? nullptr : record.data();
    record_ = &record;
    memory_ = recorded_ == nullptr ? memory : nullptr;
  }

  /// The band that starts with the first of these rows.
  Span band_of(Span rows) const {
    Span band{rows.begin, rows.begin + 1};
    while (first_.area() == 1 && band.size() < Lanes && band.end < rows.end && first_.repeats_row(band.end)) ++band.end;
    return band;
  }

  /// Computes a band at the entries of `c`. Returns where their values are: from `to` on, unless that is null.
  const T* compute_at(Span band, const Pattern<I>& c, T* to) {
    T* const values = to != nullptr ? to : band_;
    const Span all{c.row_map[band.begin], c.row_map[band.end]};
    for_each_panel(band, [&](const Row& row, Span lanes) {
      result_.compute_at(row, c.entries + all.begin, all.size());
      for (std::size_t r = lanes.begin; r < lanes.end; ++r) {
        const Span own = c.row(band.begin + r / first_.height);
        read(c.entries + own.begin, own.size(), r, lanes, values + (own.begin - all.begin) * area());
      }
    });
    return values;
  }

  /// Computes a band, whose rows have the same sorted columns. `room_for(columns, count)` gets those, and returns room
  /// for the values of all its rows, or null.
  template <class RoomFor>
  void compute(Span band, const RoomFor& room_for) {
    T* values = nullptr;
    for_each_panel(band, [&](const Row& row, Span lanes) {
      const std::size_t count = result_.add_and_list(row);
      if (lanes.begin == 0) {
        const std::array<typename I::Offset, 2> ends = {0, static_cast<typename I::Offset>(count)};
        order_rows<I>({1, last_.columns, count, ends.data(), result_.list()}, {0, 1}, sorted_, nullptr, true);
        values = room_for(sorted_, count);
      }
      for (std::size_t r = lanes.begin; values != nullptr && r < lanes.end; ++r)
        read(sorted_, count, r, lanes, values + r / first_.height * count * area());
      result_.clear(sorted_, count);
    });
  }

 private:
  using Sum = typename DenseRow<I, T, Lanes>::Sum;
  using Row = typename DenseRow<I, T, Lanes>::Row;

  std::size_t area() const { return first_.height * last_.width; }

  /// Copies row r of a band to the blocks of a row of C, which start at `to`.
  void read(const Ordinal* columns, std::size_t count, std::size_t r, Span lanes, T* to) {
    if (count != 0) result_.read(columns, count, r - lanes.begin, to + r % first_.height * last_.width, area());
  }

  /// Calls `multiply(row, lanes)` for as many of a band's rows at a time as there are lanes, with what is to be
  /// multiplied by `last`.
  template <class Multiply>
  void for_each_panel(Span band, const Multiply& multiply) {
    const std::size_t height = band.size() * first_.height;
    for (std::size_t r = 0; r < height; r += Lanes) {
      const Span lanes{r, std::min(height, r + Lanes)};
      const Row row = first_.area() == 1 ? load_points(band) : load_blocks(band.begin, lanes);
      multiply(middle_.exists() ? through_middle(row) : row, lanes);
      products += lanes.size() *
                  (std::exchange(halfway_.taken, 0) * middle_.area() + std::exchange(result_.taken, 0) * last_.area());
    }
  }

  /// The rows of a band of points, one in each lane.
  Row load_points(Span band) {
    const Factor<I, T> first = first_;
    const Span row = first.row(band.begin);
    if (Lanes == 1 && first.sources == nullptr)
      return {row.size(), first.entries + row.begin, reinterpret_cast<const Sum*>(first.values + row.begin)};
    if (band.size() != Lanes) std::fill_n(terms_, row.size(), Sum{});
    for (std::size_t r = 0; r < band.size(); ++r) {
      T* to = reinterpret_cast<T*>(terms_) + r;
      const Span own = first.row(band.begin + r);
      for (std::size_t p = own.begin; p < own.end; ++p, to += Lanes, stay_scalar()) *to = first.values[first.source(p)];
    }
    return {row.size(), first.entries + row.begin, terms_};
  }

  /// These lines of the blocks in row i. Spare lanes repeat the last line.
  Row load_blocks(std::size_t i, Span lines) {
    const Factor<I, T> first = first_;
    const Span row = first.row(i);
    const std::size_t down = first.is_turned ? 1 : first.width;
    const std::size_t across = first.is_turned ? first.height : 1;
    Sum* to = terms_;
    for (std::size_t p = row.begin; p < row.end; ++p) {
      const T* const block = first.block(p);
      for (std::size_t c = 0; c < first.width; ++c, stay_scalar()) {
        set_lanes<Lanes>(*to++, [&](std::size_t lane) {
          return block[std::min(lines.begin + lane, lines.end - 1) * down + c * across];
        });
      }
    }
    return {row.size(), first.entries + row.begin, terms_};
  }

  Row through_middle(const Row& row) {
    Row made{0, halfway_.list(), terms_};
    if (recorded_ != nullptr) {
      halfway_.add(row);
      made = {static_cast<std::size_t>(*recorded_), recorded_ + 1, terms_};
      recorded_ = made.columns + made.size;
    } else {
      made.size = halfway_.add_and_list(row);
    }
    if (Ordinal* const kept = memory_ != nullptr ? memory_->extend(*record_, made.size + 1) : nullptr) {
      *kept = static_cast<Ordinal>(made.size);
      std::copy_n(made.columns, made.size, kept + 1);
    } else {
      memory_ = nullptr;
    }
    halfway_.take(made.columns, made.size, terms_);
    return made;
  }

  const Factor<I, T>& first_;
  const Factor<I, T>& middle_;
  const Factor<I, T>& last_;
  std::size_t most_middle_;
  DenseRow<I, T, Lanes> halfway_;
  DenseRow<I, T, Lanes> result_;
  Sum* terms_;
  Ordinal* sorted_;
  T* band_;
  const Ordinal* recorded_ = nullptr;
  std::vector<Ordinal>* record_ = nullptr;
  SpareMemory* memory_ = nullptr;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
