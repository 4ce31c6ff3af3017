#pragma once

// Checking, hashing and transposing a pattern, in kernels. The host reads only sizes, and after a fault a copy.

#include <mspgemm/general/kernels.hpp>
#include <mspgemm/sparse/input_matrices.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

/// Has the host's checks name the fault that a kernel has found.
template <class Space, class I>
[[noreturn]] void reject(const Kernels<Space>& kernels, const char* name, Pattern<I> faulty) {
  const auto row_map = kernels.copy_to_host(faulty.row_map, faulty.rows + 1);
  const auto entries = kernels.copy_to_host(faulty.entries, faulty.size);
  faulty.row_map = row_map.data();
  faulty.entries = entries.data();
  check_result_pattern(make_executor(Kokkos::DefaultHostExecutionSpace(), 1), name, faulty);
  reject_operand(name, "it changed while it was being checked");
}

/// Throws for a bad pattern. Returns whether every row is sorted and free of repeats.
template <class Space, class I>
bool check_pattern(const Kernels<Space>& kernels, const char* name, const Pattern<I> pattern) {
  constexpr int unsorted = 1;
  constexpr int invalid = 2;
  const auto check = KOKKOS_LAMBDA(std::size_t i, int& worst) {
    // The last index checks the two ends of the row map.
    const Span row = i < pattern.rows ? pattern.row(i) : Span{};
    const bool has_bad_ends = i == pattern.rows && (pattern.row_map[0] != 0 || pattern.row_map[i] != pattern.size);
    int verdict = has_bad_ends || row.end < row.begin || row.end > pattern.size ? invalid : 0;
    for (std::size_t p = row.begin; verdict != invalid && p < row.end; ++p) {
      if (p != row.begin && pattern.entries[p] <= pattern.entries[p - 1]) verdict = unsorted;
      if (static_cast<std::size_t>(pattern.entries[p]) >= pattern.columns) verdict = invalid;
    }
    if (verdict > worst) worst = verdict;
  };
  int worst = 0;
  Kokkos::parallel_reduce("mspgemm::general::check", kernels.below(pattern.rows + 1), check, Kokkos::Max<int>(worst));
  if (worst == invalid) reject(kernels, name, pattern);
  return worst != unsorted;
}

/// The same for a matrix that is written in place, which must not have a column twice in a row.
template <class Space, class I>
void check_result_pattern(const Kernels<Space>& kernels, const char* name, const Pattern<I>& pattern) {
  if (!check_pattern(kernels, name, pattern) && sort_rows(kernels, pattern).size != pattern.size)
    reject(kernels, name, pattern);
}

/// A 64-bit hash of a pattern's arrays, which need not be valid.
template <class Space, class I>
std::uint64_t fingerprint(const Kernels<Space>& kernels, const Pattern<I> pattern) {
  const auto hash = KOKKOS_LAMBDA(std::size_t n, std::uint64_t & sum) {
    const std::uint64_t word = n < pattern.size ? pattern.entries[n] : pattern.row_map[n - pattern.size];
    sum += mix((n + 1) * golden_gamma + word);
  };
  std::uint64_t sum = 0;
  Kokkos::parallel_reduce("mspgemm::general::fingerprint", kernels.below(pattern.size + pattern.rows + 1), hash, sum);
  return sum;
}

/// It always has the sources, since its sort needs them.
template <class Space, class I>
Structure<I> transpose_with_sources(const Kernels<Space>& kernels, const Pattern<I> old, bool /*needs_sources*/) {
  using Ordinal = typename I::Ordinal;
  Structure<I> turned{{old.columns, old.rows}};
  turned.sources = allocate<Offset>(kernels, "mspgemm::general::sources", old.size);
  const auto all_ranks = allocate<Offset>(kernels, "mspgemm::general::ranks", old.size);
  const auto all_owners = allocate<Ordinal>(kernels, "mspgemm::general::owners", old.size);
  Offset* const sources = turned.sources.data();
  Offset* const ranks = all_ranks.data();
  Ordinal* const owners = all_owners.data();
  Offset* const row_map = turned.allocate_rows(kernels);
  Ordinal* const entries = turned.allocate_entries(kernels, old.size);

  // The atomic gives each entry of a column its own rank, and so its own place below. The sort undoes their order.
  fill(kernels, row_map, old.columns + 1, Offset{0});
  const auto count = KOKKOS_LAMBDA(std::size_t p) {
    ranks[p] = Kokkos::atomic_fetch_add(row_map + 1 + old.entries[p], Offset{1});
  };
  kernels.each("mspgemm::general::count_columns", old.size, count);
  kernels.accumulate_sizes(row_map, old.columns);
  const auto place = KOKKOS_LAMBDA(std::size_t i) {
    for (std::size_t p = old.row_map[i]; p < old.row_map[i + 1]; ++p) {
      sources[row_map[old.entries[p]] + ranks[p]] = p;
      owners[p] = static_cast<Ordinal>(i);
    }
  };
  kernels.each("mspgemm::general::place_entries", old.rows, place);
  const auto sort = KOKKOS_LAMBDA(std::size_t j) {
    sort_columns(sources + row_map[j], row_map[j + 1] - row_map[j], ranks + row_map[j]);
    for (std::size_t t = row_map[j]; t < row_map[j + 1]; ++t) entries[t] = owners[sources[t]];
  };
  kernels.each("mspgemm::general::sort_columns", old.columns, sort);
  return turned;
}

/// The transpose of a matrix. It has values unless they are NoValue.
template <class I, class Value>
struct Turned : Structure<I> {
  Turned() = default;
  template <class Space, class Semiring>
  Turned(const Kernels<Space>& kernels, const Pattern<I>& old, const Value* old_values, const Semiring& semiring)
      : Structure<I>(transpose_with_sources(kernels, old, true)) {
    if constexpr (!std::is_same_v<Value, NoValue>) values = copy_values<Value>(kernels, *this, old_values, semiring);
    this->sources = {};
  }

  Array<Value> values;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
