#include <mspgemm/sparse/check.hpp>
#include <mspgemm/sparse/crs_matrix.hpp>

#include "arrays.hpp"

namespace mspgemm::python {

void start_kokkos() {
  if (Kokkos::is_initialized()) return;
#ifdef KOKKOS_ENABLE_OPENMP
  impl::settle_openmp_threads(0);
#endif
  // Version 3 warns on standard output.
  std::string program = "python";
  std::string quiet = "--kokkos-disable-warnings";
  std::array<char*, 3> arguments = {program.data(), quiet.data(), nullptr};
  int count = 2;
  Kokkos::initialize(count, arguments.data());
}

bool is_canonical(const char* name, const Operand& operand, const Options& options) {
  const impl::Executor executor = impl::make_executor(Space(), options.max_threads);
  const auto check = [&](const auto& matrix) { return impl::check_pattern(executor, name, impl::pattern_of(matrix)); };
  const Operand pattern{operand.rows, operand.columns, operand.row_map, operand.entries, {}};
  return operand.row_map.type == Type::Int32 ? check(borrow<Truth, std::int32_t>(pattern))
                                             : check(borrow<Truth, std::int64_t>(pattern));
}

}  // namespace mspgemm::python
