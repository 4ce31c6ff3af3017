// The distributed products against Tpetra's own: into a matrix, where Tpetra's is followed by dropping entries, and
// the triple product of multigrid. They run under mpirun.

#include <TpetraExt_MatrixMatrix.hpp>
#include <TpetraExt_TripleMatrixMultiply.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_RowMatrixTransposer.hpp>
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

/// As `race`, which cannot be used since its turns depend on the times that one rank sees. `digest()` sums up the
/// result of a runner's first turn, and `spoil()` comes before it.
std::vector<Lap> race_together(const std::vector<std::pair<const char*, std::function<void()>>>& runners, int repeats,
                               const std::function<void()>& spoil, const std::function<std::uint64_t()>& digest) {
  const auto comm = Tpetra::getDefaultComm();
  std::vector<Lap> laps;
  std::optional<std::uint64_t> expected;
  for (int turn = 0; turn <= repeats; ++turn) {
    for (std::size_t r = 0; r < runners.size(); ++r) {
      spoil();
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
      const std::uint64_t own = digest();
      impl::on_all_ranks(*comm, [&] {
        if (own != expected.value_or(own))
          throw std::runtime_error(laps[r].name + " and " + laps[0].name + " give different results");
      });
      expected = own;
    }
  }
  return laps;
}

/// It does not depend on the column map, or on stored zeros. The values must be exact.
std::uint64_t digest_by_ids(const Distributed& matrix) {
  const impl::OwnRows<Distributed> rows(matrix);
  std::uint64_t digest = 0;
  for (std::size_t i = 0; i < rows.rows(); ++i)
    rows.for_each(
        i, [&](Global id, double value) { digest += impl::random_bits(i, id) * static_cast<std::int64_t>(value); });
  return digest;
}

/// Pᵀ·A·P. Tpetra's `Multiply` is given Pᵀ. On two ranks, the `MultiplyRAP` of Trilinos 13.2 crashes if it is
/// given that, or reuses C.
std::vector<Lap> race_set_up(const Product& whole, int repeats) {
  using Tpetra::MatrixMatrix::Multiply;
  using Tpetra::TripleMatrixMultiply::MultiplyRAP;
  const auto A = distribute(whole.A);
  const auto P = distribute(whole.B);
  // Small enough that the sums are exact in any order.
  for (const auto& values : {A->getLocalMatrixDevice().values, P->getLocalMatrixDevice().values})
    std::for_each_n(values.data(), values.extent(0), [](double& value) { value = 1 + std::fmod(value, 64); });
  const Teuchos::RCP<Distributed> R = Tpetra::RowMatrixTransposer<double>(P).createTranspose();
  Teuchos::RCP<Distributed> C, ours, fused, middle, twice;
  tpetra::Options options;
  options.expected_calls = many_calls;
  tpetra::Handle handle(options);
  const auto renew = [](Teuchos::RCP<Distributed>& matrix, const Distributed& like) -> Distributed& {
    return *(matrix = Teuchos::rcp(new Distributed(like.getRowMap(), 0)));
  };
  const auto reuse = [](const Teuchos::RCP<Distributed>& matrix) -> Distributed& {
    matrix->resumeFill();
    return *matrix;
  };
  const auto spoil = [&] {
    if (!C.is_null()) Kokkos::deep_copy(C->getLocalMatrixDevice().values, -1);
  };
  return race_together(
      {{"first call", [&] { C = ours = tpetra::triple_product(transposed(P), A, P); }},
       {"later call", [&] { tpetra::triple_product_into(handle, 1, transposed(P), A, P, 0, C = ours); }},
       {"fresh RAP", [&] { MultiplyRAP(*P, true, *A, false, *P, false, renew(fused, *R)), C = fused; }},
       {"fresh twice",
        [&] {
          Multiply(*A, false, *P, false, renew(middle, *A)), Multiply(*R, false, *middle, false, renew(twice, *R)),
              C = twice;
        }},
       {"reused twice",
        [&] { Multiply(*A, false, *P, false, reuse(middle)), Multiply(*R, false, *middle, false, reuse(C = twice)); }}},
      repeats, spoil, [&] { return digest_by_ids(*C); });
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
  return race_together(
      {{"handle", [&] { on(kept); }},
       {"handle checked", [&] { on(checked); }},
       {"first call",
        [&] {
          tpetra::Handle handle(trusted);
          on(handle);
        }},
       {"no handle", [&] { tpetra::masked_spgemm_into(1, *A, *B, 0, *C, trusted); }},
       {"tpetra fresh", [&] { multiply(true); }},
       {"tpetra reused", [&] { multiply(false); }}},
      repeats, [&] { Kokkos::deep_copy(C->getLocalMatrixDevice().values, -1); }, [&] { return digest_by_ids(*C); });
}

}  // namespace

void run_distributed(const Settings& settings) {
  int argc = 0;
  char** argv = nullptr;
  const Tpetra::ScopeGuard guard(&argc, &argv);
  const auto comm = Tpetra::getDefaultComm();
  std::optional<Record> record;
  if (comm->getRank() == 0) record.emplace(settings, "tpetra");
  const GraphShelf shelf(settings.graphs, settings.seed);
  const auto race_each = [&](const char* part, const std::vector<std::string>& usual, const auto& race,
                             const auto& judge) {
    if (!settings.wants(part)) return;
    for (const std::string& input : settings.inputs.empty() ? usual : settings.inputs) {
      const auto product = shelf.product(input, false);
      if (!product || product->complement)
        throw std::runtime_error("there is no input " + input + " with a plain mask");
      const std::vector<Lap> laps = race(*product, settings.repeats);
      if (!record) continue;
      record->add(std::to_string(comm->getSize()) + " ranks", input, 2 * static_cast<double>(product->products()),
                  laps);
      print_laps(input, laps);
      judge(laps);
    }
  };
  const auto compare = [&](const std::vector<Lap>& laps, const char* ours, const char* theirs, double aim) {
    const double ratio = fastest(laps, theirs)->seconds / fastest(laps, ours)->seconds;
    std::printf("  on %d ranks, Tpetra at its quicker takes %.2f times as long as '%s'; the target of %g %s\n",
                comm->getSize(), ratio, ours, aim, ratio >= aim ? "holds" : "is MISSED");
  };
  std::vector<std::string> solvers(one_unknown.begin(), one_unknown.end());
  solvers.insert(solvers.end(), three_unknowns.begin(), three_unknowns.end());
  race_each("into", solvers, race_distributed, [&](const std::vector<Lap>& laps) {
    compare(laps, "handle", "tpetra", 5);
    print_payback(laps[0], *fastest(laps, "first"), *fastest(laps, "no handle"));
  });
  race_each("setup", {"smoothed:grid7:100", "smoothed(70,1)", "smoothed(30,3)", "smoothed:tetrahedra:100000"},
            race_set_up, [&](const std::vector<Lap>& laps) {
              compare(laps, "first call", "fresh", 1.3), compare(laps, "later call", "reused", 3);
            });
}

}  // namespace mspgemm::perf
