#pragma once

#include <cstddef>
#include <mspgemm/io/impl/text.hpp>

namespace mspgemm::impl {

/// The banner and the size line of a Matrix Market file.
struct MarketHeader {
  enum class Field { Real, Integer, Complex, Pattern };
  enum class Symmetry { General, Symmetric, Skew, Hermitian };

  bool is_array = false;
  Field field = Field::Real;
  Symmetry symmetry = Symmetry::General;
  std::size_t rows = 0;
  std::size_t columns = 0;
  /// The entries that the file must list.
  std::size_t entries = 0;
  const char* size_line = nullptr;
  const char* body = nullptr;
};

MarketHeader parse_market_header(const Text& text);
/// The same for a graph, which must be square.
MarketHeader parse_graph_header(const Text& text);

/// Fails unless the body had as many entries as the header promises.
void check_entry_count(const Text& text, const MarketHeader& header, std::size_t entries);

/// The most rows that a file of this size may claim. They take memory even when they are empty, and columns do not.
std::size_t most_rows(const io::ReadOptions& options, std::size_t file_bytes);

}  // namespace mspgemm::impl
