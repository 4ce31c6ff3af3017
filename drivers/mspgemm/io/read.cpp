#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/support/tools.hpp>

namespace mspgemm {

io::GraphFile io::read_graph_file(const graph::Space& space, const std::string& path, const ReadOptions& options) {
  const impl::ProfilingRegion region("mspgemm::read_edges");
  const impl::Executor executor = impl::make_executor(space);
  return impl::parse_graph(executor, impl::Text::load(executor, path, options));
}

graph::EdgeList io::read_edges(const graph::Space& space, const std::string& path, const ReadOptions& options) {
  return read_graph_file(space, path, options).list;
}

io::AnyMatrix io::read_matrix(const graph::Space& space, const std::string& path, const ReadOptions& options) {
  const impl::ProfilingRegion region("mspgemm::read_matrix");
  const impl::Executor executor = impl::make_executor(space);
  return impl::parse_matrix_market(executor, impl::Text::load(executor, path, options));
}

}  // namespace mspgemm
