#pragma once

#include <Tpetra_CrsMatrix.hpp>
#include <mspgemm/io/read_options.hpp>
#include <string>

namespace mspgemm::cli {

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

struct DistributedGraph {
  /// Each edge once. A vertex goes to a rank by a hash of its id, which spreads a run of hubs.
  Teuchos::RCP<Tpetra::CrsMatrix<double>> edges;
  /// With those that have no edge.
  std::size_t vertices = 0;
};

/// Each rank reads its share of a plain file. Rank 0 reads or generates any other input whole, and deals it out.
DistributedGraph load_distributed(const std::string& input, const io::ReadOptions& options, const Comm& comm);

}  // namespace mspgemm::cli
