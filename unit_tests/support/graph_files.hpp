#pragma once

// Writers of every graph format, from its specification and with no code of the library's.

#include <functional>
#include <map>
#include <mspgemm/io/read.hpp>
#include <set>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace mspgemm::test {

/// Vertex v, from 1 on, has `rows[v - 1]`. It is symmetric and has no loops.
using Rows = std::vector<std::set<std::size_t>>;
using Labelled = std::map<std::string, std::set<std::string>>;

inline std::string number_of(std::size_t v) { return std::to_string(v); }
inline std::string word_of(std::size_t v) {
  return (v % 3 == 0 ? "a-rather-long-name-" : "n") + number_of(v * 7) + "q";
}
inline std::string phrase_of(std::size_t v) { return (v % 2 == 0 ? "Doe, " : "pier \"") + number_of(v); }

inline std::string in_quotes(const std::string& text) { return '"' + replace_all(text, '"', "\"\"") + '"'; }

struct FileForm {
  std::string name;
  io::Format format;
  std::function<std::string(const Rows&)> write;
  std::string (*label)(std::size_t) = number_of;
  /// Whether it keeps a vertex that has no edge.
  bool has_lone_vertices = false;
  /// The flag that a warning may ask for, and what that sets.
  std::string flag{};
  std::function<void(io::ReadOptions&)> settle{};
};

inline std::size_t count_edges(const Rows& rows) {
  std::size_t entries = 0;
  for (const auto& row : rows) entries += row.size();
  return entries / 2;
}

/// `line(u, v, e)` for each edge e, with u < v.
inline std::string list_edges(const Rows& rows,
                              const std::function<std::string(std::size_t, std::size_t, std::size_t)>& line) {
  std::string text;
  for (std::size_t u = 1, e = 0; u <= rows.size(); ++u) {
    for (auto v = rows[u - 1].upper_bound(u); v != rows[u - 1].end(); ++v) text += line(u, *v, e++) + "\n";
  }
  return text;
}

/// In `form`, U and V stand for the ends, E for the edge's number, T for a time and W for a weight.
inline std::function<std::string(const Rows&)> edge_writer(
    const std::string& head, const std::string& form,
    const std::function<std::string(std::size_t)>& label = number_of) {
  return [=](const Rows& rows) {
    const std::string top =
        replace_all(replace_all(head, '@', number_of(rows.size())), '$', number_of(count_edges(rows)));
    return top + list_edges(rows, [&](std::size_t u, std::size_t v, std::size_t e) {
             const std::map<char, std::string> parts = {{'U', label(u)},
                                                        {'V', label(v)},
                                                        {'E', number_of(e + 1)},
                                                        {'T', number_of(36000 + e / 2 * 20)},
                                                        {'W', number_of(1 + (u + v) % 4) + ".5"}};
             std::string line;
             for (const char c : form) line += parts.count(c) != 0 ? parts.at(c) : std::string(1, c);
             return line;
           });
  };
}

/// Each vertex's `start`, and then `entry` for each neighbour.
inline std::string list_rows(const Rows& rows, const std::function<std::string(std::size_t)>& start,
                             const std::function<std::string(std::size_t, std::size_t)>& entry) {
  std::string text;
  for (std::size_t u = 1; u <= rows.size(); ++u) {
    text += start(u);
    for (const std::size_t v : rows[u - 1]) text += entry(u, v);
    text += "\n";
  }
  return text;
}

inline FileForm metis_form(const std::string& flags, const std::string& start, const std::string& weight) {
  const auto write = [=](const Rows& rows) {
    return "% a mesh\n" + number_of(rows.size()) + " " + number_of(count_edges(rows)) + flags + "\n" +
           list_rows(
               rows, [&](std::size_t u) { return (u % 9 == 0 ? "% 1 2\n" : "") + start; },
               [&](std::size_t /*u*/, std::size_t v) { return number_of(v) + weight + " "; });
  };
  return {"METIS" + flags, io::Format::Metis, write, number_of, true};
}

inline FileForm adjacency_form(const std::string& head, const std::string& after, bool is_once,
                               std::string (*label)(std::size_t) = number_of) {
  const auto write = [=](const Rows& rows) {
    return head + list_rows(
                      rows, [&](std::size_t u) { return label(u) + after; },
                      [&](std::size_t u, std::size_t v) { return is_once && v < u ? "" : ' ' + label(v); });
  };
  return {"adjacency list " + head + after,
          io::Format::AdjacencyList,
          write,
          label,
          true,
          "--format adjlist",
          [](io::ReadOptions& options) { options.format = io::Format::AdjacencyList; }};
}

/// `corner` starts the heading, if there is one.
inline FileForm table_form(const std::string& delimiter, const char* corner, bool has_row_labels,
                           const std::string& one, std::string (*label)(std::size_t) = number_of) {
  const auto write = [=](const Rows& rows) {
    const auto cell = [&](std::size_t v) { return label == phrase_of ? in_quotes(label(v)) : label(v); };
    std::string text = corner != nullptr ? corner : "";
    for (std::size_t v = 1; v <= rows.size() && corner != nullptr; ++v)
      text += cell(v) + (v < rows.size() ? delimiter : "\n");
    for (std::size_t u = 1; u <= rows.size(); ++u) {
      if (has_row_labels) text += cell(u) + delimiter;
      for (std::size_t v = 1; v <= rows.size(); ++v)
        text += (rows[u - 1].count(v) != 0 ? one : "0") + (v < rows.size() ? delimiter : "\n");
    }
    return text;
  };
  return {"table " + delimiter + one + (corner != nullptr ? corner : " without a heading"), io::Format::Table, write,
          label, true};
}

inline FileForm edge_rows_form(const std::string& delimiter, const std::string& first, const std::string& second) {
  const auto write = [=](const Rows& rows) {
    const auto row = [&](const char* form) {
      std::string text = edge_writer("", form)(rows);
      text.pop_back();
      return replace_all(text, '\n', delimiter) + "\n";
    };
    return first + row("U") + second + row("V");
  };
  return {"edge rows " + first,
          io::Format::EdgeRows,
          write,
          number_of,
          false,
          "--format edge-rows",
          [](io::ReadOptions& options) { options.format = io::Format::EdgeRows; }};
}

inline std::vector<FileForm> file_forms() {
  using io::Format;
  const auto edges = [](const std::string& head, const std::string& form,
                        std::string (*label)(std::size_t) = number_of) {
    const auto cell = [=](std::size_t v) { return label == phrase_of ? in_quotes(label(v)) : label(v); };
    return FileForm{head + form, Format::Edges, edge_writer(head, form, cell), label};
  };
  const auto later_columns = [&](const std::string& form) {
    FileForm made = edges("Contacts\tin spring\n", form);
    made.flag = "--columns 2,3";
    made.settle = [](io::ReadOptions& options) { options.columns = {"2", "3"}; };
    return made;
  };
  const auto counted = [&](const std::string& head, const std::string& form) {
    FileForm made = edges(head, form);
    made.flag = "--skip-rows 1";
    made.settle = [](io::ReadOptions& options) { options.skip_rows = 1; };
    return made;
  };
  const auto dimacs = [](const std::string& head, const std::string& form) {
    return FileForm{head + form, Format::Dimacs, edge_writer(head, form), number_of, true};
  };
  return {metis_form("", "", ""),
          metis_form(" 001", "", " 7"),
          metis_form(" 10 2", "3 900000 ", ""),
          metis_form(" 111", "1 5 ", " 900000"),
          dimacs("c a road map\nc\np sp @ $\nc arcs\n", "a U V 17"),
          dimacs("Colouring instance\nC made up\nP EDGE  @\t$\nn 1 4\n", "e U\tV"),
          dimacs("p tw @ $\n", "U V"),
          adjacency_form("", "", false),
          adjacency_form("# later neighbours\n", "", true),
          adjacency_form("Friends of each\n", ":", false),
          adjacency_form("#x.py\n# GMT Mon Jan  1\n# \n", "", true, word_of),
          table_form(",", nullptr, false, "1"),
          table_form(" ", nullptr, false, "2.500000e+00"),
          table_form(",", ",", true, "1.0", phrase_of),
          table_form(";", "Who knows whom\nname;", true, "0,5", word_of),
          table_form(" ", "", true, "1", phrase_of),
          table_form("\t", "\t", true, "TRUE"),
          table_form(",", "", false, "1", word_of),
          edge_rows_form(" ", "", ""),
          edge_rows_form(",", "The edge index\nsource,", "target,"),
          edges("Id,Source,Target,Weight\n", "E,U,V,W"),
          edges("Calls in 2024\n\nWHEN;TO_ID;FROM_ID\n", "2024-01-01;V;U"),
          edges(",a,b\n", "E,U,V"),
          edges("\"from\" \"to\"\n", "\"E\" U V"),
          edges("# made up\n#time\tnode1\tnode2\tkind\n", "T\tU\tV\tby phone"),
          edges("u,v,remark\n", "U,V,\"one\n1,2\""),
          edges("", "U|V"),
          edges("%%MatrixMarket matrix coordinate real symmetric\n% @ @ $\n", "V U W"),
          later_columns("E U V W"),
          later_columns("T\tU\tV"),
          counted("@ $\n", "U V"),
          counted("% sizes\n@ @ $\n", "U V W"),
          edges("", "U V", word_of),
          edges("", "U V {'weight': W, 'kind': 1}", word_of),
          edges("", "U\tV\tW", phrase_of),
          edges("My friends, in 2024\nSource,Target,Type\n", "U,V,mixed", phrase_of),
          edges("Who calls whom\nperson;friend;calls\n", "U; V;W;", word_of),
          edges("\"from\" \"to\"\n", "\"E\" U V", phrase_of),
          edges(",source,target,remark\n", "E,U,V,\"a\nb,c\"", word_of)};
}

inline Labelled labelled(const Rows& rows, const FileForm& form) {
  Labelled graph;
  for (std::size_t u = 1; u <= rows.size(); ++u) {
    if (form.has_lone_vertices) graph[form.label(u)];
    for (const std::size_t v : rows[u - 1]) graph[form.label(u)].insert(form.label(v));
  }
  return graph;
}

inline Labelled labelled(const graph::Graph& graph) {
  Labelled result;
  const auto& csr = graph.adjacency.graph;
  for (graph::Vertex v = 0; v < static_cast<graph::Vertex>(graph.vertices()); ++v) {
    auto& row = result[graph.label(v)];
    for (auto p = csr.row_map(v); p < csr.row_map(v + 1); ++p) row.insert(graph.label(csr.entries(p)));
  }
  return result;
}

}  // namespace mspgemm::test
