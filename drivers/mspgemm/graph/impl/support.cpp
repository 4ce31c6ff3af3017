#include <algorithm>
#include <mspgemm/graph/impl/support.hpp>
#include <stdexcept>
#include <utility>

namespace mspgemm::impl {

Adjacency with_ones(const Executor& executor, MatrixParts<Adjacency> parts) {
  parts.allocate_values(parts.entries.extent(0));
  std::int8_t* const values = parts.values.data();
  executor.for_ranges("mspgemm::graph::ones", parts.values.extent(0), huge_page_bytes,
                      [&](std::size_t begin, std::size_t end) { std::fill(values + begin, values + end, 1); });
  return parts.assemble(parts.row_map.extent(0) - 1);
}

void require_undirected(const graph::Graph& graph, const char* application) {
  if (graph.direction == graph::Direction::Directed) {
    throw std::invalid_argument(std::string(application) + " needs an undirected graph");
  }
}

ProductSeries::ProductSeries(const graph::Space& space, const graph::Options& options)
    : executor_(make_executor(space, options.max_threads)),
      options_(static_cast<const Options&>(options)),
      wanted_(options.report) {
  options_.inputs = Inputs::Trusted;
  if (options_.workspace == nullptr) options_.workspace = &workspace_;
  if (wanted_ != nullptr) options_.report = &last_;
}

const Options& ProductSeries::next(MaskMode mask) {
  total_.merge(std::exchange(last_, {}));
  options_.mask = mask;
  return options_;
}

void ProductSeries::finish() {
  next();
  if (wanted_ != nullptr) *wanted_ = total_;
}

}  // namespace mspgemm::impl
