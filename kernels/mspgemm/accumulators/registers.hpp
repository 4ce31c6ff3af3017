#pragma once

#include <array>
#include <mspgemm/accumulators/vector_stream.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

/// Keeps a short mask row in vector registers, and searches each vector of B's columns for all of its entries at once.
/// It touches values only on a hit, and no array that grows with the columns.
template <class Problem>
class Registers {
 public:
  using Row = typename Problem::Row;
  using Output = typename Problem::Output;

  Registers(const Problem& problem, VectorStream<typename Problem::I>& stream) : problem_(problem), stream_(stream) {}

  std::size_t multiply(const Row& row, const Output& out) const {
    return row.mask_size <= Simd::width ? multiply_in<1>(row, out) : multiply_in<most_mask_registers>(row, out);
  }

  /// Adds each mask entry's number of products to `counts`.
  void count(const Row& row, std::uint32_t* counts) const {
    row.mask_size <= Simd::width ? count_in<1>(row, counts) : count_in<most_mask_registers>(row, counts);
  }

 private:
  using Value = typename Problem::Value;
  /// Only AVX-512 can bring 16 doubles to their lanes quicker than a loop over the hits.
  static constexpr bool adds_in_vectors =
      Simd::width == 16 && std::is_same_v<typename Problem::Semiring, PlusTimes<double>> &&
      std::is_same_v<typename Problem::AValue, double> && std::is_same_v<typename Problem::BValue, double>;

  /// A vector type loses its attributes as a template argument.
  struct Register {
    Simd::Vector lanes;
  };

  struct Where {
    std::size_t p, q;
    Simd::Lanes stored;
  };

  /// Calls `found(r, lanes, where, positions)`: those lanes of register `r` meet entry `where().p` of A at the entries
  /// `where().q + positions` of B.
  template <std::size_t Count, class Found>
  [[gnu::always_inline]] void search(const Row& row, const Found& found) const {
    std::array<Register, Count> keys{};
    for (std::size_t r = 0; r < Count; ++r) {
      keys[r].lanes = Simd::load(row.mask + r * Simd::width, Simd::first(row.mask_size - r * Simd::width), -1);
    }
    const auto search_in = [&](const Simd::Vector& table, const auto& where) {
      for (std::size_t r = 0; r < Count; ++r) {
        Simd::Vector positions;
        const auto lanes = Simd::find(table, keys[r].lanes, positions);
        found(r, lanes, where, positions);
      }
    };
    if (problem_.plan->is_regular && !row.is_cut) {
      const auto b = problem_.b;
      const auto* const starts = problem_.b_starts;
      const auto* const ks = problem_.a.entries;
      for (std::size_t p = row.a.begin, end = row.a.end; p < end; ++p) {
        for (std::size_t q = starts[ks[p]], last = b.row_map[ks[p] + 1]; q < last; q += Simd::width) {
          const auto stored = Simd::first(last - q);
          search_in(Simd::load(b.entries + q, stored, table_padding), [=] { return Where{p, q, stored}; });
        }
      }
      return;
    }
    stream_.for_each_batch(row.a, row.cut(), [&](Span batch) {
      stream_.for_each_vector(batch, table_padding, [&](std::size_t v, const Simd::Vector& table, Simd::Lanes stored) {
        search_in(table, [&] { return Where{stream_.owner(v), stream_.position(v), stored}; });
      });
    });
  }

  template <std::size_t Count>
  void count_in(const Row& row, std::uint32_t* counts) const {
    std::array<Register, Count> sums{};
    for (std::size_t r = 0; r < Count; ++r) sums[r].lanes = Simd::load(counts + r * Simd::width);
    search<Count>(row, [&](std::size_t r, Simd::Lanes lanes, const auto& /*where*/, const Simd::Vector& /*positions*/) {
      sums[r].lanes = Simd::increment(sums[r].lanes, lanes);
    });
    for (std::size_t r = 0; r < Count; ++r) Simd::store(counts + r * Simd::width, sums[r].lanes);
  }

  template <std::size_t Count>
  std::size_t multiply_in(const Row& row, const Output& out) const {
    const auto semiring = problem_.semiring;
    const auto* const a_values = problem_.a_values;
    const auto* const b_values = problem_.b_values;
    std::array<Value, Count * Simd::width> sums;
    sums.fill(semiring.zero());
    std::uint64_t present = 0;
    search<Count>(row, [&](std::size_t r, Simd::Lanes lanes, const auto& where, const Simd::Vector& positions) {
      std::uint64_t hits = Simd::bits(lanes);
      if (hits == 0) return;
      present |= hits << (r * Simd::width);
      const Where at = where();
      const auto a = Problem::at(a_values, at.p);
      if constexpr (adds_in_vectors) {
        std::conditional_t<adds_in_vectors, Simd, Problem>::multiply_add(&sums[r * Simd::width], a, b_values + at.q,
                                                                         at.stored, positions, lanes);
      } else {
        std::array<std::uint32_t, Simd::width> offsets;
        Simd::store(offsets.data(), positions);
        for (; hits != 0; hits &= hits - 1) {
          const std::size_t lane = lowest_bit(hits);
          Value& sum = sums[r * Simd::width + lane];
          sum = semiring.add(sum, semiring.multiply(a, Problem::at(b_values, at.q + offsets[lane])));
        }
      }
    });

    std::size_t size = 0;
    for (; present != 0; present &= present - 1) {
      out.columns[size] = row.mask[lowest_bit(present)];
      out.values[size++] = sums[lowest_bit(present)];
    }
    return size;
  }

  const Problem& problem_;
  VectorStream<typename Problem::I>& stream_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
