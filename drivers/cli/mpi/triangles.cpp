// mspgemm-mpi-triangles: counts a graph's triangles across MPI ranks. Rank 0 reads the graph and deals out its rows.

#include <sys/resource.h>

#include <Tpetra_Core.hpp>
#include <cstdio>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/require_cpu.hpp>
#include <mspgemm/tpetra/triangles.hpp>
#include <string>
#include <vector>

#include "support/runtime.hpp"

namespace mspgemm::cli {
namespace {

using Distributed = Tpetra::CrsMatrix<double>;
using Map = Distributed::map_type;
using Global = Distributed::global_ordinal_type;
using Comm = Teuchos::RCP<const Teuchos::Comm<int>>;

/// Each edge once, with vertex v on rank v mod P, which spreads a run of hubs.
Teuchos::RCP<const Distributed> deal_edges(const std::string& input, const Comm& comm) {
  graph::Graph graph;
  impl::on_all_ranks(*comm, [&] {
    if (comm->getRank() != 0) return;
    const graph::Space space;
    io::ReadOptions options;
    options.note = [](const std::string& note) {
      std::fprintf(stderr, "mspgemm-mpi-triangles: note: %s\n", note.c_str());
    };
    graph = graph::make_graph(
        space, graph::is_generator(input) ? graph::generate(space, input) : io::read_edges(space, input, options));
  });
  auto vertices = static_cast<int>(graph.vertices());
  Teuchos::broadcast(*comm, 0, Teuchos::outArg(vertices));
  const Teuchos::RCP<const Map> on_root(new Map(vertices, graph.vertices(), 0, comm));
  Distributed empty(on_root, 0);
  empty.fillComplete();
  const auto lower = [pattern = impl::pattern_of(graph.adjacency)](std::size_t v) {
    return impl::cut(pattern.entries, pattern.row(v), {0, v});
  };
  const auto length = [&](std::size_t v) { return lower(v).size(); };
  const auto whole = impl::fill_rows(empty, on_root, length, [&](std::size_t v, const auto& add) {
    const impl::Span row = lower(v);
    for (std::size_t p = row.begin; p < row.end; ++p) add(graph.adjacency.graph.entries(p), 1.0);
  });

  std::vector<Global> own;
  for (std::int64_t v = comm->getRank(); v < vertices; v += comm->getSize()) own.push_back(static_cast<Global>(v));
  const Teuchos::RCP<const Map> dealt(new Map(vertices, Teuchos::ArrayView<const Global>(own), 0, comm));
  return Tpetra::importAndFillCompleteCrsMatrix<Distributed>(whole, Distributed::import_type(on_root, dealt), dealt,
                                                             dealt);
}

void count_and_print(const std::string& input, bool json, const Comm& comm) {
  const auto edges = deal_edges(input, comm);
  tpetra::Traffic traffic;
  tpetra::Options options;
  options.traffic = &traffic;
  const auto triangles = static_cast<long long>(tpetra::count_triangles(*edges, options));

  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const std::array<long long, 3> own = {static_cast<long long>(traffic.imported_rows),
                                        static_cast<long long>(traffic.imported_bytes), usage.ru_maxrss * 1024LL};
  std::vector<long long> all(own.size() * comm->getSize());
  Teuchos::gatherAll(*comm, static_cast<int>(own.size()), own.data(), static_cast<int>(all.size()), all.data());
  if (comm->getRank() != 0) return;

  std::printf(json ? R"({"vertices":%zu,"edges":%zu,"triangles":%lld,"ranks":[)"
                   : "vertices   %zu\nedges      %zu\ntriangles  %lld\n",
              edges->getGlobalNumRows(), edges->getGlobalNumEntries(), triangles);
  for (int rank = 0; rank < comm->getSize(); ++rank) {
    const long long* const figures = &all[own.size() * rank];
    std::printf(json ? R"({"rank":%d,"imported_rows":%lld,"imported_bytes":%lld,"peak_bytes":%lld})"
                     : "rank %-5d imported %lld rows in %lld bytes; peak memory %lld bytes\n",
                rank, figures[0], figures[1], figures[2]);
    if (json) std::fputs(rank + 1 < comm->getSize() ? "," : "]}\n", stdout);
  }
}

int run(std::vector<std::string> arguments) {
  const Comm comm = Tpetra::getDefaultComm();
  const auto say = [&](std::FILE* stream, const std::string& message, int status) {
    if (comm->getRank() == 0) std::fprintf(stream, "%s\n", message.c_str());
    return status;
  };
  const std::string usage = "usage: mpirun -n RANKS mspgemm-mpi-triangles GRAPH [--json]";
  const auto flag = std::find(arguments.begin(), arguments.end(), "--json");
  const bool json = flag != arguments.end();
  if (json) arguments.erase(flag);
  if (arguments == std::vector<std::string>{"--help"}) return say(stdout, usage, 0);
  if (arguments.size() != 1 || arguments[0].rfind("--", 0) == 0) return say(stderr, usage, 2);
  try {
    count_and_print(arguments[0], json, comm);
    return 0;
  } catch (const std::exception& error) {
    // Ours are thrown on every rank. One from inside Tpetra may not be, and only an abort frees the other ranks.
    if (std::string(error.what()).rfind("rank ", 0) == 0)
      return say(stderr, std::string("mspgemm-mpi-triangles: ") + error.what(), 1);
    std::fprintf(stderr, "mspgemm-mpi-triangles: %s\n", error.what());
    return MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

}  // namespace
}  // namespace mspgemm::cli

int main(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  mspgemm::cli::Runtime::settle_threads(0);
  const Tpetra::ScopeGuard guard(&argc, &argv);
  return mspgemm::cli::run(arguments);
}
