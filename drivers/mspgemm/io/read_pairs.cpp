#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/support/kokkos_shims.hpp>

namespace mspgemm::io {
namespace {

/// A list of pairs has an order, so of the graph formats it can be only an edge list or Matrix Market. The others are
/// still tried, since that brings the warnings about columns and headings.
graph::EdgeList parse_pairs(const impl::Executor& executor, const impl::Text& text) {
  if (impl::is_matrix_market(text)) return impl::parse_graph(executor, text).list;
  try {
    if (impl::parse_graph(executor, text.quiet()).format == Format::Edges)
      return impl::parse_graph(executor, text).list;
  } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the reading below names the fault, if it is one there
  }
  return impl::parse_graph(executor, text.in_format(Format::Edges)).list;
}

}  // namespace

VertexPairs read_pairs(const graph::Space& space, const std::string& path, const graph::Graph& graph,
                       ReadOptions options) {
  const impl::ProfilingRegion region("mspgemm::read_pairs");
  const impl::Executor executor = impl::make_executor(space);
  options.names = !graph.names.empty();
  options.weighted = false;
  options.weight_column.clear();
  const impl::Text text = impl::Text::load(executor, path, options);
  const graph::EdgeList list = parse_pairs(executor, text);
  VertexPairs pairs;
  for (std::size_t n = 0; n < list.edges.extent(0); ++n) {
    const auto vertex_of = [&](graph::VertexId id) {
      if (list.names.empty() && graph.names.empty()) return graph.vertex(id);
      return graph.vertex_labelled(list.names.empty() ? std::to_string(id) : list.names[id]);
    };
    try {
      pairs.u.push_back(vertex_of(list.edges(n).from));
      pairs.v.push_back(vertex_of(list.edges(n).to));
    } catch (const std::invalid_argument& error) {
      text.fail(nullptr, "pair " + std::to_string(n + 1) + ": " + error.what());
    }
  }
  return pairs;
}

}  // namespace mspgemm::io
