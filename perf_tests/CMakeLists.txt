find_package(CLI11 REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mspgemm_add_program(mspgemm-perf SOURCES ${sources} LIBRARIES mspgemm_support CLI11::CLI11)
mspgemm_group(benchmarks *.cpp)
mspgemm_optimise(-O0 main.cpp)
set_source_files_properties(kokkos_kernels_runner.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(TARGET mspgemm::graphblas)
  target_link_libraries(mspgemm-perf PRIVATE mspgemm::graphblas)
endif()
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
target_compile_definitions(
  mspgemm-perf PRIVATE MSPGEMM_GRAPHS="${MSPGEMM_TEST_DATA}/graphs"
                       MSPGEMM_FLAGS="${CMAKE_CXX_FLAGS_${build_type}} ${MSPGEMM_ARCH_FLAGS} Kokkos_ARCH=${Kokkos_ARCH}")
