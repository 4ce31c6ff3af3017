// The bindings. mspgemm/_core.pyi has their signatures, and the Python files prepare their arguments.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <complex>
#include <mspgemm/machine.hpp>
#include <mspgemm/report.hpp>

#include "calls.hpp"
#include "objects.hpp"

namespace mspgemm::python {
namespace {

namespace nb = nanobind;

using Given = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using GivenOperand = std::tuple<std::int64_t, std::int64_t, Given, Given, std::optional<Given>, int, int>;
using GivenDense = nb::ndarray<nb::ro, nb::ndim<2>, nb::device::cpu>;
using GivenFactor = std::variant<GivenOperand, GivenDense>;
using GivenPairs = std::tuple<Given, Given>;
using GivenRules = std::tuple<int, bool, std::optional<Given>, double>;
using GivenSelection = std::tuple<std::optional<std::int64_t>, Given, bool, bool, Given, Given>;

/// In the order of `Type`.
constexpr std::array dtypes = {nb::dtype<bool>(),  nb::dtype<std::int32_t>(), nb::dtype<std::int64_t>(),
                               nb::dtype<float>(), nb::dtype<double>(),       nb::dtype<std::complex<double>>()};

/// One call's threads, the flag that ends it, and the share that is done.
struct Control {
  explicit Control(int most_threads) : threads(most_threads) {}

  graph::Options options(MaskMode mask = MaskMode::Keep) const {
    graph::Options made;
    made.mask = mask;
    made.max_threads = threads;
    made.stop = &stop;
    made.progress = [this](double share) { done = share; };
    return made;
  }

  int threads;
  std::atomic<bool> stop{false};
  mutable std::atomic<double> done{0};
};

struct HeldHandle {
  explicit HeldHandle(std::size_t expected_calls) : handle(make_handle(expected_calls)) {}
  std::shared_ptr<Handle> handle;
};
using GivenSetUp = std::tuple<std::optional<GivenOperand>, bool, std::optional<HeldHandle>, bool>;

template <class Any>
Array array_of(const Any& given) {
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

Factor factor_of(const GivenFactor& given) {
  const auto* const dense = std::get_if<GivenDense>(&given);
  if (dense == nullptr) return operand_of(std::get<GivenOperand>(given));
  // The stride along a single item may be anything.
  const auto stride = [&](std::size_t d) { return dense->shape(d) > 1 ? dense->stride(d) : 1; };
  if (stride(0) < 0 || stride(1) < 0) throw std::invalid_argument("a dense array has a negative stride");
  return Dense{array_of(*dense), dense->shape(0), dense->shape(1), static_cast<std::size_t>(stride(0)),
               static_cast<std::size_t>(stride(1))};
}

ListedPairs pairs_of(const GivenPairs& given) { return {array_of(std::get<0>(given)), array_of(std::get<1>(given))}; }

template <class Call>
auto unlocked(const Call& call) {
  start_kokkos();
  const nb::gil_scoped_release release;
  return call();
}

nb::list list_of(const Result& result) {
  nb::list list;
  for (const Array& array : result) {
    const auto release = [](void* held) noexcept { delete static_cast<Array*>(held); };
    const nb::capsule owner(new Array(array), release);
    // NumPy takes a null pointer as a request for memory.
    static std::max_align_t nothing;
    list.append(nb::ndarray<nb::numpy>(array.size != 0 ? array.data : &nothing, {array.size}, owner, {},
                                       dtypes.at(static_cast<std::size_t>(array.type))));
  }
  return list;
}

template <class Call>
nb::list arrays_from(const Call& call) {
  return list_of(unlocked(call));
}

nb::list multiply(const Control& control, Goal goal, std::string_view semiring, const Given& scales,
                  const GivenOperand& mask, const GivenOperand& a, const GivenOperand& b, bool is_b_transposed,
                  bool complement, const std::optional<GivenSelection>& selection, const GivenSetUp& set_up) {
  const graph::Options options = control.options(complement ? MaskMode::Complement : MaskMode::Keep);
  Product product{goal, operand_of(mask), operand_of(a), operand_of(b), is_b_transposed, array_of(scales), options};
  if (selection) {
    const auto& [count, threshold, smallest, is_unsigned, row_sizes, column_sizes] = *selection;
    product.selection = {count,           array_of(threshold), smallest,
                         is_unsigned,     array_of(row_sizes), array_of(column_sizes),
                         options.progress};
  }
  const auto& [r, is_r_transposed, held, count_dropped] = set_up;
  if (r) product.r = operand_of(*r);
  product.is_r_transposed = is_r_transposed;
  product.handle = held ? held->handle.get() : nullptr;
  Report report;
  product.options.count_dropped = count_dropped;
  product.options.report = count_dropped ? &report : nullptr;
  const Multiply found =
      ask_products(product.a.row_map.type, [&](auto products) { return products.find(semiring, product.scales.type); });
  if (found == nullptr) throw nb::type_error("the semiring is not compiled for this type");
  return arrays_from([&] {
    Result result = found(product);
    if (!product.options.count_dropped) return result;
    const auto count = std::make_shared<std::uint64_t>(report.dropped);
    return Result{{count.get(), 1, Type::Int64, count}};
  });
}

nb::list multiply_dense(const Control& control, const Given& scales,
                        const std::variant<GivenOperand, GivenPairs>& places, const GivenFactor& x,
                        const GivenFactor& y, bool complement) {
  using Places = decltype(DenseProduct::places);
  const auto* const mask = std::get_if<GivenOperand>(&places);
  const DenseProduct product{mask != nullptr ? Places(operand_of(*mask)) : pairs_of(std::get<GivenPairs>(places)),
                             factor_of(x), factor_of(y), array_of(scales),
                             control.options(complement ? MaskMode::Complement : MaskMode::Keep)};
  return arrays_from([&] {
    const Type index = std::visit([](const auto& own) { return index_type_of(own); }, product.places);
    const auto result = ask_products(index, [&](auto products) { return products.dense(product); });
    if (!result) throw std::invalid_argument("dense operands are not compiled for this type");
    return *result;
  });
}

void bind_pairs(nb::module_& module) {
  module.def("check_pairs", [](const GivenPairs& pairs, std::int64_t rows, std::int64_t columns, const char* matrix) {
    check_pairs(pairs_of(pairs), rows, columns, matrix);
  });
  module.def(
      "list_terms",
      [](const GivenOperand& a, const std::optional<GivenOperand>& b, bool is_b_transposed, const GivenPairs& pairs) {
        const auto right = b ? std::optional(operand_of(*b)) : std::nullopt;
        return list_of(list_terms(operand_of(a), right, is_b_transposed, pairs_of(pairs)));
      },
      nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
  module.def("group_pairs", [](const Control& control, const GivenPairs& pairs, std::int64_t rows, std::int64_t columns,
                               bool is_narrow) {
    return arrays_from(
        [&, given = pairs_of(pairs)] { return group_pairs(given, rows, columns, is_narrow, control.options()); });
  });
  module.def("score_few_pairs",
             [](const GivenOperand& adjacency, bool is_symmetric, const GivenPairs& pairs, int measure) {
               return list_of(score_few_pairs(operand_of(adjacency), is_symmetric, pairs_of(pairs), measure));
             });
  module.def("score_pairs",
             [](const Control& control, const GivenOperand& adjacency, const GivenPairs& pairs, int measure) {
               return arrays_from([&, given = operand_of(adjacency), listed = pairs_of(pairs)] {
                 return score_pairs(given, listed, measure, control.options());
               });
             });
}

void bind_graphs(nb::module_& module) {
  module.def("edge_support", [](const Control& control, const GivenOperand& adjacency) {
    return arrays_from([&, given = operand_of(adjacency)] { return edge_support(given, control.options()); });
  });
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
  module.def("weighted_graph", [](const Control& control, const GivenOperand& adjacency) {
    return arrays_from([&, given = operand_of(adjacency)] { return weighted_graph(given, control.options()); });
  });
  module.def("graph_of_edges", [](const Control& control, const Given& ends, const Given& weights, std::size_t vertices,
                                  bool is_directed) {
    return arrays_from([&, listed = array_of(ends), lengths = array_of(weights)] {
      return graph_of_edges(listed, lengths, vertices, is_directed, control.options());
    });
  });
}

void bind_centrality(nb::module_& module) {
  module.def("betweenness", [](const Control& control, const GivenOperand& adjacency, bool is_directed,
                               const Given& sources, const GivenRules& wanted) {
    const auto& [credit, normalize, targets, tolerance] = wanted;
    const PathRules rules{credit, normalize, targets ? std::optional(array_of(*targets)) : std::nullopt, tolerance};
    return arrays_from([&, given = operand_of(adjacency), starts = array_of(sources)] {
      return betweenness(given, is_directed, starts, rules, control.options());
    });
  });
  module.def("closeness", [](const Control& control, const GivenOperand& adjacency, bool is_directed, bool scales) {
    return arrays_from(
        [&, given = operand_of(adjacency)] { return closeness(given, is_directed, scales, control.options()); });
  });
  module.def("harmonic",
             [](const Control& control, const GivenOperand& adjacency, bool is_directed, const Given& sources) {
               return arrays_from([&, given = operand_of(adjacency), starts = array_of(sources)] {
                 return harmonic(given, is_directed, starts, control.options());
               });
             });
}

/// A message may hold a path that is not UTF-8.
nb::object text_of(std::string_view bytes) {
  return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
}

nb::list texts_of(const std::vector<std::string>& all) {
  nb::list texts;
  for (const std::string& bytes : all) texts.append(text_of(bytes));
  return texts;
}

nb::tuple read_file(const Control& control, const nb::bytes& path, const io::ReadOptions& reading, bool is_directed,
                    const nb::callable& unpack) {
  const auto unpacker = [&](const char* kind, std::string_view packed, const Choose& choose, const Keep& keep) {
    const nb::gil_scoped_acquire acquire;
    const auto ask = [&](const std::vector<std::string>& paths) { return choose(paths); };
    const auto take = [&](const nb::bytes& bytes, std::size_t consumed) {
      keep({bytes.c_str(), bytes.size()}, consumed);
    };
    return nb::cast<std::string>(
        unpack(kind, nb::bytes(packed.data(), packed.size()), nb::cpp_function(ask), nb::cpp_function(take)));
  };
  const GraphRead read = unlocked([&, name = std::string(path.c_str(), path.size())] {
    return read_graph(name, reading, is_directed, unpacker, control.options());
  });
  return nb::make_tuple(list_of(read.arrays), texts_of(read.names), texts_of(read.notes), texts_of(read.warnings));
}

/// Writes the number of each item, of one contiguous array of objects after another, and returns the distinct ones.
nb::list number_objects(const nb::list& columns,
                        const nb::ndarray<std::int64_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>& numbers) {
  ObjectNumbering numbering;
  std::size_t done = 0;
  for (const nb::handle column : columns) {
    Py_buffer view;
    if (PyObject_GetBuffer(column.ptr(), &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) != 0) throw nb::python_error();
    const std::unique_ptr<Py_buffer, void (*)(Py_buffer*)> release(&view, PyBuffer_Release);
    const std::size_t size = view.len / view.itemsize;
    if (std::string_view(view.format) != "O" || done + size > numbers.size())
      throw std::invalid_argument("the columns must hold objects, and there must be room for their numbers");
    numbering.number(static_cast<PyObject* const*>(view.buf), size, numbers.data() + done);
    done += size;
  }
  return numbering.distinct;
}

void bind_reading(nb::module_& module) {
  using io::ReadOptions;
  const nb::exception<io::InputError> input_error(module, "InputError", PyExc_ValueError);
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init<>())
      .def("set_format", [](ReadOptions& own, int number) { own.format = static_cast<io::Format>(number); })
      .def_rw("max_dimension", &ReadOptions::max_dimension)
      .def_rw("max_line_bytes", &ReadOptions::max_line_bytes)
      .def_rw("max_expanded_bytes", &ReadOptions::max_expanded_bytes)
      .def_rw("member", &ReadOptions::member)
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("skip_rows", &ReadOptions::skip_rows)
      .def_rw("names", &ReadOptions::names)
      .def_rw("skip_missing", &ReadOptions::skip_missing)
      .def_rw("weighted", &ReadOptions::weighted)
      .def_rw("weight_column", &ReadOptions::weight_column);
  module.def("number_objects", number_objects);
  module.def("read_graph", read_file);
}

void bind(nb::module_& module) {
  // A daemon thread may hold a Control to the end.
  nb::set_leak_warnings(false);
  nb::class_<Control>(module, "Control")
      .def(nb::init<int>())
      .def("stop", [](Control& own) { own.stop = true; })
      .def("done", [](const Control& own) { return own.done.load(); });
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
  module.def("multiply_dense", multiply_dense);
  bind_pairs(module);
  bind_graphs(module);
  bind_centrality(module);
  bind_reading(module);
}

}  // namespace
}  // namespace mspgemm::python

// NOLINTNEXTLINE(performance-unnecessary-value-param): nanobind's signature
NB_MODULE(_core, module) { mspgemm::python::bind(module); }
