#include <cmath>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/market_header.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/sparse/transpose.hpp>
#include <numeric>

namespace mspgemm::impl {
namespace {

using Complex = Kokkos::complex<double>;
using ValueField = MarketHeader::Field;
using Symmetry = MarketHeader::Symmetry;

/// An entry as the file has it, with indices from 1.
template <class Value>
struct Entry : graph::Edge {
  Value value;
};

/// Reads the lines of the body into graph::Edge, which drops the value once it is checked, or into Entry or
/// WeightedEdge.
template <class Value>
class BodyParser {
 public:
  BodyParser(const Text& text, const MarketHeader& header) : text_(text), header_(header) {}

  template <class Record>
  graph::Vector<Record> parse(const Executor& executor) const {
    auto records = parse_from<Record>(executor, header_.body);
    check_entry_count(text_, header_, records.extent(0));
    if (header_.is_array) place_array_entries(records);
    return records;
  }

  template <class Record>
  graph::Vector<Record> parse_from(const Executor& executor, const char* start) const {
    const auto quick = [this](const char* at, Record& record) -> const char* {
      if (header_.is_array || !quick_number(at, record.from) || *at++ != ' ' || !quick_number(at, record.to))
        return nullptr;
      const char* const end = is_line_end(*at) ? at : is_blank(*at) ? quick_find_end(at) : nullptr;
      if (end == nullptr || record.from - 1 >= header_.rows || record.to - 1 >= header_.columns) return nullptr;
      keep(record, at,
           end == at && header_.field == ValueField::Pattern ? Value(1)
                                                             : read_value({at, static_cast<std::size_t>(end - at)}));
      return quick_line_end(end);
    };
    const auto any = [this](std::string_view line, Record& record) {
      line = trim(line);
      if (line.empty() || line[0] == '%' || line[0] == '#') return false;
      if (!header_.is_array) {
        record.from = read_index(line, "row", header_.rows);
        record.to = read_index(line, "column", header_.columns);
      }
      keep(record, line.data(), read_value(line));
      return true;
    };
    return parse_lines<Record>(executor, text_, start, quick, any);
  }

 private:
  static void keep(graph::Edge& /*edge*/, const char* /*line*/, const Value& /*value*/) {}
  static void keep(Entry<Value>& entry, const char* /*line*/, const Value& value) { entry.value = value; }
  void keep(WeightedEdge& edge, const char* line, double value) const {
    // An array's places are not known yet, and its zeros are no edges.
    check_weight(text_, line, edge.weight = value, header_.is_array ? value == 0 : edge.from == edge.to);
  }

  std::uint64_t read_index(std::string_view& rest, const char* what, std::size_t count) const {
    const std::string_view word = take_word(rest);
    const auto index = parse_unsigned(word);
    if (index && *index - 1 < count) return *index;
    text_.fail(word.data(), std::string("the ") + what + " index is " + (word.empty() ? "missing" : excerpt(word)) +
                                ", but must be a whole number from 1 to " + std::to_string(count));
  }

  double read_real(std::string_view word) const {
    if (const auto real = parse_real(word)) return *real;
    text_.fail(word.data(), word.empty() ? "the entry's value is missing"
                                         : excerpt(word) + " is not a number that a double can hold");
  }

  Value read_value(std::string_view rest) const {
    if (header_.field == ValueField::Pattern) return Value(1);  // Some pattern files have weights all the same.
    const std::string_view word = take_word(rest);
    Value value{};
    if constexpr (std::is_same_v<Value, Complex>) {
      value = Complex{read_real(word), read_real(take_word(rest))};
    } else if constexpr (std::is_same_v<Value, double>) {
      value = read_real(word);
    } else if (const auto integer = parse_integer(word)) {
      value = *integer;
    } else {
      constexpr double most_exact = 0x1p53;
      const double real = read_real(word);
      if (!(std::abs(real) <= most_exact) || real != std::floor(real))
        text_.fail(word.data(), excerpt(word) + " is not a 64-bit integer with a sign");
      value = static_cast<Value>(real);
    }
    rest = trim(rest);
    if (!rest.empty() && rest[0] != '%')
      text_.fail(rest.data(), "the entry has more fields than the banner allows: " + excerpt(rest));
    return value;
  }

  /// An array lists its columns in turn; a symmetric one only from the diagonal down.
  template <class Records>
  void place_array_entries(const Records& records) const {
    const std::size_t below = header_.symmetry == Symmetry::Skew ? 1 : 0;
    for (std::size_t j = 1, e = 0; e < records.extent(0); ++j) {
      for (std::size_t i = header_.symmetry == Symmetry::General ? 1 : j + below; i <= header_.rows; ++i, ++e) {
        records(e).from = i;
        records(e).to = j;
      }
    }
  }

  const Text& text_;
  const MarketHeader& header_;
};

template <class Value>
Value mirrored(const Value& value, Symmetry symmetry) {
  if (symmetry == Symmetry::Skew) {
    if constexpr (std::is_integral_v<Value>) return wrapping_multiply<Value>(value, -1);
    return -value;
  }
  if constexpr (std::is_same_v<Value, Complex>) {
    if (symmetry == Symmetry::Hermitian) return Kokkos::conj(value);
  }
  return value;
}

template <class Value>
graph::Matrix<Value> to_matrix(const Executor& executor, const MarketHeader& header,
                               const graph::Vector<Entry<Value>>& entries) {
  // Row e of this pattern lists the rows that entry e lands in, so its transpose lists each row's entries.
  const std::size_t count = entries.extent(0);
  const Array<std::uint64_t> starts("mspgemm::io::landing_map", count + 1);
  const Array<std::int64_t> lands("mspgemm::io::landing_rows", 2 * count);
  std::size_t size = starts[0] = 0;
  for (std::size_t e = 0; e < count; ++e) {
    const graph::Edge& at = entries(e);
    lands[size++] = static_cast<std::int64_t>(at.from - 1);
    if (header.symmetry != Symmetry::General && at.from != at.to) lands[size++] = static_cast<std::int64_t>(at.to - 1);
    starts[e + 1] = size;
  }
  const auto rows =
      transpose(executor, Pattern<Index64Offset64>{count, header.rows, size, starts.data(), lands.data()});

  MatrixParts<graph::Matrix<Value>> parts;
  parts.allocate_rows(header.rows);
  parts.allocate_entries(size);
  parts.allocate_values(size);
  std::copy_n(rows.row_map, rows.rows + 1, parts.row_map.data());
  executor.for_ranges("mspgemm::io::fill_rows", header.rows, row_grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const auto is_image = [&](std::size_t e) { return entries(e).from != i + 1; };
      const auto column = [&](std::size_t e) { return (is_image(e) ? entries(e).from : entries(e).to) - 1; };
      std::sort(rows.own_entries.data() + rows.row_map[i], rows.own_entries.data() + rows.row_map[i + 1],
                [&](std::size_t x, std::size_t y) { return std::pair(column(x), x) < std::pair(column(y), y); });
      for (std::size_t p = rows.row_map[i]; p < rows.row_map[i + 1]; ++p) {
        const std::size_t e = rows.entries[p];
        parts.entries(p) = static_cast<graph::Vertex>(column(e));
        parts.values(p) = is_image(e) ? mirrored(entries(e).value, header.symmetry) : entries(e).value;
      }
    }
  });
  return parts.assemble(header.columns);
}

graph::EdgeList list_of(const graph::Vector<graph::Edge>& edges, const MarketHeader& header) {
  return {edges, header.rows, 1, header.symmetry != Symmetry::General};
}

graph::EdgeList parse_market_weights(const Executor& executor, const Text& text, const MarketHeader& header) {
  if (header.field == ValueField::Pattern) return {};
  if (header.field == ValueField::Complex || header.symmetry == Symmetry::Skew)
    text.fail(nullptr, "the values of a complex or a skew-symmetric matrix cannot be weights");
  const auto edges = BodyParser<double>(text, header).parse<WeightedEdge>(executor);
  const auto is_none = [&](const WeightedEdge& edge) { return header.is_array && edge.weight == 0; };
  return split_weights(
      slice(edges, 0, std::remove_if(edges.data(), edges.data() + edges.size(), is_none) - edges.data()));
}

/// Returns `action` of a value of the file's type.
template <class Action>
auto with_value_type(const MarketHeader& header, const Action& action) {
  if (header.field == ValueField::Integer) return action(std::int64_t());
  return header.field == ValueField::Complex ? action(Complex()) : action(0.0);
}

}  // namespace

io::AnyMatrix parse_matrix_market(const Executor& executor, const Text& text) {
  const MarketHeader header = parse_market_header(text);
  return with_value_type(header, [&](auto zero) -> io::AnyMatrix {
    using Value = decltype(zero);
    return to_matrix<Value>(executor, header, BodyParser<Value>(text, header).template parse<Entry<Value>>(executor));
  });
}

graph::EdgeList parse_matrix_market_edges(const Executor& executor, const Text& text) {
  const MarketHeader header = parse_graph_header(text);
  if (text.reads_weights()) return parse_market_weights(executor, text, header);
  const auto edges = with_value_type(header, [&](auto zero) {
    using Value = decltype(zero);
    const BodyParser<Value> parser(text, header);
    if (!header.is_array) return parser.template parse<graph::Edge>(executor);
    // An array has no way but a zero to leave an edge out.
    const auto entries = parser.template parse<Entry<Value>>(executor);
    const auto kept = allocate_view<graph::Vector<graph::Edge>>("mspgemm::graph::edges", entries.extent(0));
    const graph::Edge* const end = std::copy_if(entries.data(), entries.data() + entries.extent(0), kept.data(),
                                                [&](const Entry<Value>& entry) { return entry.value != zero; });
    if (end != kept.data() + kept.extent(0)) text.note(nullptr, "the zeros of this dense array are not edges");
    return slice(kept, 0, end - kept.data());
  });
  return list_of(edges, header);
}

Numbers commented_sizes(const Head& head) {
  Numbers sizes;
  for (const std::string_view comment : head.comments) {
    const Numbers numbers = whole_numbers_in(comment.substr(std::min(comment.find_first_not_of("%#"), comment.size())));
    if (numbers.size() == 3 && numbers[0] == numbers[1]) sizes = numbers;
  }
  return sizes;
}

std::optional<io::GraphFile> parse_sizeless_market(const Executor& executor, const Text& text, const Head& head) {
  const Numbers sizes = commented_sizes(head);
  if (sizes.empty() || head.rows.empty()) return std::nullopt;
  const Numbers first = whole_numbers_in(head.rows[0]);
  if (first.size() == 3 && first[0] == first[1] && first[0] >= sizes[0]) return std::nullopt;
  io::GraphFile file = parse_edge_lines(executor, text, skip_heading(text), 0);
  file.list.is_symmetric = std::any_of(head.comments.begin(), head.comments.end(), [](std::string_view comment) {
    const std::string words = lower_case(comment);
    return words.find("matrixmarket") != std::string::npos && words.find("general") == std::string::npos;
  });
  text.note(nullptr, "read as an edge list, since the Matrix Market size line is a comment");
  if (const std::size_t edges = file.list.edges.extent(0); edges != sizes[2]) {
    text.warn(nullptr,
              "that line promises " + std::to_string(sizes[2]) + " entries, but the file has " + std::to_string(edges));
  }
  return file;
}

graph::EdgeList parse_market_lines(const Executor& executor, const Text& text, const MarketHeader& header) {
  const auto parse = [&](auto zero) {
    return BodyParser<decltype(zero)>(text, header).template parse_from<graph::Edge>(executor, text.begin());
  };
  return list_of(with_value_type(header, parse), header);
}

}  // namespace mspgemm::impl
