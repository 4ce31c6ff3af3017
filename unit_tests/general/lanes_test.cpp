// A host runs vector lanes one after another. Here they are threads, so that the thread sanitizer sees any race.

#include <numeric>

#include "general/general.hpp"

namespace mspgemm::test {
namespace {

namespace general = impl::isa::general;

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

struct ThreadLanes {
  template <class Step>
  KOKKOS_FUNCTION static void each(std::size_t size, const Step& step) {
#if defined(KOKKOS_ENABLE_OPENMP) && !defined(__CUDA_ARCH__)
#pragma omp parallel for schedule(static, 1)
#endif
    for (std::size_t n = 0; n < size; ++n) step(n);
  }

  template <class Step>
  KOKKOS_FUNCTION static void once(const Step& step) {
    step();
  }

  template <class Step>
  static std::size_t scan(std::size_t size, std::size_t* /*shared*/, const Step& step) {
    std::vector<std::size_t> places(size + 1);
    each(size, [&](std::size_t n) { places[n + 1] = step(n, 0, false) ? 1 : 0; });
    std::partial_sum(places.begin(), places.end(), places.begin());
    each(size, [&](std::size_t n) { step(n, places[n], true); });
    return places.back();
  }

  KOKKOS_FUNCTION static std::size_t draw(std::size_t* count) {
    return Kokkos::atomic_fetch_add(count, std::size_t{1});
  }

  KOKKOS_FUNCTION static int compare_exchange(int* place, int expected, int wanted) {
    return Kokkos::atomic_compare_exchange(place, expected, wanted);
  }
};

MSPGEMM_IMPL_END_ANY_CALLEE

using Reading = impl::isa::Operands<impl::Index32Offset64, PlusTimes<double>, double, double>;

template <class PaperScheme>
void expect_rows_on_threads(bool complement) {
  const Operands in(random_rows(12, 151, {3, 40, 151}, 1), random_rows(12, 83, {1, 9, 17}, 2),
                    random_rows(83, 151, {0, 5, 64, 130}, 3));
  const std::size_t columns = in.b.columns;
  const std::vector<std::uint64_t> most_products(in.a.rows.size(), in.b.size());
  const impl::Patterns<impl::Index32Offset64> patterns{
      impl::pattern_of(in.M), impl::pattern_of(in.A), impl::pattern_of(in.B), {}};
  Options options;
  options.hash_load_factor = 1;  // Many keys then hash alike.
  const Reading operands{{patterns,
                          nullptr,
                          options,
                          {columns, columns, columns, columns},
                          complement,
                          false,
                          patterns.b.row_map,
                          most_products.data()},
                         {},
                         in.A.values.data(),
                         in.B.values.data()};
  using Scheme = general::OnLanes<PaperScheme, ThreadLanes>;
  const impl::Buffer memory("scratch",
                            impl::scratch_bytes([&](impl::ScratchLayout& layout) { Scheme(operands, layout); }));
  impl::ScratchLayout layout(memory.data());
  Scheme scheme(operands, layout);

  const Crs<double> C = pack(in.m);
  const impl::isa::RowUpdater<int, double, impl::isa::Scaled<double>> into_c{
      {2, 3}, C.values.data(), patterns.mask.entries, nullptr};
  const Reals expected = reference(in.m, in.a, in.b, complement);
  std::vector<int> js(columns);
  std::vector<double> values(columns);
  for (std::size_t i = 0; i < in.a.rows.size(); ++i) {
    const impl::Span mask = patterns.mask.row(i);
    const Reading::Row row{i, patterns.mask.entries + mask.begin, mask.size(), patterns.a.row(i), false, {0, columns}};
    const Reading::Output out{js.data(), values.data()};
    const std::size_t size = scheme.multiply(row, out, ThreadLanes(), true);
    Reals::Row got;
    for (std::size_t e = 0; e < size; ++e) got.emplace_back(js[e], values[e]);
    EXPECT_EQ(got, expected.rows[i]) << "row " << i;
    if (!complement)
      into_c.take(ThreadLanes(), impl::FinishedRow<int, double>{i, true, size, out.columns, out.values, mask});
  }
  EXPECT_EQ(unpack(C), complement ? in.m : reference_into(2, in.a, in.b, 3, in.m));
}

TEST(Lanes, MayRunAtOnce) {
  for (const bool complement : {false, true}) {
    expect_rows_on_threads<impl::isa::paper::Msa<Reading>>(complement);
    expect_rows_on_threads<impl::isa::paper::Hash<Reading>>(complement);
  }
}

}  // namespace
}  // namespace mspgemm::test
