#pragma once

#include <mspgemm/destinations/destination.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA {

template <class Matrix>
inline constexpr std::size_t most_entries = std::numeric_limits<typename Matrix::size_type>::max();
template <class Matrix>
inline constexpr std::size_t entry_bytes = sizeof(typename Matrix::value_type) + sizeof(typename Matrix::ordinal_type);

/// The first `size` items of a View: in place while they are most of it, else in an allocation of their own.
template <class View>
[[gnu::noinline]] View shrink(const Executor& executor, const char* label, const View& view, std::size_t size) {
  if (2 * size >= view.extent(0)) return slice(view, 0, size);
  View exact = allocate_view<View>(label, size);
  const auto copy = [&](std::size_t begin, std::size_t end) { std::copy_n(&view(begin), end - begin, &exact(begin)); };
  executor.for_ranges("mspgemm::product::shrink", size, 4 * light_grain, copy);
  return exact;
}

/// A sink that finds each row's size. With `columns`, it also stores the row from `starts[i]` on.
template <class Ordinal, class Value>
struct RowWriter {
  std::uint64_t* sizes;
  const std::uint64_t* starts = nullptr;
  Ordinal* columns = nullptr;
  Value* values = nullptr;

  template <class Lanes, class Row>
  KOKKOS_INLINE_FUNCTION void take(const Lanes& lanes, const Row& row) const {
    const std::size_t before = row.begins ? 0 : sizes[row.index];
    lanes.each(columns != nullptr ? row.size : 0, [&](std::size_t e) {
      columns[starts[row.index] + before + e] = row.columns[e];
      values[starts[row.index] + before + e] = row.values[e];
    });
    lanes.once([&] { sizes[row.index] = before + row.size; });
  }
};

/// Moves each row from its place in the staged arrays to that in C.
template <class Space, class Ordinal, class Value>
void close_up(const general::Kernels<Space>& kernels, std::size_t rows, const RowWriter<Ordinal, Value>& staged,
              const RowWriter<Ordinal, Value>& c) {
  const auto move = KOKKOS_LAMBDA(std::size_t i) {
    for (std::size_t from = staged.starts[i], to = c.starts[i], end = c.starts[i + 1]; to < end; ++from, ++to) {
      c.columns[to] = staged.columns[from];
      c.values[to] = staged.values[from];
    }
  };
  kernels.each("mspgemm::general::close_up", rows, move);
}

/// A new matrix on the tuned path. `fill(offsets, row_map, capacity, columns, values)` runs the product, and `count`
/// does the same without a capacity and arrays. That comes first unless there is a guess of the `room` that C needs.
template <class Matrix, class Product, class Fill, class Count>
Matrix write_matrix(Product& product, std::optional<std::size_t> room, const Fill& fill, const Count& count) {
  using I = typename Product::I;
  using Offset = typename I::Offset;
  CallResources& call = product.call;
  MatrixParts<Matrix> c;
  c.allocate_rows(product.rows);
  constexpr bool is_narrower = sizeof(typename Matrix::size_type) != sizeof(Offset);
  const Array<Offset> wide_row_map("mspgemm::product::row_map", is_narrower ? product.rows + 1 : 0);
  Offset* const row_map = is_narrower ? wide_row_map.data() : reinterpret_cast<Offset*>(c.row_map.data());
  row_map[0] = 0;

  TaskOffsets offsets(product.plan.tasks.size());
  const auto write = [&](std::size_t capacity) {
    const ProfilingRegion region("mspgemm::numeric_phase");
    c.entries = {};
    c.values = {};
    c.allocate_entries(capacity);
    c.allocate_values(capacity);
    call.c_arrays = {range_of(c.entries), range_of(c.values)};
    fill(offsets, row_map, capacity, reinterpret_cast<typename I::Ordinal*>(c.entries.data()), c.values.data());
  };
  if (room) {
    write(*room);
  } else {
    const ProfilingRegion region("mspgemm::symbolic_phase");
    count(offsets, row_map);
  }
  // A first phase that outgrew its room has at least counted the entries.
  const std::size_t size = offsets.total();
  if (!room || size > *room) {
    check_result_size(size, true, most_entries<Matrix>, entry_bytes<Matrix>);
    write(size);
    call.report.phases = 2;
  }

  if constexpr (is_narrower) convert_indices(call.executor, row_map, product.rows + 1, c.row_map.data());
  c.entries = shrink(call.executor, "mspgemm::matrix::entries", c.entries, size);
  c.values = shrink(call.executor, "mspgemm::matrix::values", c.values, size);
  call.c_arrays = {range_of(c.row_map), range_of(c.entries), range_of(c.values)};
  return c.assemble(product.columns);
}

/// The same on the general path, with entries that are yet to be written. `row_map` has the rows' sizes from its second
/// item on, and gets their starts.
template <class Matrix, class Space>
MatrixParts<Matrix> allocate_matrix(const general::Kernels<Space>& kernels, std::uint64_t* row_map, std::size_t rows) {
  const std::size_t size = kernels.accumulate_sizes(row_map, rows);
  check_result_size(size, true, most_entries<Matrix>, is_on_host<Matrix> ? entry_bytes<Matrix> : 0);
  MatrixParts<Matrix> c;
  c.allocate_rows(rows);
  c.allocate_entries(size);
  c.allocate_values(size);
  convert_indices(kernels, row_map, rows + 1, c.row_map.data());
  return c;
}

/// C itself, in one phase or in two.
template <class A, class Semiring>
struct NewMatrix {
  static constexpr RowUse use = RowUse::Store;
  using Value = typename Semiring::value_type;
  using Matrix = MatrixLike<Stored<A>, Value>;

  template <class Product>
  Matrix operator()(Product& product) const {
    using I = typename Product::I;
    const CallResources& call = product.call;
    const auto fill = [&](auto&&... arrays) {
      product.run_tasks(csr_writer<I>("mspgemm::product::numeric", arrays...));
    };
    const auto count = [&](auto&&... arrays) {
      product.run_symbolic(csr_writer<I, PatternSemiring::value_type>("mspgemm::product::symbolic", arrays...));
    };
    return write_matrix<Matrix>(
        product,
        room_for_one_phase<I>(call.executor, product.plan, product.operands, call.options.phases, most_entries<Matrix>),
        fill, count);
  }

  /// Count, scan, fill. A plain mask bounds each row, so one phase can keep the rows as it counts them.
  template <class Space, class I, class... Types>
  Matrix operator()(general::Product<Space, I, Types...>& product) const {
    using Ordinal = typename I::Ordinal;
    const auto& kernels = product.kernels;
    const Pattern<I>& mask = product.operands.mask;
    const bool is_staged = !product.operands.complement && product.operands.options.phases != Phases::Two;
    const auto row_map = allocate<std::uint64_t>(kernels, "mspgemm::general::row_map", product.rows + 1);
    const auto columns = allocate<Ordinal>(kernels, "mspgemm::general::staged_columns", is_staged ? mask.size : 0);
    const auto values = allocate<Value>(kernels, "mspgemm::general::staged_values", is_staged ? mask.size : 0);
    const RowWriter<Ordinal, Value> staged{row_map.data() + 1, mask.row_map, columns.data(), values.data()};
    is_staged ? product.run(staged)
              : product.run_symbolic(RowWriter<Ordinal, PatternSemiring::value_type>{staged.sizes});

    const auto c = allocate_matrix<Matrix>(kernels, row_map.data(), product.rows);
    const auto sizes = allocate<std::uint64_t>(kernels, "mspgemm::general::sizes", is_staged ? 0 : product.rows);
    const RowWriter<Ordinal, Value> filled{sizes.data(), row_map.data(), reinterpret_cast<Ordinal*>(c.entries.data()),
                                           c.values.data()};
    is_staged ? close_up(kernels, product.rows, staged, filled) : product.run(filled);
    product.report.phases = is_staged ? 1 : 2;
    return c.assemble(product.columns);
  }
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA
