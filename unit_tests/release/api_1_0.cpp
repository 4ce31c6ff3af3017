// A program written against release 1.0, which names every public header, function, type and member that it has.
// It must build and pass, unchanged, on every later release. Its argument is the folder of that release's files.

#include <cstdio>
#include <cstring>
#include <mspgemm/errors.hpp>
#include <mspgemm/graph/betweenness.hpp>
#include <mspgemm/graph/generators.hpp>
#include <mspgemm/graph/graph.hpp>
#include <mspgemm/graph/ktruss.hpp>
#include <mspgemm/graph/options.hpp>
#include <mspgemm/graph/triangles.hpp>
#include <mspgemm/handle.hpp>
#include <mspgemm/io/output_file.hpp>
#include <mspgemm/io/read.hpp>
#include <mspgemm/io/read_options.hpp>
#include <mspgemm/io/write.hpp>
#include <mspgemm/machine.hpp>
#include <mspgemm/masked_block_product.hpp>
#include <mspgemm/masked_spgemm.hpp>
#include <mspgemm/options.hpp>
#include <mspgemm/placement.hpp>
#include <mspgemm/report.hpp>
#include <mspgemm/require_cpu.hpp>
#include <mspgemm/semirings.hpp>
#include <mspgemm/transposed.hpp>
#include <mspgemm/workspace.hpp>
#include <numeric>

#ifdef WITH_TPETRA
#include <Tpetra_Core.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>
#include <mspgemm/tpetra/triangles.hpp>
#endif

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__)

namespace {

namespace graph = mspgemm::graph;
namespace io = mspgemm::io;
using Matrix = graph::Matrix<double>;

int failures = 0;

void expect(bool holds, const char* text) {
  if (!holds) std::printf("failed: %s\n", text);
  failures += holds ? 0 : 1;
}

template <class Error, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return std::strlen(error.what()) != 0;
  }
  return false;
}

double sum(const Matrix& C) { return std::accumulate(C.values.data(), C.values.data() + C.nnz(), 0.0); }

/// Ten times A's values along B's pattern.
struct OwnSemiring {
  using value_type = double;
  static constexpr bool speculative = true;
  static constexpr bool reads_a = true;
  static constexpr bool reads_b = false;
  static double zero() { return 0; }
  static double add(double x, double y) { return x + y; }
  static double multiply(double a, mspgemm::NoValue /*b*/) { return 10 * a; }
  static bool saturated(double /*x*/) { return false; }
};

/// A is the adjacency of a mesh with so many triangles, each of which is six products.
void use_products(const graph::Space& space, const Matrix& A, double triangles) {
  using mspgemm::Algorithm;
  mspgemm::Workspace workspace;
  mspgemm::Report report;
  mspgemm::Options options{Algorithm::Auto,
                           mspgemm::Phases::Auto,
                           mspgemm::MaskMode::Keep,
                           mspgemm::Inputs::Check,
                           mspgemm::Memory::Auto,
                           1,
                           0.25,
                           0,
                           0,
                           0,
                           &workspace,
                           &report};
  EXPECT(sum(mspgemm::masked_spgemm(A, A, A)) == 6 * triangles);
  EXPECT(sum(mspgemm::masked_spgemm(space, A, A, mspgemm::transposed(A), options)) == 6 * triangles);
  EXPECT(sum(mspgemm::masked_spgemm(A, A, A, OwnSemiring{})) == 60 * triangles);
  EXPECT(sum(mspgemm::masked_spgemm(space, A, A, A, mspgemm::PlusTimes<double>{}, options)) == 6 * triangles);
  EXPECT(mspgemm::masked_spgemm_reduce(A, A, A, mspgemm::PlusTimes<double>{}) == 6 * triangles);

  // A function whose address is taken must not gain an overload.
  const auto name_of = &mspgemm::name;
  options.inputs = mspgemm::Inputs::Trusted;
  options.memory = mspgemm::Memory::Ddr;
  options.heap_inspect = options.max_threads = options.team_size = 1;
  options.hash_load_factor = 0.5;
  options.memory_budget = 1 << 26;
  for (const Algorithm algorithm :
       {Algorithm::Msa, Algorithm::Hash, Algorithm::Mca, Algorithm::Heap, Algorithm::HeapDot, Algorithm::Inner}) {
    options.algorithm = algorithm;
    options.phases = algorithm == Algorithm::Inner ? mspgemm::Phases::Two : mspgemm::Phases::One;
    EXPECT(sum(mspgemm::masked_spgemm(A, A, A, options)) == 6 * triangles);
    const mspgemm::Report::Share share = report.accumulators.at(name_of(algorithm));
    EXPECT(share.rows == static_cast<std::uint64_t>(A.numRows()) && share.products == report.products);
  }
  EXPECT(report.phases == 2 && report.workers == 1 && report.team_size == 1 && report.shared_rows == 0);
  EXPECT(report.transposed && report.hub_columns == 0 && report.workspace_bytes <= report.budget_bytes);
  const mspgemm::Report::Residence residence = report.memory.at("C");
  EXPECT(residence.ddr_bytes + residence.hbm_bytes != 0);
  const std::uint64_t products = report.products;
  report.merge(mspgemm::Report(report));
  EXPECT(report.products == 2 * products && options.workspace->bytes() != 0 && options.report == &report);
  workspace.release();
  options.mask = mspgemm::MaskMode::Complement;
  EXPECT(mspgemm::masked_spgemm_reduce(space, A, A, A, mspgemm::PlusPair<std::int64_t>{}, options) ==
         static_cast<std::int64_t>(products - 6 * static_cast<std::uint64_t>(triangles)));

  mspgemm::Handle handle;
  Matrix C;
  mspgemm::masked_spgemm_symbolic(space, handle, A, A, A, C);
  mspgemm::masked_spgemm_numeric(space, handle, A, A, A, C);
  EXPECT(sum(C) == 6 * triangles);
  mspgemm::masked_spgemm_numeric(space, handle, A, A, A, C, OwnSemiring{});
  EXPECT(sum(C) == 60 * triangles && mspgemm::Handle(options).options().algorithm == Algorithm::Inner);

  const mspgemm::DenseBlock<8> X(A.numCols());
  X.pattern(0) = 4;
  X.values(0, 2) = 5;
  const mspgemm::BlockPattern none("none", A.numRows());
  const mspgemm::DenseBlock<8> Y = mspgemm::masked_block_product(space, none, A, X, options);
  EXPECT(Y.pattern(1) == 4 && Y.values(1, 2) == 5 && mspgemm::masked_block_product(space, none, A, X).pattern(1) == 0);
}

void use_semirings() {
  EXPECT(mspgemm::PlusFirst<int>::multiply(2, 3) == 2 && mspgemm::PlusSecond<int>::multiply(2, 3) == 3);
  EXPECT(mspgemm::MinPlus<int>::add(mspgemm::MinPlus<int>::zero(), mspgemm::MinPlus<int>::multiply(2, 3)) == 5);
  EXPECT(mspgemm::MaxTimes<int>::add(4, mspgemm::MaxTimes<int>::multiply(2, 3)) == 6);
  EXPECT(mspgemm::OrAnd<>::saturated(mspgemm::OrAnd<>::multiply(2, 3)));
  const mspgemm::SaturatingPair<int> saturating{3};
  EXPECT(saturating.add(2, 2) == saturating.limit && saturating.saturated(3));
}

void use_the_machine(const Matrix& A) {
  const mspgemm::Machine& machine = mspgemm::machine();
  EXPECT(machine.cores >= 1 && machine.cores <= machine.hardware_threads);
  for (const mspgemm::Cache& cache : machine.caches) EXPECT(cache.level > 0 && cache.bytes > 0 && cache.threads > 0);
  bool has_hbm = false;
  for (const mspgemm::MemoryNode& node : machine.memory_nodes) has_hbm = has_hbm || node.high_bandwidth;
  const mspgemm::MemoryNode node{3, true, 4096};
  EXPECT(node.index == 3 && node.bytes == 4096);
  EXPECT(throws<std::invalid_argument>([&] { mspgemm::place(A, mspgemm::Memory::Hbm); }) == !has_hbm);
  EXPECT(mspgemm::place(A).ddr_bytes + mspgemm::locate(A).hbm_bytes != 0);
  EXPECT(throws<std::bad_alloc>([] { throw mspgemm::OutOfMemory("a message"); }));
}

void use_graphs(const graph::Space& space) {
  const graph::Vector<graph::Edge> edges("edges", 6);
  const std::vector<graph::Edge> given = {{5, 6}, {6, 7}, {7, 5}, {7, 8}, {8, 8}, {6, 5}};
  std::copy(given.begin(), given.end(), edges.data());
  const graph::EdgeList list{edges, 4, 5, false};
  EXPECT(list.edges(3).from == 7 && list.edges(3).to == 8 && list.first_id + list.vertices == 9 && !list.is_symmetric);
  const graph::Graph G = graph::make_graph(space, list);
  const graph::Vertex hub = G.vertex(graph::VertexId{7});
  EXPECT(G.vertices() == 4 && G.edges() == 4 && G.loops == 1 && G.repeats == 1 && G.ids(hub) == 7);
  EXPECT(G.direction == graph::Direction::Undirected);
  EXPECT(graph::make_graph(space, G.adjacency, graph::Direction::Directed).edges() == 8);

  graph::Options options{mspgemm::Options{}};
  options.method = graph::Method::Paper;
  const auto lower_triangle = &graph::lower_triangle;
  const graph::LowerTriangle lower = lower_triangle(space, G);
  EXPECT(lower.matrix.nnz() == 4 && lower.rank[hub] == 0 && options.follows_paper());
  EXPECT(graph::count_triangles(space, G) == 1 && graph::count_triangles(space, lower, options) == 1);
  EXPECT(graph::triangles_per_vertex(space, G) == std::vector<std::int64_t>{1, 1, 1, 0});
  EXPECT(graph::triangles_per_vertex(space, lower, options) == std::vector<std::int64_t>{1, 1, 1, 0});
  const graph::MaxTruss largest = graph::max_truss(space, G, options);
  EXPECT(largest.k == 3 && largest.truss.edges() == 3 && graph::ktruss(space, G, 4).edges() == 0);

  double progress = 0;
  graph::BetweennessOptions scoring(options);
  scoring.method = graph::Method::Fast;
  scoring.batch = 2;
  scoring.normalize = true;
  scoring.progress = [&](double share) { progress = share; };
  EXPECT(graph::betweenness(space, G, graph::sample_sources(G, 4, 9))[hub] == 2);
  EXPECT(graph::betweenness(space, G, graph::sample_sources(G, 4), scoring)[hub] == 2.0 / 3 && progress == 1);

  EXPECT(graph::rmat(space, 4).edges.size() == 256 && graph::rmat(space, 4, 2, 7).edges.size() == 32);
  EXPECT(graph::erdos_renyi(space, 4, 2, 7).edges.size() == 16 && graph::is_generator("mesh:2"));
  EXPECT(graph::generate(space, "mesh:2", 7).edges.size() == graph::mesh(space, 2).edges.size());
}

void use_files(const graph::Space& space, const std::string& folder) {
  io::ReadOptions options{100, 1000, 100000, [](const std::string& /*note*/) { ++failures; }};
  EXPECT(options.max_dimension < options.max_line_bytes && options.max_expanded_bytes != 0 && options.note != nullptr);
  const graph::Graph G = graph::make_graph(space, io::read_edges(space, folder + "/truss.tsv", options));
  const io::AnyMatrix matrix = io::read_matrix(space, folder + "/real.mtx");
  EXPECT(G.edges() == 6 && sum(std::get<Matrix>(matrix)) == 12.25);
  EXPECT(throws<io::InputError>([&] { io::read_edges(space, folder + "/absent"); }));
  EXPECT(throws<io::OutputError>([&] { const io::OutputFile file(folder + "/absent/out"); }));

  io::OutputFile file("/dev/null");
  EXPECT(file.path() == "/dev/null" && !file.is_standard_output());
  file.write("text");
  file.commit();
  io::write_matrix(file, matrix);
  io::write_edges(file, G);
  io::write_pattern(file, G);
  io::write_vertex_values(file, G, "count", std::vector<std::int64_t>(G.vertices()));
  io::write_vertex_values(file, G, "score", std::vector<double>(G.vertices()));
  io::OutputFile::remove_unfinished();
}

#ifdef WITH_TPETRA
void use_tpetra() {
  using Distributed = Tpetra::CrsMatrix<double>;
  using Global = Distributed::global_ordinal_type;
  Distributed A(Teuchos::rcp(new Distributed::map_type(3, 0, Tpetra::getDefaultComm())), 3);
  for (Global i = 0; i < 3; ++i)
    A.insertGlobalValues(i, Teuchos::tuple<Global>(0, 1, 2), Teuchos::tuple(1.0, 1.0, 1.0));
  A.fillComplete();
  mspgemm::tpetra::Traffic traffic{1, 1};
  mspgemm::tpetra::Options options{mspgemm::Options{}};
  options.traffic = &traffic;
  EXPECT(mspgemm::tpetra::masked_spgemm(A, A, A)->getFrobeniusNorm() == 9);
  EXPECT(mspgemm::tpetra::masked_spgemm(A, A, A, mspgemm::PlusPair<double>{}, options)->getFrobeniusNorm() == 9);
  EXPECT(traffic.imported_rows + traffic.imported_bytes == 0 && mspgemm::tpetra::count_triangles(A, options) == 1);
}
#endif

}  // namespace

int main(int argc, char** argv) {
#ifdef WITH_TPETRA
  const Tpetra::ScopeGuard guard(&argc, &argv);
  use_tpetra();
#else
  const Kokkos::ScopeGuard guard(argc, argv);
#endif
  if (argc != 2) return 2;
  const graph::Space space;
  const graph::Graph mesh = graph::make_graph(space, graph::mesh(space, 12));
  const Matrix::values_type ones("ones", mesh.adjacency.nnz());
  Kokkos::deep_copy(ones, 1);
  const Matrix A("A", mesh.adjacency.numCols(), ones, mesh.adjacency.graph);
  // Each cube has 56 triangles, and each inner face shares 4.
  constexpr int triangles = 56 * 11 * 11 * 11 - 4 * 3 * 10 * 11 * 11;
  EXPECT(graph::count_triangles(space, mesh) == triangles);

  use_products(space, A, triangles);
  use_semirings();
  use_the_machine(A);
  use_graphs(space);
  use_files(space, argv[1]);
  return failures == 0 ? 0 : 1;
}
