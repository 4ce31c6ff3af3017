// What the general path's calls do at their edges.

#include <sys/mman.h>

#include <numeric>

#include "general/general.hpp"
#include "support/tools.hpp"

namespace mspgemm::test {

namespace {

struct AnyOperands {
  explicit AnyOperands(const Operands& host) : m(host.m), a(host.a), b(host.b) {}
  Reals m, a, b;
  AnyCrs<> M = pack_as<AnyCrs<>>(m), A = pack_as<AnyCrs<>>(a), B = pack_as<AnyCrs<>>(b);
};

/// Calls `check(options)` for each scheme, number of phases and mask mode.
void for_each_general_option(const std::function<void(Options)>& check) {
  for_each_scheme_and_mode([&](Options options) {
    options.path = Path::Portable;
    check(options);
  });
}

std::string complaint_of(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

TEST(General, TeamsShareALongRowUnderEveryScheme) {
  const AnyOperands in({random_rows(4, 900, {500, 3, 0, 40}, 0), random_rows(4, 300, {300, 2, 1, 0}, 0),
                        random_rows(300, 900, {0, 5, 200}, 3)});
  for_each_general_option([&](Options options) {
    const Reals expected = reference(in.m, in.a, in.b, complements(options));
    for (const int team : {1, 2, 3, 4}) {
      const impl::ReversedLanes reversed(team > 2);
      Report report;
      options.report = &report;
      options.team_size = team;
      EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), expected);
      EXPECT_EQ(report.team_size, std::min<int>(team, AnySpace().concurrency()));
      EXPECT_EQ(report.shared_rows, report.team_size > 1 ? 1U : 0U);
      if (options.algorithm == Algorithm::Auto) continue;
      EXPECT_EQ(report.accumulators.count(name(options.algorithm)), 1U);
    }
  });
}

#if defined(KOKKOS_ENABLE_OPENMP) && KOKKOS_VERSION >= 40000
TEST(General, UsesAnInstanceAsItIsGiven) {
  const Operands in = mixed_operands(3);
  const int threads = (Space().concurrency() + 1) / 2;
  Report report;
  Options options = general_options();
  options.report = &report;
  EXPECT_EQ(unpack(masked_spgemm(Kokkos::OpenMP(threads), in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
  EXPECT_EQ(report.workers, threads);
}
#endif

TEST(General, TakesEmptyOperands) {
  for_each_general_option([](const Options& options) {
    const AnyCrs<> none;
    EXPECT_EQ(unpack(masked_spgemm(none, none, transposed(none), options)), empty(0, 0));
    EXPECT_EQ(masked_spgemm_reduce(none, none, none, PlusTimes<double>{}, options), 0);
    EXPECT_EQ(masked_spgemm_reduce_columns(none, none, none, PlusTimes<double>{}, options).extent(0), 0U);
    const AnyOperands no_inner({identity(3), empty(3, 0), empty(0, 3)});
    EXPECT_EQ(unpack(masked_spgemm(no_inner.M, no_inner.A, no_inner.B, options)), empty(3, 3));
    const AnyOperands no_columns({empty(3, 0), identity(3), empty(3, 0)});
    EXPECT_EQ(unpack(masked_spgemm(no_columns.M, no_columns.A, no_columns.B, options)), empty(3, 0));
  });
}

TEST(General, TakesATransposedBOfFarMoreColumnsThanEntries) {
  const Operands in = mixed_operands(7);
  const auto spread = [](Reals sparse) {
    sparse.columns = INT32_MAX;
    for (auto& row : sparse.rows) {
      for (auto& entry : row) entry.first *= 25000000;
    }
    return pack_as<AnyCrs<>>(sparse);
  };
  const auto M = pack_as<AnyCrs<>>(in.m);
  const auto A = spread(in.a);
  const auto Bt = spread(transpose(in.b));
  for_each_general_option([&](const Options& options) {
    const Listener listener;
    const Reals expected = reference(in.m, in.a, in.b, complements(options));
    EXPECT_EQ(unpack(masked_spgemm(M, A, transposed(Bt), options)), expected);
    const auto sums = readable(masked_spgemm_reduce_columns(M, A, transposed(Bt), PlusTimes<double>{}, options));
    EXPECT_EQ(std::accumulate(sums.data(), sums.data() + sums.extent(0), 0.0), sum_of(expected));
    EXPECT_LT(listener->peak_bytes, 64 << 20);
  });
}

TEST(General, NamesAFaultAsTheTunedPathDoesAndLeavesCAsItWas) {
  const Operands in = mixed_operands(3);
  const auto spoil = [](const auto& matrix, int fault) {
    const auto set = [](const auto& view, std::size_t at, auto value) {
      using Item = typename std::decay_t<decltype(view)>::non_const_value_type;
      const Kokkos::View<Item*, typename std::decay_t<decltype(view)>::device_type> items(
          const_cast<Item*>(view.data()), view.extent(0));
      write_to(items, [&](Item* out) { out[at] = static_cast<Item>(value); });
    };
    if (fault == 0) set(matrix.graph.entries, 40, matrix.numCols());
    if (fault == 1) set(matrix.graph.entries, matrix.nnz() - 1, -1);
    if (fault == 2) set(matrix.graph.row_map, 0, 1);
    if (fault == 3) set(matrix.graph.row_map, 30, 0);
    if (fault == 4) set(matrix.graph.row_map, 30, 1 << 30);
    if (fault == 5) set(matrix.graph.row_map, matrix.numRows(), matrix.nnz() + 1);
  };
  for (int fault = 0; fault < 6; ++fault) {
    for (std::size_t operand = 0; operand < 3; ++operand) {
      const Operands host(in.m, in.a, in.b);
      const AnyOperands any(in);
      spoil(std::array{host.M, host.A, host.B}[operand], fault);
      spoil(std::array{any.M, any.A, any.B}[operand], fault);
      const std::string expected = complaint_of([&] { masked_spgemm(host.M, host.A, host.B); });
      EXPECT_NE(expected, "");
      EXPECT_EQ(complaint_of([&] { masked_spgemm(any.M, any.A, any.B, general_options()); }), expected);
      if (operand == 0) continue;
      EXPECT_EQ(complaint_of([&] { masked_spgemm_into(1, any.A, any.B, 0, any.M, general_options()); }), expected);
      EXPECT_EQ(unpack(any.M), in.m);
    }
  }
}

TEST(General, RefusesWhatNoProductCanTake) {
  const AnyOperands in(mixed_operands(4));
  const auto expect_refused = [](const std::function<void()>& call, const std::vector<std::string>& parts) {
    EXPECT_TRUE(throws<std::invalid_argument>(call, parts));
  };
  expect_refused([&] { masked_spgemm(in.M, in.B, in.A, general_options()); }, {"83x151", "69x83"});
  expect_refused([&] { masked_spgemm_into(1, in.A, in.B, 0, in.M, general_options(MaskMode::Complement)); },
                 {"Complement"});
  Options options = general_options();
  options.max_threads = -1;
  expect_refused([&] { masked_spgemm(in.M, in.A, in.B, options); }, {"max_threads"});
  options = general_options();
  options.path = static_cast<Path>(2);
  expect_refused([&] { masked_spgemm(in.M, in.A, in.B, options); }, {"Options::path is 2"});

  Reals twice = in.m;
  twice.rows[5].push_back(twice.rows[5].front());
  const auto C = pack_as<AnyCrs<>>(twice);
  expect_refused([&] { masked_spgemm_into(1, in.A, in.B, 0, C, general_options()); }, {"operand C", "row 5", "twice"});
  EXPECT_EQ(unpack(C), twice);
  const AnyCrs<> no_values("A", in.A.numCols(), {}, in.A.graph);
  expect_refused([&] { masked_spgemm(in.M, no_values, in.B, general_options()); }, {"operand A", "0 values"});
}

TEST(General, AHandleNoticesAnotherPattern) {
  const AnyOperands in(mixed_operands(5));
  Reals moved = in.b;
  std::swap(moved.rows[1], moved.rows[2]);
  const auto B = pack_as<AnyCrs<>>(moved);
  Handle handle(general_options());
  AnyCrs<> C;
  masked_spgemm_symbolic(AnySpace(), handle, in.M, in.A, in.B, C);
  EXPECT_EQ(unpack(C), with_values(reference(in.m, in.a, in.b), [](double /*sum*/) { return 0.0; }));
  EXPECT_TRUE(throws<std::invalid_argument>([&] { masked_spgemm_numeric(AnySpace(), handle, in.M, in.A, B, C); },
                                            {"operand B", "pattern"}));
  masked_spgemm_into(handle, 1, in.A, in.B, 0, C);
  EXPECT_TRUE(
      throws<std::invalid_argument>([&] { masked_spgemm_into(handle, 1, in.A, B, 0, C); }, {"operand B", "pattern"}));
  EXPECT_EQ(unpack(C), reference(in.m, in.a, in.b));
}

TEST(General, AZeroAlphaHidesANanAndAnInfiniteOneSparesWhatNoProductReaches) {
  const double infinity = std::numeric_limits<double>::infinity();
  const Reals c{2, {{{0, 5}, {1, 7}}}};
  const auto updated_by = [&](double alpha, double a) {
    const AnyOperands in({c, Reals{1, {{{0, a}}}}, Reals{2, {{{0, 2}}}}});
    masked_spgemm_into(alpha, in.A, in.B, 2, in.M, general_options());
    return unpack(in.M);
  };
  EXPECT_EQ(updated_by(0, std::nan("")), (Reals{2, {{{0, 10}, {1, 14}}}}));
  EXPECT_EQ(updated_by(infinity, 1), (Reals{2, {{{0, infinity}, {1, 14}}}}));
}

// These two call the general path itself, which spares the build the tuned path for their types.
TEST(General, AddsRepeatsInTheSemiringsTypeAndKeepsEachOperandOnItsSide) {
  const Sparse<std::int8_t> a{2, {{{1, 100}, {0, 3}, {1, 100}}}};
  const auto M = pack_as<AnyCrs<double, std::int64_t, int>>(Reals{2, {{{0, 1}, {1, 1}}}});
  const auto B = pack_as<AnyCrs<>>(Reals{2, {{{0, 9}}, {{0, 9}, {1, 9}}}});
  const auto sums =
      readable(impl::isa::general::compute(AnySpace(), general_options(), M, pack_as<AnyCrs<std::int8_t>>(a), B,
                                           PlusFirst<double>{}, impl::isa::ColumnSums<AnyCrs<>, PlusFirst<double>>()));
  EXPECT_EQ(std::vector(sums.data(), sums.data() + sums.extent(0)), (std::vector<double>{203, 200}));
}

TEST(General, RefusesAResultThatPassesItsOffsetType) {
  const AnyOperands in({empty(300, 300), random_rows(300, 1, {1}, 1), random_rows(1, 300, {300}, 2)});
  const auto multiply = [&] {
    impl::isa::general::compute(AnySpace(), general_options(MaskMode::Complement), in.M, in.A, in.B,
                                PlusTimes<double>{},
                                impl::isa::NewMatrix<AnyCrs<double, int, std::uint16_t>, PlusTimes<double>>());
  };
  EXPECT_TRUE(throws<std::overflow_error>(multiply, {"90000", "65535"}));
}

TEST(General, StopsBeforeItWritesIntoC) {
  const AnyOperands in(mixed_operands(6));
  std::atomic<bool> stop{true};
  Options options = general_options();
  options.stop = &stop;
  EXPECT_THROW(masked_spgemm(in.M, in.A, in.B, options), Stopped);
  EXPECT_THROW(masked_spgemm_into(1, in.A, in.B, 0, in.M, options), Stopped);
  EXPECT_EQ(unpack(in.M), in.m);
  stop = false;
  EXPECT_EQ(unpack(masked_spgemm(in.M, in.A, in.B, options)), reference(in.m, in.a, in.b));
}

TEST(General, LabelsAllThatItDoesAndFreesAllThatItTakes) {
  const AnyOperands in(mixed_operands(8));
  const auto Bt = pack_as<AnyCrs<>>(transpose(in.b));
  const Listener listener;
  masked_spgemm(in.M, in.A, transposed(Bt), general_options(MaskMode::Complement));
  EXPECT_EQ(listener->live_bytes, 0);
  EXPECT_EQ(listener->kernels.count("mspgemm::general::symbolic::msa") +
                listener->kernels.count("mspgemm::general::symbolic::hash"),
            1U);
  for (const auto& labels : {listener->kernels, listener->allocations}) {
    for (const std::string& label : labels) EXPECT_EQ(label.rfind("mspgemm::", 0), 0U) << label;
  }
}

#ifdef KOKKOS_ENABLE_OPENMP
TEST(General, RefusesAThreadThatCannotLaunchKernels) {
  const Operands in = mixed_operands(9);
#pragma omp parallel num_threads(1)
  EXPECT_TRUE(throws<std::logic_error>([&] { masked_spgemm(in.M, in.A, in.B, general_options()); }, {"launches"}));
}
#endif

/// Host memory that can be touched only while Kokkos runs a kernel or a copy, as a device's can.
class KernelsOnly {
 public:
  KernelsOnly() {
    start = static_cast<char*>(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  }
  ~KernelsOnly() {
    listen(nullptr, nullptr, nullptr, nullptr);
    munmap(start, bytes);
  }
  KernelsOnly(const KernelsOnly&) = delete;
  KernelsOnly& operator=(const KernelsOnly&) = delete;

  Crs<double> hold(const Reals& sparse) {
    const Crs<double> given = pack(sparse);
    return {"held",
            given.numRows(),
            given.numCols(),
            given.nnz(),
            move_in(given.values),
            move_in(given.graph.row_map),
            move_in(given.graph.entries)};
  }

  static void lock() {
    close();
    listen([](const char*, std::uint32_t, std::uint64_t*) { open(); }, [](std::uint64_t) { close(); },
           [](auto... /*of_copy*/) { open(); }, close);
  }
  static void open() { mprotect(start, bytes, PROT_READ | PROT_WRITE); }

 private:
  static constexpr std::size_t bytes = 1 << 20;
  static inline char* start = nullptr;
  static void close() { mprotect(start, bytes, PROT_NONE); }

  static void listen(Kokkos::Tools::beginFunction begin, Kokkos::Tools::endFunction end,
                     Kokkos::Tools::beginDeepCopyFunction begin_copy, Kokkos::Tools::endDeepCopyFunction end_copy) {
    namespace tools = Kokkos::Tools::Experimental;
    for (const auto set : {tools::set_begin_parallel_for_callback, tools::set_begin_parallel_reduce_callback,
                           tools::set_begin_parallel_scan_callback})
      set(begin);
    for (const auto set : {tools::set_end_parallel_for_callback, tools::set_end_parallel_reduce_callback,
                           tools::set_end_parallel_scan_callback})
      set(end);
    tools::set_begin_deep_copy_callback(begin_copy);
    tools::set_end_deep_copy_callback(end_copy);
  }

  template <class View, class Item = typename View::non_const_value_type>
  Kokkos::View<Item*, Space> move_in(const View& view) {
    auto* const items = reinterpret_cast<Item*>(start + used_);
    used_ += 8 * view.extent(0);
    std::copy_n(view.data(), view.extent(0), items);
    return Kokkos::View<Item*, Space>(items, view.extent(0));
  }

  std::size_t used_ = 0;
};

TEST(General, TouchesNoOperandFromTheHost) {
  Operands in = mixed_operands(10);
  for (Reals* sparse : {&in.m, &in.a}) std::reverse(sparse->rows[5].begin(), sparse->rows[5].end());
  KernelsOnly memory;
  const Crs<double> M = memory.hold(in.m);
  const Crs<double> A = memory.hold(in.a);
  const Crs<double> B = memory.hold(in.b);
  const Crs<double> Bt = memory.hold(transpose(in.b));
  const Crs<double> faulty = memory.hold(Reals{1, {{{1, 1}}}});
  KernelsOnly::lock();
  for_each_general_option([&](const Options& options) {
    const Reals expected = reference(in.m, in.a, in.b, complements(options));
    EXPECT_EQ(unpack(masked_spgemm(M, A, transposed(Bt), options)), expected);
    EXPECT_EQ(masked_spgemm_reduce(M, A, B, PlusTimes<double>{}, options), sum_of(expected));
    EXPECT_EQ(masked_spgemm_reduce_columns(M, A, B, PlusTimes<double>{}, options).extent(0), 151U);
    Handle handle(options);
    Crs<double> C;
    masked_spgemm_symbolic(Space(), handle, M, A, B, C);
    masked_spgemm_numeric(Space(), handle, M, A, B, C);
    EXPECT_EQ(unpack(C), expected);
  });
  EXPECT_THROW(masked_spgemm(faulty, faulty, faulty, general_options()), std::invalid_argument);
  masked_spgemm_into(2, A, B, 3, M, general_options());
  KernelsOnly::open();
  EXPECT_EQ(unpack(M), reference_into(2, in.a, in.b, 3, in.m));
}

}  // namespace
}  // namespace mspgemm::test
