# A copy of the libraries in which the compiler has each basic block call a counter. So work is counted, not timed.

set(kernels ${PROJECT_SOURCE_DIR}/kernels/mspgemm)
set(graph ${PROJECT_SOURCE_DIR}/drivers/mspgemm/graph)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${kernels}/*.cpp ${graph}/*.cpp)
list(FILTER sources EXCLUDE REGEX "/(compiled|generators|brandes_batches)[.]cpp$")
mspgemm_group(planning ${kernels}/*.cpp)
mspgemm_group(with_kokkos ${graph}/*.cpp ${kernels}/support/*.cpp counted_calls.cpp)

add_library(counted OBJECT ${sources} counted_calls.cpp)
mspgemm_set_options(counted)
set_target_properties(counted PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_include_directories(counted PUBLIC ${kernels}/.. ${graph}/../.. PRIVATE ${PROJECT_SOURCE_DIR}/perf_tests)
target_compile_definitions(counted PRIVATE MSPGEMM_IMPL_ONLY_AUTO MSPGEMM_IMPL_TUNED_ONLY)
target_compile_options(counted PRIVATE ${MSPGEMM_ARCH_FLAGS} -O1 -fsanitize-coverage=trace-pc)
target_link_libraries(counted PUBLIC mspgemm::kokkos PRIVATE mspgemm::hwloc)

add_test_program(work-tests SOURCES ../support/main.cpp work_test.cpp LIBRARIES counted)
target_compile_options(work-tests PRIVATE -O1)
add_suite(work work-tests)
add_suite_test(counted THREADS 1 COMMAND work-tests)
# The audit measures every product again.
set_property(TEST work.counted APPEND PROPERTY ENVIRONMENT MSPGEMM_AUDIT=0)
