# Programs that must not build.
cmake_minimum_required(VERSION 3.21)
project(refused LANGUAGES CXX)
find_package(mspgemm REQUIRED)

file(WRITE ${PROJECT_BINARY_DIR}/short_ordinals.cpp [[
#include <mspgemm/masked_spgemm.hpp>
int main() {
  const KokkosSparse::CrsMatrix<double, short, Kokkos::DefaultHostExecutionSpace, void, int> A;
  return mspgemm::masked_spgemm(A, A, A).nnz();
}
]])
file(WRITE ${PROJECT_BINARY_DIR}/debug_containers.cpp [[
#define _GLIBCXX_DEBUG
#include <mspgemm/placement.hpp>
int main() { return mspgemm::machine().caches.size(); }
]])
foreach(name short_ordinals debug_containers)
  add_executable(${name} ${PROJECT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE mspgemm::kernels)
endforeach()
