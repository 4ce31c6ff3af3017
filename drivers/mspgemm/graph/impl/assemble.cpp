#include <algorithm>
#include <array>
#include <mspgemm/graph/impl/assemble.hpp>
#include <numeric>
#include <utility>

namespace mspgemm::impl {
namespace {

// A bucket and its spare copy fit an L2, and the buckets' write streams fit it too.
constexpr std::size_t pairs_per_bucket = 16384;
constexpr unsigned most_bucket_bits = 11;
constexpr unsigned most_digit_bits = 11;

unsigned bits_for(std::size_t count) { return count <= 1 ? 0 : highest_bit(count - 1) + 1; }

/// Sorts by the low `bits`, and returns which of the two arrays has the result.
std::uint64_t* radix_sort(std::uint64_t* keys, std::uint64_t* spare, std::size_t size, unsigned bits) {
  constexpr std::size_t least_radix_sorted = 256;
  if (size < least_radix_sorted || bits == 0) {
    std::sort(keys, keys + size);
    return keys;
  }
  const auto digit_bits = static_cast<unsigned>(divide_up(bits, divide_up(bits, most_digit_bits)));
  const std::size_t digit_mask = (std::size_t{1} << digit_bits) - 1;
  std::array<std::size_t, std::size_t{1} << most_digit_bits> starts{};
  for (unsigned shift = 0; shift < bits; shift += digit_bits) {
    std::fill_n(starts.begin(), digit_mask + 1, 0);
    for (std::size_t k = 0; k < size; ++k) ++starts[(keys[k] >> shift) & digit_mask];
    std::exclusive_scan(starts.begin(), starts.begin() + digit_mask + 1, starts.begin(), std::size_t{0});
    for (std::size_t k = 0; k < size; ++k) spare[starts[(keys[k] >> shift) & digit_mask]++] = keys[k];
    std::swap(keys, spare);
  }
  return keys;
}

}  // namespace

Assembler::Assembler(const Executor& executor, std::size_t vertices, std::size_t items, std::size_t pairs)
    : vertices_(vertices),
      column_bits_(bits_for(vertices)),
      bucket_shift_(column_bits_ - std::min({column_bits_, most_bucket_bits, bits_for(pairs / pairs_per_bucket)})),
      buckets_((vertices >> bucket_shift_) + 1),
      grain_(items / std::clamp<std::size_t>(pairs / light_grain, 1, std::size_t{8} * executor.threads()) + 1),
      cursors_(divide_up(items, grain_) * buckets_) {}

std::uint64_t* Assembler::allocate_keys() {
  std::size_t total = 0;
  for (std::size_t bucket = 0; bucket < buckets_; ++bucket) {
    bucket_starts_.push_back(total);
    for (std::size_t c = bucket; c < cursors_.size(); c += buckets_) total += std::exchange(cursors_[c], total);
  }
  bucket_starts_.push_back(total);
  keys_ = {"mspgemm::graph::pairs", total + cache_line_bytes};
  return keys_.data();
}

MatrixParts<Adjacency> Assembler::sort_buckets(const Executor& executor) const {
  MatrixParts<Adjacency> parts;
  parts.allocate_rows(vertices_);
  auto* const row_map = parts.row_map.data();
  const auto first_row = [&](std::size_t bucket) { return std::min(bucket << bucket_shift_, vertices_); };
  std::vector<std::vector<std::uint64_t>> spares(executor.threads());
  executor.for_each("mspgemm::graph::sort_pairs", buckets_, executor.threads(), [&](int worker, std::size_t bucket) {
    const std::size_t size = bucket_starts_[bucket + 1] - bucket_starts_[bucket];
    if (spares[worker].size() < size) spares[worker].resize(size);
    std::uint64_t* const keys = keys_.data() + bucket_starts_[bucket];
    const std::uint64_t* const sorted = radix_sort(keys, spares[worker].data(), size, column_bits_ + bucket_shift_);
    std::fill(row_map + first_row(bucket) + 1, row_map + first_row(bucket + 1) + 1, 0);
    // Each row gets the count up to its last pair, and then the difference from the row before.
    const unsigned column_bits = column_bits_;
    std::size_t kept = 0;
    for (std::uint64_t k = 0, previous = ~std::uint64_t{0}; k < size; ++k) {
      const std::uint64_t key = keys[kept] = sorted[k];
      kept += key != previous ? 1 : 0;
      row_map[(key >> column_bits) + 1] = kept;
      previous = key;
    }
    for (std::size_t i = first_row(bucket), before = 0; i < first_row(bucket + 1); ++i) {
      if (row_map[i + 1] != 0) before += row_map[i + 1] -= before;
    }
  });

  parts.allocate_entries(executor.accumulate_sizes(row_map, vertices_));
  const std::uint64_t column_mask = (std::uint64_t{1} << column_bits_) - 1;
  executor.for_each("mspgemm::graph::copy_pairs", buckets_, [&](std::size_t bucket) {
    const std::uint64_t* const keys = keys_.data() + bucket_starts_[bucket];
    const Span span{row_map[first_row(bucket)], row_map[first_row(bucket + 1)]};
    std::transform(keys, keys + span.size(), parts.entries.data() + span.begin,
                   [column_mask](std::uint64_t key) { return static_cast<Vertex>(key & column_mask); });
  });
  return parts;
}

MatrixParts<Adjacency> relabel(const Executor& executor, const GraphPattern& graph, const std::vector<Vertex>& rank,
                               bool lower_only) {
  const auto list = [&](std::size_t first, std::size_t last, const auto& add) {
    for (std::size_t v = first; v < last; ++v) {
      const Span row = graph.row(v);
      // A symmetric graph has each edge once among its own lower entries.
      const std::size_t end = lower_only ? first_at_least(graph.entries, row, static_cast<Vertex>(v)) : row.end;
      for (std::size_t p = row.begin; p < end; ++p) {
        const Vertex from = rank[v];
        const Vertex to = rank[graph.entries[p]];
        lower_only ? add(std::max(from, to), std::min(from, to)) : add(from, to);
      }
    }
  };
  return Assembler::assemble(executor, graph.rows, graph.rows, graph.size / (lower_only ? 2 : 1), list);
}

}  // namespace mspgemm::impl
