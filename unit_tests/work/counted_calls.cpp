#include "counted_calls.hpp"

#include "hostile_calls.hpp"

namespace mspgemm::test {

void for_each_call(const hostile::Product& product, std::size_t memory_budget, const Measure& measure) {
  Options options;
  options.memory_budget = memory_budget;
  for (const auto& [name, run] : hostile::product_calls(hostile::operands_of(product), options)) measure(name, run);
}

void for_each_call(const hostile::Graph& graph, const Measure& measure) {
  for (const auto& [name, run] : hostile::graph_calls(graph)) measure(name, run);
}

}  // namespace mspgemm::test
