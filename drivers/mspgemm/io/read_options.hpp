#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace mspgemm::io {

/// A file could not be read. The message names it, the line if there is one, and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// docs/graph-files.md says how `Auto` tells the others apart.
enum class Format { Auto, Edges, MatrixMarket, Metis, Dimacs, AdjacencyList, Table, EdgeRows };

/// As `--format` spells them, in the order of the enumerators.
inline constexpr std::array format_names = {"auto", "edges", "mtx", "metis", "dimacs", "adjlist", "table", "edge-rows"};
inline const char* name(Format format) { return format_names.at(static_cast<std::size_t>(format)); }

/// The limits keep a small file from claiming a large amount of memory. 0 means the default.
struct ReadOptions {
  /// The most rows of a matrix. By default 2^24, or the size of the text in bytes if that is more.
  std::size_t max_dimension = 0;
  /// By default 1 MiB, except in the formats that list many edges on a line.
  std::size_t max_line_bytes = 0;
  /// The most that compressed data or an archive may expand to. By default 64 MiB plus 100 times what has been read of
  /// it.
  std::size_t max_expanded_bytes = 0;
  /// If set, is told of anything that was skipped or assumed.
  std::function<void(const std::string&)> note;
  /// Is told if the file may be meant as another graph than was read. If not set, `note` is, or else standard error.
  std::function<void(const std::string&)> warn{};

  /// The file to take from an archive: its path, or the end of it.
  std::string member{};

  // The rest is for graphs.
  Format format = Format::Auto;
  /// An edge list's two columns of ends, each by its number from 1 or by its heading.
  std::vector<std::string> columns{};
  /// Rows to leave out at the top. Comments and empty lines do not count.
  std::size_t skip_rows = 0;
  /// Whether the ids are names even if they look like numbers.
  bool names = false;
  /// Whether an edge list's rows that lack an end are dropped. An end is missing if it is empty, NA, `\N` or the like.
  bool skip_missing = false;
  /// Whether the edges' weights are read. A `weight_column` implies it.
  bool weighted = false;
  /// An edge list's column of weights, by its number from 1 or by its heading; or their key in NetworkX's dictionaries.
  std::string weight_column{};
};

}  // namespace mspgemm::io
