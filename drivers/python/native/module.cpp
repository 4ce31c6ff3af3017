// The bindings. mspgemm/_core.pyi has their signatures, and the Python files prepare their arguments.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>

#include <algorithm>
#include <complex>
#include <mspgemm/machine.hpp>
#include <mspgemm/report.hpp>

#include "calls.hpp"

namespace mspgemm::python {
namespace {

namespace nb = nanobind;

using Given = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using GivenOperand = std::tuple<std::int64_t, std::int64_t, Given, Given, std::optional<Given>, int, int>;
using GivenSelection = std::tuple<std::optional<std::int64_t>, Given, bool, bool, Given, Given>;

/// In the order of `Type`.
constexpr std::array dtypes = {nb::dtype<bool>(),  nb::dtype<std::int32_t>(), nb::dtype<std::int64_t>(),
                               nb::dtype<float>(), nb::dtype<double>(),       nb::dtype<std::complex<double>>()};

/// One call's threads, and the flag that ends it.
struct Control {
  explicit Control(int most_threads) : threads(most_threads) {}

  Options options(MaskMode mask = MaskMode::Keep) const {
    Options made;
    made.mask = mask;
    made.max_threads = threads;
    made.stop = &stop;
    return made;
  }

  int threads;
  std::atomic<bool> stop{false};
};

struct HeldHandle {
  explicit HeldHandle(std::size_t expected_calls) : handle(make_handle(expected_calls)) {}
  std::shared_ptr<Handle> handle;
};
using GivenSetUp = std::tuple<std::optional<GivenOperand>, bool, std::optional<HeldHandle>, bool>;

Array array_of(const Given& given) {
  const auto* const dtype = std::find(dtypes.begin(), dtypes.end(), given.dtype());
  if (dtype == dtypes.end()) throw nb::type_error("an array has a type that mspgemm lacks");
  return {const_cast<void*>(given.data()), given.size(), static_cast<Type>(dtype - dtypes.begin())};
}

Operand operand_of(const GivenOperand& given) {
  const auto& [rows, columns, row_map, entries, values, height, width] = given;
  if (rows < 0 || row_map.size() != static_cast<std::size_t>(rows) + 1)
    throw std::invalid_argument("a row map must have one item more than there are rows");
  return {rows, columns, array_of(row_map), array_of(entries), values ? array_of(*values) : Array(), height, width};
}

template <class Call>
auto unlocked(const Call& call) {
  start_kokkos();
  const nb::gil_scoped_release release;
  return call();
}

template <class Call>
nb::list arrays_from(const Call& call) {
  nb::list list;
  for (const Array& array : unlocked(call)) {
    const auto release = [](void* held) noexcept { delete static_cast<Array*>(held); };
    const nb::capsule owner(new Array(array), release);
    // NumPy takes a null pointer as a request for memory.
    static std::max_align_t nothing;
    list.append(nb::ndarray<nb::numpy>(array.size != 0 ? array.data : &nothing, {array.size}, owner, {},
                                       dtypes.at(static_cast<std::size_t>(array.type))));
  }
  return list;
}

nb::list multiply(const Control& control, Goal goal, std::string_view semiring, const Given& scales,
                  const GivenOperand& mask, const GivenOperand& a, const GivenOperand& b, bool is_b_transposed,
                  bool complement, const std::optional<GivenSelection>& selection, const GivenSetUp& set_up) {
  const Options options = control.options(complement ? MaskMode::Complement : MaskMode::Keep);
  Product product{goal, operand_of(mask), operand_of(a), operand_of(b), is_b_transposed, array_of(scales), options};
  if (selection) {
    const auto& [count, threshold, smallest, is_unsigned, row_sizes, column_sizes] = *selection;
    product.selection = {count,       array_of(threshold), smallest,
                         is_unsigned, array_of(row_sizes), array_of(column_sizes)};
  }
  const auto& [r, is_r_transposed, held, count_dropped] = set_up;
  if (r) product.r = operand_of(*r);
  product.is_r_transposed = is_r_transposed;
  product.handle = held ? held->handle.get() : nullptr;
  Report report;
  product.options.count_dropped = count_dropped;
  product.options.report = count_dropped ? &report : nullptr;
  Multiply found = find_common_product(semiring, product.scales.type);
  if (found == nullptr) found = find_rare_product(semiring, product.scales.type);
  if (found == nullptr) throw nb::type_error("the semiring is not compiled for this type");
  return arrays_from([&] {
    const Result result = found(product);
    if (!product.options.count_dropped) return result;
    const auto count = std::make_shared<std::uint64_t>(report.dropped);
    return Result{{count.get(), 1, Type::Int64, count}};
  });
}

void bind_graphs(nb::module_& module) {
  module.def("count_triangles", [](const Control& control, const GivenOperand& adjacency) {
    return unlocked([&, given = operand_of(adjacency)] { return count_triangles(given, control.options()); });
  });
  module.def("triangles_per_vertex", [](const Control& control, const GivenOperand& adjacency) {
    return arrays_from([&, given = operand_of(adjacency)] { return triangles_per_vertex(given, control.options()); });
  });
  module.def("ktruss", [](const Control& control, const GivenOperand& adjacency, int k) {
    return arrays_from([&, given = operand_of(adjacency)] { return ktruss(given, k, control.options()); });
  });
  module.def("truss_numbers", [](const Control& control, const GivenOperand& adjacency) {
    return arrays_from([&, given = operand_of(adjacency)] { return truss_numbers(given, control.options()); });
  });
  module.def("betweenness", [](const Control& control, const GivenOperand& adjacency, const Given& sources,
                               bool is_directed, bool normalize) {
    return arrays_from([&, given = operand_of(adjacency), starts = array_of(sources)] {
      return betweenness(given, starts, is_directed, normalize, control.options());
    });
  });
}

void bind(nb::module_& module) {
  // A daemon thread may hold a Control to the end.
  nb::set_leak_warnings(false);
  nb::class_<Control>(module, "Control").def(nb::init<int>()).def("stop", [](Control& own) { own.stop = true; });
  nb::enum_<Goal>(module, "Goal")
      .value("MATRIX", Goal::Matrix)
      .value("SUM", Goal::Sum)
      .value("ROW_SUMS", Goal::RowSums)
      .value("COLUMN_SUMS", Goal::ColumnSums)
      .value("INTO", Goal::Into)
      .value("BEST", Goal::Best)
      .value("WHOLE", Goal::Whole);
  nb::class_<HeldHandle>(module, "Handle").def(nb::init<std::size_t>());
  module.def("openmp_threads", openmp_threads);
  module.def("kokkos_threads", kokkos_threads);
  module.attr("most_threads") = most_threads();
  module.def("multiply", multiply, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg(), nb::arg().none(), nb::arg());
  module.def("is_canonical", [](const Control& control, const char* name, const GivenOperand& operand) {
    return unlocked([&, given = operand_of(operand)] { return is_canonical(name, given, control.options()); });
  });
  module.def("caches", [] {
    nb::list caches;
    for (const Cache& cache : machine().caches) caches.append(nb::make_tuple(cache.level, cache.bytes, cache.threads));
    return caches;
  });
  bind_graphs(module);
}

}  // namespace
}  // namespace mspgemm::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): nanobind's signature
NB_MODULE(_core, module) { mspgemm::python::bind(module); }
