// The distributed product into a matrix, against Tpetra's own product followed by dropping entries. It runs under
// mpirun.

#include <TpetraExt_MatrixMatrix.hpp>
#include <Tpetra_Core.hpp>
#include <chrono>
#include <cstdio>
#include <mspgemm/tpetra/masked_spgemm.hpp>

#include "../record.hpp"
#include "../runners.hpp"
#include "mpi/distributed_graph.hpp"

namespace mspgemm::perf {
namespace {

using cli::Distributed;
using Global = Distributed::global_ordinal_type;

/// Each rank keeps a block of the rows.
Teuchos::RCP<Distributed> distribute(const RealMatrix& whole) {
  const auto map_of = [](graph::Vertex size) {
    return Teuchos::rcp(new Distributed::map_type(size, 0, Tpetra::getDefaultComm()));
  };
  const auto rows = map_of(whole.numRows());
  const auto pattern = impl::pattern_of(whole);
  std::vector<std::size_t> lengths;
  for (Global i = rows->getMinGlobalIndex(); i <= rows->getMaxGlobalIndex(); ++i)
    lengths.push_back(pattern.row(i).size());
  auto matrix = Teuchos::rcp(new Distributed(rows, Teuchos::ArrayView<const std::size_t>(lengths)));
  for (Global i = rows->getMinGlobalIndex(); i <= rows->getMaxGlobalIndex(); ++i) {
    const impl::Span row = pattern.row(i);
    const std::vector<Global> ids(pattern.entries + row.begin, pattern.entries + row.end);
    matrix->insertGlobalValues(i, static_cast<int>(ids.size()), whole.values.data() + row.begin, ids.data());
  }
  matrix->fillComplete(map_of(whole.numCols()), rows);
  return matrix;
}

/// Gives C the entries of `product` that it has a place for, through one array over its local columns.
void drop_into(const Distributed& product, const Distributed& C) {
  const auto from = product.getLocalMatrixDevice();
  const auto to = C.getLocalMatrixDevice();
  std::vector<int> columns(from.numCols());
  for (int j = 0; j < from.numCols(); ++j)
    columns[j] = C.getColMap()->getLocalElement(product.getColMap()->getGlobalElement(j)) + 1;
  std::vector<double> row(to.numCols() + 1);
  for (int i = 0; i < to.numRows(); ++i) {
    for (auto p = to.graph.row_map(i); p < to.graph.row_map(i + 1); ++p) row[to.graph.entries(p) + 1] = 0;
    for (auto p = from.graph.row_map(i); p < from.graph.row_map(i + 1); ++p)
      row[columns[from.graph.entries(p)]] = from.values(p);
    for (auto p = to.graph.row_map(i); p < to.graph.row_map(i + 1); ++p) to.values(p) = row[to.graph.entries(p) + 1];
  }
}

/// As `race`, which cannot be used since its turns depend on the times that one rank sees.
std::vector<Lap> race_together(const std::vector<std::pair<const char*, std::function<void()>>>& runners,
                               const Distributed& C, int repeats) {
  const auto comm = C.getComm();
  const auto local = C.getLocalMatrixDevice();
  std::vector<Lap> laps;
  std::optional<std::uint64_t> expected;
  for (int turn = 0; turn <= repeats; ++turn) {
    for (std::size_t r = 0; r < runners.size(); ++r) {
      std::fill_n(local.values.data(), local.nnz(), -1);
      comm->barrier();
      const auto start = std::chrono::steady_clock::now();
      runners[r].second();
      comm->barrier();
      const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      if (turn != 0) {
        laps[r].seconds = std::min(laps[r].seconds, seconds);
        continue;
      }
      laps.push_back({runners[r].first, seconds});
      const std::uint64_t digest = digest_of(local)().digest;
      impl::on_all_ranks(*comm, [&] {
        if (digest != expected.value_or(digest))
          throw std::runtime_error(laps[r].name + " and " + laps[0].name + " give different results");
      });
      expected = digest;
    }
  }
  return laps;
}

std::vector<Lap> race_distributed(const Product& whole, int repeats) {
  const auto A = distribute(whole.A);
  const auto B = distribute(whole.B);
  const auto C = distribute(whole.M);
  tpetra::Options options;
  options.expected_calls = many_calls;
  tpetra::Handle checked(options);
  options.inputs = Inputs::Trusted;
  const tpetra::Options trusted = options;
  tpetra::Handle kept(trusted);
  const auto on = [&](tpetra::Handle& handle) { tpetra::masked_spgemm_into(handle, 1, *A, *B, 0, *C); };
  Teuchos::RCP<Distributed> product;
  const auto multiply = [&](bool is_fresh) {
    if (is_fresh) product = Teuchos::rcp(new Distributed(A->getRowMap(), 0));
    if (!is_fresh) product->resumeFill();
    Tpetra::MatrixMatrix::Multiply(*A, false, *B, false, *product);
    drop_into(*product, *C);
  };
  return race_together({{"handle", [&] { on(kept); }},
                        {"handle checked", [&] { on(checked); }},
                        {"first call",
                         [&] {
                           tpetra::Handle handle(trusted);
                           on(handle);
                         }},
                        {"no handle", [&] { tpetra::masked_spgemm_into(1, *A, *B, 0, *C, trusted); }},
                        {"tpetra fresh", [&] { multiply(true); }},
                        {"tpetra reused", [&] { multiply(false); }}},
                       *C, repeats);
}

}  // namespace

void run_distributed(const Settings& settings) {
  constexpr double aim = 5;
  int argc = 0;
  char** argv = nullptr;
  const Tpetra::ScopeGuard guard(&argc, &argv);
  const auto comm = Tpetra::getDefaultComm();
  std::optional<Record> record;
  if (comm->getRank() == 0) record.emplace(settings, "tpetra");
  const GraphShelf shelf(settings.graphs, settings.seed);
  std::vector<std::string> inputs = settings.inputs;
  if (inputs.empty()) {
    inputs.assign(one_unknown.begin(), one_unknown.end());
    inputs.insert(inputs.end(), three_unknowns.begin(), three_unknowns.end());
  }
  for (const std::string& input : inputs) {
    const auto product = shelf.product(input, false);
    if (!product || product->complement) throw std::runtime_error("there is no input " + input + " with a plain mask");
    const std::vector<Lap> laps = race_distributed(*product, settings.repeats);
    if (!record) continue;
    record->add(std::to_string(comm->getSize()) + " ranks", input, 2 * static_cast<double>(product->products()), laps);
    print_laps(input, laps);
    const double ratio = fastest(laps, "tpetra")->seconds / laps[0].seconds;
    std::printf("  on %d ranks, Tpetra at its quicker takes %.2f times as long; the target of %g %s\n", comm->getSize(),
                ratio, aim, ratio >= aim ? "holds" : "is MISSED");
    print_payback(laps[0], *fastest(laps, "first"), *fastest(laps, "no handle"));
  }
}

}  // namespace mspgemm::perf
