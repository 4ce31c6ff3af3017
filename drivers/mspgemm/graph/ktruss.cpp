#include <mspgemm/graph/impl/peeler.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/impl/round_budget.hpp>
#include <mspgemm/graph/impl/select.hpp>
#include <mspgemm/graph/impl/truss_levels.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <numeric>
#include <optional>
#include <stdexcept>

namespace mspgemm::graph {
namespace {

using impl::Adjacency;
/// A symmetric matrix with each edge's number of triangles, or later its truss number. An edge in none is left out.
using Supports = Matrix<Vertex>;

Supports count_supports(const Space& space, const Adjacency& A, impl::ProductSeries& products) {
  return masked_spgemm(space, A, A, A, PlusPair<Vertex>{}, products.next());
}

/// The graph of the entries that hold at least `least`.
template <class Value>
Adjacency edges_from(const impl::Executor& executor, const Matrix<Value>& C, Vertex least) {
  const impl::GraphPattern c = impl::pattern_of(C);
  const auto select = [c, values = C.values.data(), least](std::size_t i, Vertex* out) {
    std::size_t size = 0;
    for (std::size_t p = c.row_map[i]; p < c.row_map[i + 1]; ++p) {
      out[size] = c.entries[p];
      size += values[p] >= least ? 1 : 0;
    }
    return size;
  };
  const auto room = [&](std::size_t i) { return c.row(i).size(); };
  return impl::with_ones(executor, impl::select_rows<Adjacency>(executor, c.rows, room, select));
}

/// The paper's loop: count each edge's triangles as A .* (A·A), prune, and repeat until nothing changes.
Adjacency prune_until_stable(const Space& space, Adjacency A, int support, impl::ProductSeries& products) {
  while (true) {
    const auto C = masked_spgemm(space, A, A, A, PlusPair<std::int64_t>{}, products.next());
    const Adjacency kept = edges_from(products.executor(), C, support);
    if (kept.nnz() == A.nnz()) return A;
    A = kept;
  }
}

/// Runs that loop for as long as each turn takes at least half of the edges. Returns whether none is left to take.
bool prune_while_halving(const Space& space, Supports& S, Vertex support, impl::ProductSeries& products) {
  while (true) {
    const auto count_weak = [values = S.values.data(), support](std::size_t begin, std::size_t end) {
      return std::count_if(values + begin, values + end, [support](Vertex own) { return own < support; });
    };
    const std::size_t weak = products.executor().sum("mspgemm::ktruss::weak", S.nnz(), impl::light_grain, count_weak);
    if (weak == 0 || 2 * weak < S.nnz()) return weak == 0;
    S = count_supports(space, edges_from(products.executor(), S, support), products);
  }
}

/// Rounds that ask only whether an edge has enough triangles, and only of edges that may have lost one. They leave the
/// truss in A and return true; or they stop where they no longer pay, and leave a graph that holds it.
bool prune_in_rounds(const Space& space, Adjacency& A, int support, impl::ProductSeries& products) {
  impl::RoundBudget budget(impl::pattern_of(A), support, products.executor().threads());
  if (!budget.allows_start()) return false;
  impl::Peeler peeler(products.executor(), A);
  while (peeler.has_doubts() && budget.allows_round()) {
    const auto [mask, rows] = peeler.doubtful_edges();
    const auto counts =
        masked_spgemm(space, mask, rows, transposed(rows), SaturatingPair<Vertex>{support}, products.next());
    peeler.remove_unsupported(mask, counts, support);
    budget.spend(mask.nnz(), rows.nnz(), peeler.edges());
  }
  A = peeler.remainder();
  return !peeler.has_doubts();
}

Adjacency truss_of(const Space& space, Adjacency A, int k, const Options& options, impl::ProductSeries& products) {
  if (options.follows_paper()) return prune_until_stable(space, A, k - 2, products);
  if (prune_in_rounds(space, A, k - 2, products)) return A;
  Supports S = count_supports(space, A, products);
  if (prune_while_halving(space, S, k - 2, products)) return edges_from(products.executor(), S, 0);
  impl::peel_levels(products.executor(), S, {k - 1, k}, options);
  return edges_from(products.executor(), S, k);
}

/// A support that is reached by so few edges that they have about an eighth of all. None if too many have the highest,
/// or if the triangles are too few to be worth a shortcut.
std::optional<Vertex> high_support(const Supports& S) {
  constexpr std::size_t count = 512;
  constexpr std::size_t least_mean = 8;
  if (S.nnz() < count) return std::nullopt;
  std::array<Vertex, count> sample;
  for (std::size_t s = 0; s < count; ++s) sample[s] = S.values(impl::random_bits(count, s) % S.nnz());
  std::sort(sample.begin(), sample.end(), std::greater<>());
  const std::size_t total = std::accumulate(sample.begin(), sample.end(), std::size_t{0});
  std::size_t taken = 0;
  for (std::size_t sum = 0; 8 * sum < total;) sum += sample[taken++];
  const bool is_worth = total >= least_mean * count && sample[taken] != sample[0];
  return is_worth ? std::optional(sample[taken] + 1) : std::nullopt;
}

/// Returns the largest truss number, or 2 if there are no triangles. `S` then holds it for the edges that have it.
// NOLINTNEXTLINE(misc-no-recursion): each level has a small share of the edges of the one before
Vertex peel_to_top(const Space& space, Supports& S, const Options& options, impl::ProductSeries& products) {
  // The edges with the most triangles have a truss of their own. What cannot be in one as large is dropped in bulk.
  Vertex known = 2;
  if (const auto high = high_support(S)) {
    Supports strongest = count_supports(space, edges_from(products.executor(), S, *high), products);
    known = peel_to_top(space, strongest, options, products);
    prune_while_halving(space, S, known - 2, products);
  }
  impl::peel_levels(products.executor(), S, {std::max(known - 1, 3)}, options);
  return S.nnz() == 0 ? 2 : *std::max_element(S.values.data(), S.values.data() + S.nnz());
}

/// Trusses are nested, so each try starts from the best so far. k doubles until a truss is empty, and is then bisected.
void search_top(const Space& space, MaxTruss& best, impl::ProductSeries& products) {
  for (int empty = 0; empty != best.k + 1;) {
    const int k = empty == 0 ? 2 * best.k : best.k + (empty - best.k) / 2;
    const Adjacency truss = prune_until_stable(space, best.truss.adjacency, k - 2, products);
    if (truss.nnz() == 0) {
      empty = k;
    } else {
      best.k = k;
      best.truss.adjacency = truss;
    }
  }
}

Graph whole_of(const Graph& graph) { return {graph.adjacency, graph.ids, Direction::Undirected, 0, 0, graph.names}; }

/// Gives the entries of `whole` that `part` has too the `number_at` their position in `part`.
template <class NumberAt>
void number_edges(const impl::Executor& executor, const Matrix<Vertex>& whole, const impl::GraphPattern& part,
                  const NumberAt& number_at) {
  executor.for_ranges(
      "mspgemm::truss::number_rows", part.rows, impl::row_grain, [&](std::size_t first, std::size_t last) {
        const impl::GraphPattern all = impl::pattern_of(whole);
        Vertex* const numbers = whole.values.data();
        for (std::size_t v = first; v < last; ++v) {
          for (std::size_t p = all.row_map[v], q = part.row_map[v], end = part.row_map[v + 1]; q < end; ++p) {
            const bool is_same = all.entries[p] == part.entries[q];
            numbers[p] = is_same ? number_at(q) : numbers[p];
            q += is_same ? 1 : 0;
          }
        }
      });
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

Graph ktruss(const Space& space, const Graph& graph, int k, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::ktruss");
  impl::require_undirected(graph, "a k-truss");
  if (k < 2) throw std::invalid_argument("k is " + std::to_string(k) + ", but a k-truss needs k of at least 2");
  impl::ProductSeries products(space, options);
  Graph truss = whole_of(graph);
  if (k > 2) truss.adjacency = truss_of(space, graph.adjacency, k, options, products);
  products.finish();
  return truss;
}

MaxTruss max_truss(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::max_truss");
  impl::require_undirected(graph, "a k-truss");
  impl::ProductSeries products(space, options);
  MaxTruss best{graph.edges() != 0 ? 2 : 0, whole_of(graph)};
  if (options.follows_paper()) {
    if (best.k != 0) search_top(space, best, products);
  } else {
    Supports S = count_supports(space, graph.adjacency, products);
    if (S.nnz() != 0) {
      best.k = peel_to_top(space, S, options, products);
      best.truss.adjacency = edges_from(products.executor(), S, best.k);
    }
  }
  products.finish();
  return best;
}

Matrix<Vertex> truss_numbers(const Space& space, const Graph& graph, const Options& options) {
  const impl::ProfilingRegion region("mspgemm::truss_numbers");
  impl::require_undirected(graph, "a truss number");
  impl::ProductSeries products(space, options);
  const impl::Executor& executor = products.executor();
  Adjacency A = graph.adjacency;
  impl::MatrixParts<Matrix<Vertex>> parts{{}, A.graph.entries, {}};
  parts.fill_values(executor, 2);
  Matrix<Vertex> numbers("mspgemm::matrix", A.numCols(), parts.values, A.graph);
  if (options.follows_paper()) {
    for (Vertex k = 3; A.nnz() != 0; ++k) {
      A = prune_until_stable(space, A, k - 2, products);
      number_edges(executor, numbers, impl::pattern_of(A), [k](std::size_t /*q*/) { return k; });
    }
  } else {
    const Supports supports = count_supports(space, A, products);
    impl::peel_levels(executor, supports, {}, options);
    number_edges(executor, numbers, impl::pattern_of(supports),
                 [peeled = supports.values.data()](std::size_t q) { return peeled[q]; });
  }
  products.finish();
  return numbers;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::graph
