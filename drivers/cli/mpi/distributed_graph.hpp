#pragma once

#include <Tpetra_CrsMatrix.hpp>
#include <mspgemm/io/read_options.hpp>
#include <string>

namespace mspgemm::cli {

using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

/// Tpetra's Node for another space. Its template has changed its name between versions.
template <class Space, class Node = Tpetra::Map<>::node_type>
struct NodeOn;
template <class Space, template <class, class> class Wrapper, class Exec, class Memory>
struct NodeOn<Space, Wrapper<Exec, Memory>> {
  using type = Wrapper<Space, typename Space::memory_space>;
};

/// The program stays on the host if Tpetra was built with a Node for it.
#if defined(HAVE_TPETRA_INST_OPENMP)
using Node = NodeOn<Kokkos::OpenMP>::type;
#elif defined(HAVE_TPETRA_INST_SERIAL)
using Node = NodeOn<Kokkos::Serial>::type;
#else
using Node = Tpetra::Map<>::node_type;
#endif
using Distributed =
    Tpetra::CrsMatrix<double, Tpetra::Map<>::local_ordinal_type, Tpetra::Map<>::global_ordinal_type, Node>;

struct DistributedGraph {
  /// Each edge once. A vertex goes to a rank by a hash of its id, which spreads a run of hubs.
  Teuchos::RCP<Distributed> edges;
  /// With those that have no edge.
  std::size_t vertices = 0;
};

/// Each rank reads its share of a plain file. Rank 0 reads or generates any other input whole, and deals it out.
DistributedGraph load_distributed(const std::string& input, const io::ReadOptions& options, const Comm& comm);

}  // namespace mspgemm::cli
