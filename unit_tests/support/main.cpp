#include <gtest/gtest.h>

#include <Kokkos_Core.hpp>
#include <mspgemm/require_cpu.hpp>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const Kokkos::ScopeGuard guard(argc, argv);
  return RUN_ALL_TESTS();
}
