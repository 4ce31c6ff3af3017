// METIS and Chaco graphs: "n m [fmt [ncon]]", and then one line for each vertex, with its neighbours from 1 on.

#include <mspgemm/io/impl/collector.hpp>
#include <mspgemm/io/impl/edge_weights.hpp>
#include <mspgemm/io/impl/lines.hpp>
#include <mspgemm/io/impl/parsers.hpp>
#include <set>

namespace mspgemm::impl {
namespace {

struct MetisHeader {
  std::uint64_t vertices;
  std::uint64_t edges;
  /// The fields before the neighbours: a size, and weights.
  std::uint64_t vertex_fields;
  bool has_edge_weights;
};

std::optional<MetisHeader> metis_header_of(const Head& head) {
  constexpr std::uint64_t most_weights = 1U << 20U;
  if (head.numbers.empty()) return std::nullopt;
  const Numbers& given = head.numbers[0];
  if (given.size() < 2 || given.size() > 4) return std::nullopt;
  const std::uint64_t flags = given.size() > 2 ? given[2] : 0;
  const std::uint64_t weights = given.size() > 3 ? given[3] : 0;
  if (flags > 111 || flags % 100 > 11 || flags % 10 > 1 || weights > most_weights) return std::nullopt;
  const bool has_vertex_weights = flags / 10 % 10 != 0;
  if (weights > 1 && !has_vertex_weights) return std::nullopt;
  return {{given[0], given[1], flags / 100 + (has_vertex_weights ? std::max<std::uint64_t>(weights, 1) : 0),
           flags % 10 != 0}};
}

/// Returns what is wrong with the line, if anything.
template <class Visit>
std::optional<std::string> for_each_neighbour(const MetisHeader& header, std::string_view rest, const Visit& visit) {
  for (std::uint64_t f = 0; f < header.vertex_fields; ++f) {
    if (!parse_real(take_field(rest)))
      return "the METIS header promises " + std::to_string(header.vertex_fields) + " weights or sizes for each vertex";
  }
  for (std::string_view field = take_field(rest); !field.empty(); field = take_field(rest)) {
    const auto neighbour = parse_unsigned(field);
    if (!neighbour || *neighbour - 1 >= header.vertices) {
      return "the neighbour is " + excerpt(field) + ", but under this METIS header must be a whole number from 1 to " +
             std::to_string(header.vertices);
    }
    const std::optional<double> weight = header.has_edge_weights ? parse_real(take_field(rest)) : 1;
    if (!weight) return "the METIS header promises edge weights, but the neighbour " + excerpt(field) + " has none";
    visit(*neighbour, *weight);
  }
  return std::nullopt;
}

enum class MetisLine { Empty, Comment, Filled };

MetisLine metis_kind_of(std::string_view line) {
  if (!is_empty_row(line)) return MetisLine::Filled;
  return line.find_first_of("%#") == std::string_view::npos ? MetisLine::Empty : MetisLine::Comment;
}

/// The vertex before each piece's first, and whether empty lines are vertices.
struct MetisPlaces {
  std::vector<std::size_t> before;
  bool counts_empty;
};

MetisPlaces place_vertices(const Executor& executor, const Text& text, const std::vector<const char*>& cuts,
                           const MetisHeader& header, const char* header_line) {
  const std::size_t pieces = cuts.size() - 1;
  std::vector<std::size_t> lines(pieces + 1);
  std::vector<std::size_t> filled(pieces + 1);
  std::vector<std::size_t> last_filled(pieces);
  for_each_piece(executor, pieces, executor.threads(), [&](int /*worker*/, std::size_t p) {
    for (const char* at = cuts[p]; at < cuts[p + 1];) {
      const MetisLine kind = metis_kind_of(take_line(text, at));
      lines[p + 1] += kind != MetisLine::Comment ? 1 : 0;
      if (kind != MetisLine::Filled) continue;
      ++filled[p + 1];
      last_filled[p] = lines[p + 1];
    }
  });
  std::size_t needed = 0;
  for (std::size_t p = 0; p < pieces; ++p) {
    if (last_filled[p] != 0) needed = lines[p] + last_filled[p];
    lines[p + 1] += lines[p];
    filled[p + 1] += filled[p];
  }
  if (filled.back() == header.vertices) return {filled, false};
  // An empty last line is lost with the final line end.
  if (needed > header.vertices || lines.back() + 1 < header.vertices) {
    text.fail(header_line, "the METIS header promises " + std::to_string(header.vertices) +
                               " vertices, but the file has lines for " +
                               std::to_string(needed > header.vertices ? needed : lines.back()));
  }
  return {lines, true};
}

}  // namespace

double metis_likeness(const Text& text, const Head& head) {
  const auto header = metis_header_of(head);
  const std::size_t first = head.titles + 1;
  if (!header || header->edges == 0 || head.rows.size() < first + 2) return 0;
  // A list of edges is not METIS merely because its first id is large.
  if (header->vertices > text.size() && head.count_widths() == 1) return 0;
  double right = 0;
  for (std::size_t r = first; r < head.rows.size(); ++r)
    right += for_each_neighbour(*header, head.rows[r], [](std::uint64_t, double) {}) ? 0 : 1;
  return right / static_cast<double>(head.rows.size() - first);
}

bool starts_as_metis(const Head& head) {
  constexpr std::size_t least_mutual = 8;
  const auto header = metis_header_of(head);
  const std::size_t count = head.rows.size() - std::min(head.rows.size(), head.titles + 1);
  if (!header || header->edges == 0 || count == 0 || count > header->vertices) return false;
  // The last row may be cut anywhere, even within a number, so only its length counts.
  std::vector<std::set<std::uint64_t>> rows(count - 1);
  for (std::size_t v = 0; v < rows.size(); ++v) {
    bool is_sound = true;
    const auto add = [&](std::uint64_t u, double /*weight*/) {
      is_sound = rows[v].insert(u - 1).second && u - 1 != v && is_sound;
    };
    if (for_each_neighbour(*header, head.rows[head.titles + 1 + v], add) || !is_sound) return false;
  }
  const std::uint64_t degree =
      header->edges % header->vertices * 2 % header->vertices == 0 ? 2 * header->edges / header->vertices : 0;
  const std::size_t fields = header->vertex_fields + degree * (header->has_edge_weights ? 2 : 1);
  const std::size_t last = whole_numbers_in(head.rows.back()).size();
  bool is_regular = degree >= 2 && degree < header->vertices && last <= fields && (count > 1 || last > 2);
  std::size_t mutual = 0;
  for (std::size_t v = 0; v < rows.size(); ++v) {
    is_regular = is_regular && rows[v].size() == degree;
    for (auto u = rows[v].begin(); u != rows[v].end() && *u < rows.size(); ++u, ++mutual) {
      if (rows[*u].count(v) == 0) return false;
    }
  }
  return is_regular || mutual >= least_mutual;
}

io::GraphFile parse_metis(const Executor& executor, const Text& text, const Head& head) {
  const auto header = metis_header_of(head);
  const std::string_view header_line = head.rows.at(head.numbers.empty() ? 0 : head.titles);
  if (!header)
    text.fail(header_line.data(),
              "a METIS header is 'vertices edges [fmt [ncon]]', but this is " + excerpt(header_line));
  const std::vector<const char*> cuts = cut_into_pieces(text, after(text, header_line));
  const MetisPlaces places = place_vertices(executor, text, cuts, *header, header_line.data());

  const auto read = [&](std::size_t p, Collector& collector) {
    std::uint64_t vertex = places.before[p];
    for (const char* at = cuts[p]; at < cuts[p + 1];) {
      const std::string_view line = take_line(text, at);
      const MetisLine kind = metis_kind_of(line);
      if (kind == MetisLine::Comment || (kind == MetisLine::Empty && !places.counts_empty)) continue;
      if (++vertex > header->vertices) break;
      const auto add = [&](std::uint64_t neighbour, double weight) {
        collector.add(vertex, neighbour);
        if (!text.reads_weights() || !header->has_edge_weights) return;
        check_weight(text, line.data(), weight, vertex == neighbour);
        collector.weights.push_back(weight);
      };
      if (const auto fault = for_each_neighbour(*header, line, add)) text.fail(line.data(), *fault);
    }
  };
  graph::EdgeList list = collect_edges(executor, text, cuts.size() - 1, false, read);
  const std::size_t entries = list.edges.extent(0);
  const bool is_symmetric = lists_both_ways(list);
  // Some writers list each edge at one end only, and count it once.
  const bool is_one_way = !is_symmetric && entries == header->edges;
  std::size_t kept = 0;
  for (std::size_t e = 0; e < entries; ++e) {
    if (!is_one_way && list.edges(e).from > list.edges(e).to) continue;
    if (list.weights.size() != 0) list.weights(kept) = list.weights(e);
    list.edges(kept++) = list.edges(e);
  }
  // A loop, which METIS itself does not allow, is listed once or twice.
  if (!is_one_way && (entries % 2 != 0 || entries / 2 != header->edges) && !(is_symmetric && kept == header->edges)) {
    text.fail(header_line.data(), "the METIS header promises " + std::to_string(header->edges) +
                                      " edges, each listed at both ends, but the file lists " +
                                      std::to_string(entries) + " neighbours");
  }
  if (!is_symmetric && !is_one_way) {
    text.fail(nullptr, std::string("a METIS file lists each edge at both ends, but some here have ") +
                           (text.reads_weights() ? "two different weights" : "only one"));
  }
  head.note_titles(text, head.titles);
  if (places.before.back() < header->vertices)
    text.note(header_line.data(), "the last of these vertices has no line, and was taken to have no edges");
  const auto weights = slice(list.weights, 0, std::min(kept, list.weights.size()));
  return {{slice(list.edges, 0, kept), header->vertices, 1, is_symmetric, {}, {}, weights},
          io::Format::Metis,
          header->has_edge_weights};
}

}  // namespace mspgemm::impl
