#include <algorithm>
#include <array>
#include <cstring>
#include <mspgemm/graph/impl/row_sorter.hpp>
#include <mspgemm/sparse/sort_columns.hpp>
#include <utility>

namespace mspgemm::impl {
namespace {

constexpr std::size_t longest_ranked = 128;
/// The bitmap must fit an L2.
constexpr std::size_t most_mapped_vertices = std::size_t{1} << 22U;

/// A vertex's place is the number of lesser ones, which vectors count.
std::size_t sort_by_rank(const Vertex* row, std::size_t size, Vertex* out) {
  constexpr std::size_t lanes = 8;
  using Lanes [[gnu::vector_size(lanes * sizeof(Vertex))]] = Vertex;
  std::array<Vertex, longest_ranked> keys;
  std::array<Vertex, longest_ranked> ranks;
  for (std::size_t first = 0; first < size; first += lanes) {
    Lanes own;
    for (std::size_t l = 0; l < lanes; ++l) own[l] = row[std::min(first + l, size - 1)];
    Lanes lesser = {};
    for (std::size_t n = 0; n < size; ++n) lesser -= row[n] < own;
    std::memcpy(&keys[first], &own, sizeof own);
    std::memcpy(&ranks[first], &lesser, sizeof lesser);
  }
  std::size_t rank_sum = 0;
  for (std::size_t n = 0; n < size; ++n) {
    out[ranks[n]] = keys[n];
    rank_sum += ranks[n];
  }
  if (2 * rank_sum == size * (size - 1)) return size;

  // Repeats share a place, and leave the next ones out.
  std::array<Vertex, longest_ranked> placed;
  std::fill_n(placed.begin(), size, -1);
  for (std::size_t n = 0; n < size; ++n) placed[ranks[n]] = keys[n];
  std::size_t kept = 0;
  for (std::size_t n = 0; n < size; ++n) kept += (out[kept] = placed[n]) >= 0 ? 1 : 0;
  return kept;
}

}  // namespace

std::size_t RowSorter::sort(Vertex* row, std::size_t size, Vertex* out) {
  unsigned falls = 0;
  for (std::size_t n = 1; n < size; ++n) falls |= row[n] <= row[n - 1] ? 1 : 0;
  if (falls == 0) return out == row ? size : std::copy_n(row, size, out) - out;
  if (size <= longest_ranked) return sort_by_rank(row, size, out);
  if (vertices_ <= most_mapped_vertices) return sort_by_bitmap(row, size, out);
  spare_.resize(std::max(spare_.size(), size));
  sort_columns(row, size, spare_.data());
  size = std::unique(row, row + size) - row;
  return out == row ? size : std::copy_n(row, size, out) - out;
}

std::size_t RowSorter::sort_by_bitmap(const Vertex* row, std::size_t size, Vertex* out) {
  bits_.resize(divide_up(vertices_, 64));
  summary_.resize(divide_up(bits_.size(), 64));
  std::uint64_t* const bits = bits_.data();
  std::uint64_t* const summary = summary_.data();
  for (std::size_t n = 0; n < size; ++n) {
    const std::size_t v = row[n];
    bits[v / 64] |= std::uint64_t{1} << v % 64;
    summary[v / 64 / 64] |= std::uint64_t{1} << v / 64 % 64;
  }
  Vertex* end = out;
  for (std::size_t s = 0; s < summary_.size(); ++s) {
    for (std::uint64_t words = std::exchange(summary[s], 0); words != 0; words &= words - 1) {
      const std::size_t w = s * 64 + lowest_bit(words);
      for (std::uint64_t rest = std::exchange(bits[w], 0); rest != 0; rest &= rest - 1)
        *end++ = static_cast<Vertex>(w * 64 + lowest_bit(rest));
    }
  }
  return end - out;
}

}  // namespace mspgemm::impl
