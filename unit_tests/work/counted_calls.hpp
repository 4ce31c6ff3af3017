#pragma once

#include <functional>

#include "hostile_shapes.hpp"

namespace mspgemm::test {

/// Is given each call's name, and the call to make.
using Measure = std::function<void(const std::string&, const std::function<void()>&)>;

void for_each_call(const hostile::Product& product, std::size_t memory_budget, const Measure& measure);
void for_each_call(const hostile::Graph& graph, const Measure& measure);

}  // namespace mspgemm::test
