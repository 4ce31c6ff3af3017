#pragma once

// A caller's matrices as the kernels need them. The host reads only their sizes, and after a fault a copy.

#include <mspgemm/general/structure.hpp>
#include <mspgemm/sparse/input_matrices.hpp>
#include <mspgemm/support/random.hpp>

namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general {

template <class A>
using OrdinalOf = typename IndicesFor<Stored<A>>::Ordinal;

template <class Space, class To, class From>
void convert(const Space& space, const From* from, std::size_t size, To* to) {
  for_each(
      space, "mspgemm::general::convert", size, KOKKOS_LAMBDA(std::size_t p) { to[p] = nearest<To>(from[p]); });
}

/// The pattern of a matrix as it is stored. Indices of another width are copied.
template <class Ordinal, class Space, class Matrix>
Structure<Space, Ordinal> structure_of(const Space& space, const char* name, const Matrix& matrix) {
  check_columns_fit<Ordinal>(name, matrix);
  const auto own = pattern_of(matrix);
  Structure<Space, Ordinal> structure{{own.rows, own.columns, own.size, reinterpret_cast<const Offset*>(own.row_map),
                                       reinterpret_cast<const Ordinal*>(own.entries)}};
  if (matrix.graph.row_map.extent(0) == 0) {
    structure.hold_row_map(zeros(space, "mspgemm::general::row_map", 1));
  } else if constexpr (sizeof(*own.row_map) != sizeof(Offset)) {
    convert(space, own.row_map, own.rows + 1, structure.hold_row_map({"mspgemm::general::row_map", own.rows + 1}));
  }
  if constexpr (sizeof(*own.entries) != sizeof(Ordinal))
    convert(space, own.entries, own.size, structure.allocate_entries(own.size));
  return structure;
}

/// Has the host's checks name the fault that a kernel has found.
template <class Space, class Ordinal>
[[noreturn]] void reject(const Space& space, const char* name, const Structure<Space, Ordinal>& faulty) {
  const Array<Offset> row_map("mspgemm::general::row_map", faulty.rows + 1);
  const Array<Ordinal> entries("mspgemm::general::entries", faulty.size);
  copy_to_host(space, faulty.row_map, faulty.rows + 1, row_map.data());
  copy_to_host(space, faulty.entries, faulty.size, entries.data());
  const Pattern<Indices<Ordinal, Offset>> copy{faulty.rows, faulty.columns, faulty.size, row_map.data(),
                                               entries.data()};
  const Executor alone = make_executor(Kokkos::DefaultHostExecutionSpace(), 1);
  check_pattern(alone, name, copy);
  check_no_repeats(alone, name, copy);
  reject_operand(name, "it changed while it was being checked");
}

/// Throws for a bad pattern, and sorts the rows if they are not.
template <class Space, class Ordinal>
Structure<Space, Ordinal> checked(const Space& space, const char* name, const Structure<Space, Ordinal>& given) {
  constexpr int unsorted = 1;
  constexpr int invalid = 2;
  const auto pattern = given.view();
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
  Kokkos::parallel_reduce("mspgemm::general::check", below(space, given.rows + 1), check, Kokkos::Max<int>(worst));
  if (worst == invalid) reject(space, name, given);
  return worst == unsorted ? sort_rows(space, given) : given;
}

/// A 64-bit hash of a pattern's arrays, which need not be valid.
template <class Space, class Matrix>
std::uint64_t fingerprint(const Space& space, const Matrix& matrix) {
  require_launching(space);
  [[maybe_unused]] const AllThreadsStart all_threads{};
  const auto structure = structure_of<OrdinalOf<Matrix>>(space, "", matrix);
  const auto pattern = structure.view();
  const auto hash = KOKKOS_LAMBDA(std::size_t n, std::uint64_t & sum) {
    const std::uint64_t word = n < pattern.size ? pattern.entries[n] : pattern.row_map[n - pattern.size];
    sum += mix((n + 1) * golden_gamma + word);
  };
  std::uint64_t sum = 0;
  Kokkos::parallel_reduce("mspgemm::general::fingerprint", below(space, pattern.size + pattern.rows + 1), hash, sum);
  return sum;
}

/// A matrix that a product reads. `is_turned` says that it stands for its transpose.
template <class Space, class Ordinal, class Value>
struct Csr {
  Structure<Space, Ordinal> structure;
  bool is_turned = false;
  const Value* values = nullptr;
  Vector<Space, Value> own_values{};

  Value* allocate_values() {
    own_values = {"mspgemm::general::values", structure.size};
    values = own_values.data();
    return own_values.data();
  }
};

/// Stores a matrix the other way round. It stands for what it did.
template <class Space, class Ordinal, class Value>
Csr<Space, Ordinal, Value> turn(const Space& space, const Csr<Space, Ordinal, Value>& given) {
  Csr<Space, Ordinal, Value> turned{transpose(space, given.structure), !given.is_turned};
  const Offset* const sources = turned.structure.sources.data();
  const Value* const old = given.values;
  Value* const values = old != nullptr ? turned.allocate_values() : nullptr;
  for_each(
      space, "mspgemm::general::gather", old != nullptr ? turned.structure.size : 0,
      KOKKOS_LAMBDA(std::size_t p) { values[p] = old[sources[p]]; });
  turned.structure.sources = {};
  return turned;
}

MSPGEMM_IMPL_BEGIN_ANY_CALLEE

/// Gives a matrix its values, from those that the caller stores, in the order of its structure.
template <class Space, class Ordinal, class Value, class Source, class Semiring>
void copy_values(const Space& space, Csr<Space, Ordinal, Value>& matrix, const Source* old, const Semiring& semiring) {
  const Offset* const sources = matrix.structure.sources.data();
  const Offset* const groups = matrix.structure.groups.data();
  Value* const values = matrix.allocate_values();
  const auto copy = KOKKOS_LAMBDA(std::size_t p) {
    const auto value_at = [&](std::size_t q) { return convert_value<Value>(semiring, old[q]); };
    Value value = value_at(groups != nullptr ? sources[groups[p]] : p);
    if constexpr (std::is_same_v<Value, typename Semiring::value_type>) {
      for (std::size_t g = groups != nullptr ? groups[p] + 1 : 0; g != 0 && g < groups[p + 1]; ++g)
        value = semiring.add(value, value_at(sources[g]));
    }
    values[p] = value;
  };
  for_each(space, "mspgemm::general::copy_values", matrix.structure.size, copy);
}

MSPGEMM_IMPL_END_ANY_CALLEE

/// The operand A or B of a call.
template <class Space, class Ordinal, class Operand>
class Input {
 public:
  Input(const Space& space, const char* name, const Operand& operand, Inputs inputs, bool reads_values)
      : name_(name), matrix_(stored(operand)), structure_(structure_of<Ordinal>(space, name, matrix_)) {
    if (inputs == Inputs::Trusted) return;
    if (reads_values) check_values(name, matrix_);
    structure_ = checked(space, name, structure_);
  }

  bool had_repeats() const { return structure_.size != matrix_.graph.entries.extent(0); }

  /// With values of this type, which are copied only if they change, or if `must_copy`.
  template <class Value, class Semiring>
  Csr<Space, Ordinal, Value> with_values(const Space& space, const Semiring& semiring, bool must_copy) const {
    Csr<Space, Ordinal, Value> matrix{structure_, is_transposed<Operand>};
    if constexpr (std::is_same_v<Value, typename Stored<Operand>::non_const_value_type>) {
      matrix.values = matrix_.values.data();
      if (!must_copy && structure_.groups.data() == nullptr) return matrix;
    }
    if constexpr (!std::is_same_v<Value, NoValue>) {
      if (had_repeats() && !std::is_same_v<Value, typename Semiring::value_type>) reject_repeats(name_);
      copy_values(space, matrix, matrix_.values.data(), semiring);
    }
    return matrix;
  }

 private:
  const char* name_;
  const Stored<Operand>& matrix_;
  Structure<Space, Ordinal> structure_;
};

}  // namespace mspgemm::impl::MSPGEMM_IMPL_ISA::general
