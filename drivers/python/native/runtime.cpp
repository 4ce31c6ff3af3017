#include <cli/support/start_up.hpp>
#include <mspgemm/handle.hpp>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "arrays.hpp"

namespace mspgemm::python {

void start_kokkos() {
  if (Kokkos::is_initialized()) return;
  const char* const variable = impl::kokkos_threads_variable;
  const char* const given = std::getenv(variable);
  const std::string before = given != nullptr ? given : "";
  impl::settle_threads(0);
  // Version 3 warns on standard output.
  std::string program = "python";
  std::string quiet = "--kokkos-disable-warnings";
  std::array<char*, 3> arguments = {program.data(), quiet.data(), nullptr};
  int count = 2;
  Kokkos::initialize(count, arguments.data());
  given != nullptr ? setenv(variable, before.c_str(), 1) : unsetenv(variable);
}

int openmp_threads() {
#ifdef KOKKOS_ENABLE_OPENMP
  return omp_get_max_threads();
#else
  return most_threads();
#endif
}

int kokkos_threads() { return impl::threads_in_environment(impl::kokkos_threads_variable); }

int most_threads() { return impl::most_kokkos_threads; }

std::shared_ptr<Handle> make_handle(std::size_t expected_calls) {
  Options options;
  options.expected_calls = expected_calls;
  return std::make_shared<Handle>(options);
}

bool is_canonical(const char* name, const Operand& operand, const Options& options) {
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  const auto check = [&](const auto& matrix) { return impl::check_pattern(executor, name, impl::pattern_of(matrix)); };
  const Operand pattern{operand.rows, operand.columns, operand.row_map, operand.entries, {}};
  return operand.row_map.type == Type::Int32 ? check(borrow<Truth, std::int32_t>(pattern))
                                             : check(borrow<Truth, std::int64_t>(pattern));
}

}  // namespace mspgemm::python
