#include <algorithm>
#include <mspgemm/graph/impl/adjacency.hpp>
#include <mspgemm/graph/impl/brandes.hpp>
#include <mspgemm/graph/impl/product_series.hpp>
#include <mspgemm/graph/impl/wide_double.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <numeric>

namespace mspgemm::impl {
namespace {

using graph::Matrix;
using graph::Space;

/// One row for each source, with one path to the source itself.
template <class Count>
Matrix<Count> first_frontier(const Vertex* sources, std::size_t count, std::size_t vertices) {
  MatrixParts<Matrix<Count>> parts;
  parts.allocate_rows(count);
  parts.allocate_entries(count);
  parts.allocate_values(count);
  std::iota(parts.row_map.data(), parts.row_map.data() + count + 1, 0);
  std::copy_n(sources, count, parts.entries.data());
  std::fill_n(parts.values.data(), count, Count(1));
  return parts.assemble(vertices);
}

template <class Visit>
void for_each_source(const Executor& executor, const char* label, const GraphPattern& level, const Visit& visit) {
  const std::size_t grain = level.rows * light_grain / (level.size + light_grain) + 1;
  executor.for_ranges(label, level.rows, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t s = first; s < last; ++s) visit(s);
  });
}

/// The union of two patterns that have no entry in common. `x` may have no rows yet.
Adjacency unite(const Executor& executor, const GraphPattern& x, const GraphPattern& y) {
  const auto x_row = [&](std::size_t s) { return x.rows != 0 ? x.row(s) : Span{}; };
  MatrixParts<Adjacency> parts;
  parts.size_rows(executor, y.rows, [&](std::size_t s) { return x_row(s).size() + y.row(s).size(); });
  for_each_source(executor, "mspgemm::betweenness::unite", {y.rows, y.columns, x.size + y.size}, [&](std::size_t s) {
    std::merge(x.entries + x_row(s).begin, x.entries + x_row(s).end, y.entries + y.row(s).begin,
               y.entries + y.row(s).end, parts.entries.data() + parts.row_map(s));
  });
  return parts.assemble(y.columns);
}

/// Turns a level's path counts σ into (1 + δ) / σ, where δ is σ times the entry of `sums`, and adds δ to the scores.
template <class Count>
void settle(const Executor& executor, const Matrix<Count>& level, const Matrix<Count>& sums,
            std::vector<double>& scores) {
  const GraphPattern counted = pattern_of(level);
  const GraphPattern summed = pattern_of(sums);
  for_each_source(executor, "mspgemm::betweenness::settle", counted, [&](std::size_t s) {
    Span rest = summed.rows != 0 ? summed.row(s) : Span{};
    for (std::size_t p = counted.row_map[s]; p < counted.row_map[s + 1]; ++p) {
      const Count paths = level.values(p);
      level.values(p) = Count(1) / paths;
      if (rest.size() == 0 || summed.entries[rest.begin] != counted.entries[p]) continue;
      Count& sum = sums.values(rest.begin++);
      level.values(p) = level.values(p) + sum;
      sum = sum * paths;
    }
  });
  for (std::size_t p = 0; p < summed.size; ++p) scores[summed.entries[p]] += static_cast<double>(sums.values(p));
}

/// Returns false, with the scores unchanged, if the path counts outgrow `Count`.
template <class Count>
bool add_batch(const Space& space, const Adjacency& A, const Adjacency& At, const Vertex* sources, std::size_t count,
               ProductSeries& products, std::vector<double>& scores) {
  const Executor& executor = products.executor();
  // Forward: the next frontier is ¬visited .* (frontier·A), and its values count shortest paths.
  std::vector<Matrix<Count>> levels;
  Adjacency visited;
  for (auto frontier = first_frontier<Count>(sources, count, scores.size()); frontier.nnz() != 0;) {
    const Count* const paths = frontier.values.data();
    if (std::any_of(paths, paths + frontier.nnz(), [](const Count& c) { return is_too_many(c); })) return false;
    levels.push_back(frontier);
    visited = unite(executor, pattern_of(visited), pattern_of(frontier));
    frontier = masked_spgemm(space, visited, frontier, A, PlusFirst<Count>{}, products.next(MaskMode::Complement));
  }
  // Backward: level .* (deeper·Aᵀ) sums (1 + δ) / σ over each vertex's successors.
  Matrix<Count> sums;
  for (std::size_t depth = levels.size() - 1; depth > 0; --depth) {
    settle(executor, levels[depth], sums, scores);
    if (depth > 1)
      sums = masked_spgemm(space, levels[depth - 1], levels[depth], At, PlusFirst<Count>{}, products.next());
    levels.pop_back();
  }
  return true;
}

}  // namespace

inline namespace MSPGEMM_IMPL_APPLICATIONS {

std::vector<double> sum_dependencies_in_batches(const Space& space, const graph::Graph& graph,
                                                const std::vector<Vertex>& sources,
                                                const graph::BetweennessOptions& options) {
  // For each source and vertex: a level's entry, two copies of the visited pattern, and a product's entry.
  constexpr std::size_t bytes_per_pair = 48;
  const std::size_t room = options.memory_budget != 0 ? options.memory_budget : Topology::current().share_bytes() / 4;
  const std::size_t batch = std::clamp<std::size_t>(room / bytes_per_pair / (graph.vertices() + 1), 1, options.batch);
  ProductSeries products(space, options);
  const bool directed = graph.direction == graph::Direction::Directed;
  const Adjacency At = directed ? reversed(products.executor(), graph.adjacency) : graph.adjacency;
  std::vector<double> scores(graph.vertices());
  for (std::size_t done = 0; done < sources.size();) {
    const std::size_t count = std::min(batch, sources.size() - done);
    if (!add_batch<double>(space, graph.adjacency, At, &sources[done], count, products, scores)) {
      add_batch<WideDouble>(space, graph.adjacency, At, &sources[done], count, products, scores);
    }
    done += count;
    if (options.progress) options.progress(static_cast<double>(done) / static_cast<double>(sources.size()));
  }
  products.finish();
  return scores;
}

}  // namespace MSPGEMM_IMPL_APPLICATIONS
}  // namespace mspgemm::impl
