#pragma once

// Reading one graph file in shares, as the ranks of an MPI program do, so that none of them holds all of it.

#include <memory>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/io/read_options.hpp>
#include <optional>
#include <string>

namespace mspgemm::io {

/// A plain edge list or a Matrix Market file of coordinates, in plain 8-bit text. Any line of it can be read alone.
class SharedFile {
 public:
  /// Reads only the start. None for any other input, compressed, faulty or in doubt: `read_edges` then reads it, or
  /// says why not.
  static std::optional<SharedFile> open(const std::string& path, const ReadOptions& options = {});

  std::size_t bytes() const;

  /// The edges on the lines that start in one of `shares` equal parts. In order, the shares are what `read_edges`
  /// gives, and the first of them gives its notes. Throws InputError.
  graph::EdgeList read(const graph::Space& space, std::size_t share, std::size_t shares) const;

  /// Throws InputError if the file says how many edges it has, and all shares together had another number.
  void check_total(std::size_t edges) const;

 private:
  struct Head;
  std::shared_ptr<const Head> head_;
};

}  // namespace mspgemm::io
