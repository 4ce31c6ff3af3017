#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/support/tools.hpp>

namespace mspgemm {

graph::EdgeList impl::parse_edges(const Executor& executor, const Text& text) {
  return is_matrix_market(text) ? parse_matrix_market_edges(executor, text) : parse_edge_list(executor, text);
}

graph::EdgeList io::read_edges(const graph::Space& space, const std::string& path, const ReadOptions& options) {
  const impl::ProfilingRegion region("mspgemm::read_edges");
  const impl::Executor executor = impl::make_executor(space);
  return impl::parse_edges(executor, impl::Text::load(executor, path, options));
}

io::AnyMatrix io::read_matrix(const graph::Space& space, const std::string& path, const ReadOptions& options) {
  const impl::ProfilingRegion region("mspgemm::read_matrix");
  const impl::Executor executor = impl::make_executor(space);
  return impl::parse_matrix_market(executor, impl::Text::load(executor, path, options));
}

}  // namespace mspgemm
