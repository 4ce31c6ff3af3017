#include <mspgemm/graph/impl/link_measures.hpp>
#include <mspgemm/graph/impl/pair_scores.hpp>
#include <mspgemm/simd/simd.hpp>

namespace mspgemm::impl {
namespace {

/// Calls `visit(p)`, in order, for the entries in one of the `wanted` columns.
template <class I, class Visit>
void search_columns(const Pattern<I>& stored, const std::vector<Vertex>& wanted, const Visit& visit) {
  // Two filters look at a column's lowest bits: a small one in vectors, and then a larger one.
  using Simd = isa::Simd;
  constexpr std::size_t coarse_bits = 2 * Simd::window_bits;
  constexpr std::size_t fine_bits = 65536;
  constexpr std::size_t block = 1024;
  std::vector<BitmapWord> coarse(word_of(coarse_bits));
  std::vector<BitmapWord> fine(word_of(fine_bits));
  for (const Vertex v : wanted)
    coarse[word_of(v % coarse_bits)] |= bit_of(v), fine[word_of(v % fine_bits)] |= bit_of(v);
  const Simd::Window<coarse_bits> window(coarse.data());
  std::array<std::int32_t, block + Simd::width> passed;
  for (std::size_t first = 0; first < stored.size; first += block) {
    const auto* const entries = stored.entries + first;
    const std::size_t size = std::min(block, stored.size - first);
    std::size_t count = 0;
    std::size_t e = 0;
    for (; e + Simd::width <= size; e += Simd::width) {
      const auto lanes = window.probe(Simd::load(entries + e), Simd::all());
      Simd::compress(&passed[count], Simd::counting_from(static_cast<std::int32_t>(e)), lanes);
      count += popcount(Simd::bits(lanes));
    }
    for (; e < size; ++e) passed[count++] = static_cast<std::int32_t>(e);
    for (std::size_t n = 0; n < count; ++n) {
      const std::size_t bit = static_cast<std::size_t>(entries[passed[n]]) % fine_bits;
      if ((fine[word_of(bit)] & bit_of(bit)) != 0) visit(first + passed[n]);
    }
  }
}

/// The sorted neighbours of some vertices.
class Neighbourhoods {
 public:
  /// The lists of a thousand vertices cost about what a pass over a graph of 100,000 entries does.
  static constexpr std::size_t per_vertex = 64;
  static constexpr std::size_t per_searched_entry = 32;

  /// Returns false at a fault, or if it would spend more than `allowance`.
  template <class I>
  bool gather(const Pattern<I>& stored, bool is_symmetric, std::vector<Vertex> vertices, std::size_t& allowance) {
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    vertices_ = std::move(vertices);
    lists_.resize(vertices_.size());
    for (std::size_t n = 0; n < lists_.size(); ++n) {
      const std::optional<Span> row = valid_row(stored, vertices_[n]);
      const std::size_t cost = row ? per_vertex + (is_symmetric ? 1 : per_searched_entry) * row->size() : SIZE_MAX;
      if (!row || cost > allowance) return false;
      allowance -= cost;
      lists_[n].assign(stored.entries + row->begin, stored.entries + row->end);
      tidy(n);
    }
    if (!is_symmetric && !lists_.empty()) add_reverses(stored);
    return true;
  }

  const std::vector<Vertex>& of(Vertex v) const { return lists_[place_of(v)]; }

 private:
  std::size_t place_of(std::int64_t v) const { return first_at_least(vertices_.data(), {0, vertices_.size()}, v); }

  void tidy(std::size_t n) {
    std::vector<Vertex>& list = lists_[n];
    if (!ascend(list.data(), {0, list.size()})) {
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    const auto loop = std::lower_bound(list.begin(), list.end(), vertices_[n]);
    if (loop != list.end() && *loop == vertices_[n]) list.erase(loop);
  }

  /// Adds the edges that are stored only at their other end.
  template <class I>
  void add_reverses(const Pattern<I>& stored) {
    // Each list has a cursor, since its entries come in order. Most are the reverse of the one that it points at.
    std::vector<Span> known(lists_.size());
    for (std::size_t n = 0; n < lists_.size(); ++n) known[n].end = lists_[n].size();
    search_columns(stored, vertices_, [&](std::size_t p) {
      const std::size_t n = place_of(stored.entries[p]);
      if (n == vertices_.size() || vertices_[n] != stored.entries[p]) return;
      std::vector<Vertex>& list = lists_[n];
      Span& rest = known[n];
      while (rest.size() != 0 && stored.row_map[list[rest.begin] + 1] <= p) ++rest.begin;
      if (rest.size() == 0 || p < stored.row_map[list[rest.begin]])
        list.push_back(static_cast<Vertex>(std::min(row_of(stored, p), stored.rows - 1)));
    });
    for (std::size_t n = 0; n < lists_.size(); ++n) tidy(n);
  }

  std::vector<Vertex> vertices_;
  std::vector<std::vector<Vertex>> lists_;
};

}  // namespace

template <class I>
std::optional<std::vector<double>> score_few_pairs(const Pattern<I>& stored, bool is_symmetric, const Pairs& pairs,
                                                   graph::LinkMeasure measure) {
  std::size_t allowance = 32768 + stored.size + 8 * stored.rows;
  if (2 * Neighbourhoods::per_vertex * pairs.size() > allowance) return {};
  if (stored.row_map[0] != 0 || stored.row_map[stored.rows] != stored.size) return {};
  std::vector<Vertex> ends;
  for (std::size_t n = 0; n < pairs.size(); ++n)
    ends.insert(ends.end(), {static_cast<Vertex>(pairs.rows[n]), static_cast<Vertex>(pairs.columns[n])});
  Neighbourhoods of_ends;
  if (!of_ends.gather(stored, is_symmetric, ends, allowance)) return {};

  std::vector<Vertex> common;
  std::vector<std::size_t> starts{0};
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    const auto& x = of_ends.of(ends[2 * n]);
    const auto& y = of_ends.of(ends[2 * n + 1]);
    if (std::min(x.size(), y.size()) > allowance / 4) return {};
    allowance -= 4 * std::min(x.size(), y.size());
    for_each_common(x.data(), {0, x.size()}, y.data(), {0, y.size()},
                    [&](std::size_t p, std::size_t /*q*/) { common.push_back(x[p]); });
    starts.push_back(common.size());
  }
  const bool weighs = weighs_neighbours(measure);
  Neighbourhoods of_common;
  if (weighs && !of_common.gather(stored, is_symmetric, common, allowance)) return {};
  std::vector<double> scores(pairs.size());
  for (std::size_t n = 0; n < pairs.size(); ++n) {
    double sum = 0;
    for (std::size_t e = starts[n]; e < starts[n + 1]; ++e)
      sum += weighs ? weight_of(measure, of_common.of(common[e]).size()) : 1;
    scores[n] = score_of(measure, sum, of_ends.of(ends[2 * n]).size() + of_ends.of(ends[2 * n + 1]).size());
  }
  return scores;
}

MSPGEMM_IMPL_INSTANTIATE(score_few_pairs);

}  // namespace mspgemm::impl
