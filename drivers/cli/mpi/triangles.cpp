// mspgemm-mpi-triangles: counts a graph's triangles across MPI ranks.

#include <sys/resource.h>

#include <Tpetra_Core.hpp>
#include <cstdio>
#include <mspgemm/require_cpu.hpp>
#include <mspgemm/tpetra/triangles.hpp>
#include <string>
#include <vector>

#include "distributed_graph.hpp"
#include "support/read_flags.hpp"
#include "support/runtime.hpp"

namespace mspgemm::cli {
namespace {

void count_and_print(const std::string& input, const io::ReadOptions& reading, bool json, const Comm& comm) {
  const auto [edges, vertices] = load_distributed(input, reading, comm);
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
              vertices, edges->getGlobalNumEntries(), triangles);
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
  std::string usage = "usage: mpirun -n RANKS mspgemm-mpi-triangles GRAPH [--json]";
  for (const ReadFlag& flag : read_flags())
    usage += std::string(" [") + flag.name + (flag.value != nullptr ? std::string(" ") + flag.value : "") + "]";
  io::ReadOptions reading;
  for (const ReadFlag& flag : read_flags()) {
    const auto given = std::find(arguments.begin(), arguments.end(), flag.name);
    const std::ptrdiff_t words = flag.value != nullptr ? 2 : 1;
    if (arguments.end() - given < words) continue;
    try {
      flag.set(reading, given[words - 1]);
    } catch (const std::invalid_argument& error) {
      return say(stderr, std::string("mspgemm-mpi-triangles: ") + flag.name + ": " + error.what(), 2);
    }
    arguments.erase(given, given + words);
  }
  const auto flag = std::find(arguments.begin(), arguments.end(), "--json");
  const bool json = flag != arguments.end();
  if (json) arguments.erase(flag);
  if (arguments == std::vector<std::string>{"--help"}) return say(stdout, usage, 0);
  if (arguments.size() != 1 || arguments[0].rfind("--", 0) == 0) return say(stderr, usage, 2);
  try {
    count_and_print(arguments[0], reading, json, comm);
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
