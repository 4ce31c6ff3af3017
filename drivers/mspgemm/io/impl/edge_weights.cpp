#include <mspgemm/graph/length.hpp>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/ids.hpp>
#include <mspgemm/memory/views.hpp>

namespace mspgemm::impl {

graph::EdgeList split_weights(const graph::Vector<WeightedEdge>& edges) {
  graph::EdgeList list{allocate_view<graph::Vector<graph::Edge>>("mspgemm::graph::edges", edges.size())};
  list.weights = allocate_view<graph::Vector<double>>("mspgemm::graph::weights", edges.size());
  for (std::size_t e = 0; e < edges.size(); ++e) list.edges(e) = edges(e), list.weights(e) = edges(e).weight;
  return list;
}

void check_weight(const Text& text, const char* line, double weight, bool is_loop) {
  if (is_length(weight) || is_loop) return;
  text.fail(line, "the weight is " + spell(weight) + ", but " + length_rule);
}

double read_weight(const Text& text, std::string_view line, std::string_view field, bool is_loop, char delimiter) {
  std::optional<double> weight = parse_real(field);
  if (!weight && has_decimal_comma(field)) {
    const std::size_t comma = field.find(',');
    // Only where semicolons separate the fields is a comma sure to be the decimal point.
    if (delimiter != ';' && field.size() == comma + 4 && comma <= 3 && field[0] != '0')
      text.fail(line.data(), "the weight " + excerpt(field) + " may have a decimal comma or a thousands separator");
    weight = parse_real(std::string(field).replace(comma, 1, "."));
  }
  if (!weight) {
    text.fail(line.data(), field.empty() ? "the edge " + excerpt(line) + " has no weight"
                                         : "the weight " + excerpt(field) + " is not a number that a double can hold");
  }
  check_weight(text, line.data(), *weight, is_loop);
  return *weight;
}

std::string_view dictionary_value(std::string_view row, const std::string& key) {
  const std::size_t at = row.find("'" + key + "':", row.find('{'));
  if (at == std::string_view::npos) return {};
  std::string_view value = trim(row.substr(at + key.size() + 3));
  // NumPy 2 prints its numbers as np.float64(0.5).
  if (starts_with(value, "np.")) value.remove_prefix(value.find('(') + 1);
  return trim(value.substr(0, value.find_first_of(",)}")));
}

}  // namespace mspgemm::impl
