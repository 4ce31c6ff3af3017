// One semiring for each trait that changes the planner's choices or an accumulator's code.

#include "kernels/differential/product_case.hpp"
#include "support/blocks.hpp"

namespace mspgemm::test {
namespace {

template <class T>
struct OrdinaryIn {
  PlusTimes<T> semiring;
  static T make(double x) {
    if constexpr (std::is_arithmetic_v<T>) {
      return static_cast<T>(x);
    } else {
      return {x, 1 - x};
    }
  }
  static T add(const T& x, const T& y) { return x + y; }
  static T multiply(const T& a, const T& b) { return a * b; }
};

struct ShortestPaths {
  MinPlus<double> semiring;
  static double make(double x) { return x; }
  static double add(double x, double y) { return std::min(x, y); }
  static double multiply(double a, double b) { return a + b; }
};

struct ReadsOnlyA {
  PlusFirst<double> semiring;
  static double make(double x) { return x; }
  static double add(double x, double y) { return x + y; }
  static double multiply(double a, double /*b*/) { return a; }
};

struct Reachability {
  OrAnd<> semiring;
  static bool make(double x) { return x > 0; }
  static bool add(bool x, bool y) { return x || y; }
  static bool multiply(bool a, bool b) { return a && b; }
};

template <int Limit>
struct CountsUpTo {
  SaturatingPair<int> semiring{Limit};
  static double make(double x) { return x; }
  static int add(int x, int y) { return std::min(x + y, Limit); }
  static int multiply(double /*a*/, double /*b*/) { return 1; }
};

/// It is not speculative, and does not commute.
struct BlockProducts {
  static inline std::atomic<std::int64_t> multiplications{0};
  BlockRing semiring{&multiplications};
  static Block make(double x) { return make_block(x); }
  static Block add(const Block& x, const Block& y) { return plus(x, y); }
  static Block multiply(const Block& a, const Block& b) { return times(a, b); }
};

}  // namespace

std::vector<CaseRunner> cases_of_other_semirings() {
  return {ProductCase<ShortestPaths>::run,     ProductCase<ReadsOnlyA>::run,
          ProductCase<Reachability>::run,      ProductCase<CountsUpTo<3>>::run,
          ProductCase<CountsUpTo<1000>>::run,  ProductCase<BlockProducts>::run,
          ProductCase<OrdinaryIn<float>>::run, ProductCase<OrdinaryIn<Kokkos::complex<double>>>::run};
}

}  // namespace mspgemm::test
