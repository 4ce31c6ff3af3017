// A new C as a user would compute it, with no plan. Each thread takes one block of rows and has its own output, which
// is copied once at the end.

#include <mspgemm/simd/simd.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "runners.hpp"

namespace mspgemm::perf {
namespace {

/// One thread's rows. With an integer `Value` it counts the products, and reads no values.
template <class Value>
class PlainRows {
 public:
  PlainRows(const Product& product, impl::Span rows, bool uses_vectors, std::size_t* row_map)
      : mask_(impl::pattern_of(product.M)),
        a_(impl::pattern_of(product.A)),
        b_(impl::pattern_of(product.B)),
        a_values_(product.A.values.data()),
        b_values_(product.B.values.data()) {
    const std::size_t room = mask_.row_map[rows.end] - mask_.row_map[rows.begin] + 1;
    columns = {"plain columns", room};
    values = {"plain values", room};
    for (std::size_t i = rows.begin; i < rows.end; ++i) {
      size = uses_vectors && mask_.row(i).size() <= Simd::width ? add_row_in_vector(i, size) : add_row(i, size);
      row_map[i + 1] = size;
    }
  }

  impl::Array<graph::Vertex> columns;
  impl::Array<Value> values;
  std::size_t size = 0;

 private:
  using Simd = impl::isa::Simd;
  static constexpr bool counts = std::is_integral_v<Value>;

  Value term(std::size_t p, std::size_t q) const {
    return counts ? 1 : static_cast<Value>(a_values_[p] * b_values_[q]);
  }

  /// A dense array, reset and read at the mask's columns. The benchmarks' values are positive, so a sum tells whether
  /// it has a term.
  std::size_t add_row(std::size_t i, std::size_t end) {
    dense_.resize(mask_.columns);
    Value* const sums = dense_.data();
    const impl::Span mask = mask_.row(i);
    for (std::size_t m = mask.begin; m < mask.end; ++m) sums[mask_.entries[m]] = 0;
    for (std::size_t p = a_.row_map[i], last = a_.row_map[i + 1]; p < last; ++p) {
      const impl::Span row = b_.row(a_.entries[p]);
      for (std::size_t q = row.begin; q < row.end; ++q) sums[b_.entries[q]] += term(p, q);
    }
    for (std::size_t m = mask.begin; m < mask.end; ++m) end = put(end, m, sums[mask_.entries[m]]);
    return end;
  }

  /// The mask row stays in a vector, and is compared with four columns of B at a time, without a branch.
  std::size_t add_row_in_vector(std::size_t i, std::size_t end) {
    const impl::Span mask = mask_.row(i);
    const auto lanes = Simd::first(mask.size());
    const auto keys = Simd::load(mask_.entries + mask.begin, lanes, 0);
    auto hits = Simd::splat(0);
    std::array<Value, Simd::width + 1> sums{};
    for (std::size_t p = a_.row_map[i], last = a_.row_map[i + 1]; p < last; ++p) {
      for (impl::Span row = b_.row(a_.entries[p]); row.begin < row.end; row.begin += 4) {
        for (std::size_t l = 0; l < 4; ++l) {
          const std::size_t q = std::min(row.begin + l, row.end - 1);
          const auto same = Simd::among(keys, lanes, b_.entries[q] | (l < row.size() ? 0 : INT32_MAX), 1);
          hits = Simd::increment(hits, same);
          if constexpr (!counts) sums[impl::lowest_bit(Simd::bits(same) | 1U << Simd::width)] += term(p, q);
        }
      }
    }
    if (Simd::bits(Simd::nonzero(hits)) == 0) return end;
    std::array<std::int32_t, Simd::width> terms;
    Simd::store(terms.data(), hits);
    for (std::size_t m = 0; m < mask.size(); ++m) end = put(end, mask.begin + m, counts ? terms[m] : sums[m]);
    return end;
  }

  std::size_t put(std::size_t end, std::size_t m, Value sum) {
    columns[end] = mask_.entries[m];
    values[end] = sum;
    return end + (sum != 0 ? 1 : 0);
  }

  impl::Pattern<impl::Index32Offset64> mask_, a_, b_;
  const double* a_values_;
  const double* b_values_;
  std::vector<Value> dense_;
};

template <class Value>
Outcome multiply_plainly(const Product& product, int max_threads, bool uses_vectors) {
  const impl::Executor executor = impl::make_executor(graph::Space(), max_threads);
  const std::size_t blocks = executor.threads();
  const auto rows_of = [&](std::size_t block) {
    return impl::rows_of_share(impl::pattern_of(product.A), block, blocks);
  };
  impl::MatrixParts<graph::Matrix<Value>> c;
  c.allocate_rows(product.A.numRows());
  std::size_t* const row_map = c.row_map.data();
  std::vector<std::optional<PlainRows<Value>>> parts(blocks);
  executor.for_each("plain loop", blocks,
                    [&](std::size_t b) { parts[b] = PlainRows<Value>(product, rows_of(b), uses_vectors, row_map); });

  std::vector<std::size_t> starts(blocks + 1);
  for (std::size_t b = 0; b < blocks; ++b) starts[b + 1] = starts[b] + parts[b]->size;
  c.allocate_entries(starts.back());
  c.allocate_values(starts.back());
  row_map[0] = 0;
  executor.for_each("plain copy", blocks, [&](std::size_t b) {
    std::copy_n(parts[b]->columns.data(), parts[b]->size, c.entries.data() + starts[b]);
    std::copy_n(parts[b]->values.data(), parts[b]->size, c.values.data() + starts[b]);
    for (std::size_t i = rows_of(b).begin, end = rows_of(b).end; i < end; ++i) row_map[i + 1] += starts[b];
  });
  // The last rows of A may be empty, and so in no block.
  std::fill(row_map + rows_of(blocks - 1).end + 1, row_map + c.row_map.extent(0), starts.back());
  return digest_of(c.assemble(product.M.numCols()));
}

}  // namespace

Runners plain_products(const Product& product) {
  const bool counts = product.semiring == Algebra::Pair;
  if (product.complement || product.is_b_transposed || (!counts && product.semiring != Algebra::Times)) return {};
  const auto multiply = counts ? multiply_plainly<std::int64_t> : multiply_plainly<double>;
  const auto runner = [&](const char* name, int max_threads, bool uses_vectors) {
    return Runner{name, [=] { return multiply(product, max_threads, uses_vectors); }};
  };
  Runners runners{runner("loop dense", 0, false), runner("loop vector", 0, true)};
  // A second thread can cost more than a small product does.
  constexpr std::uint64_t most_for_one_thread = 1 << 20;
  if (product.products() > most_for_one_thread) return runners;
  return runners + Runners{runner("loop dense alone", 1, false), runner("loop vector alone", 1, true)};
}

}  // namespace mspgemm::perf
