# What tests and benchmarks use if it is there: public graphs, and GraphBLAS as mspgemm::graphblas.

get_filename_component(beside ${PROJECT_SOURCE_DIR}/../shared ABSOLUTE)
if(NOT EXISTS ${beside})
  set(beside "")
endif()
set(MSPGEMM_TEST_DATA "${beside}" CACHE PATH "A folder with graphs/ and matrix-market/, for tests and benchmarks")

option(MSPGEMM_GRAPHBLAS "Compare with SuiteSparse:GraphBLAS if it is installed" ON)
find_path(MSPGEMM_GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(MSPGEMM_GRAPHBLAS_LIBRARY graphblas)
if(MSPGEMM_GRAPHBLAS AND MSPGEMM_GRAPHBLAS_INCLUDE_DIR AND MSPGEMM_GRAPHBLAS_LIBRARY)
  add_library(mspgemm::graphblas UNKNOWN IMPORTED)
  set_target_properties(
    mspgemm::graphblas PROPERTIES IMPORTED_LOCATION ${MSPGEMM_GRAPHBLAS_LIBRARY}
                                  INTERFACE_INCLUDE_DIRECTORIES ${MSPGEMM_GRAPHBLAS_INCLUDE_DIR}
                                  INTERFACE_COMPILE_DEFINITIONS MSPGEMM_HAS_GRAPHBLAS)
else()
  message(STATUS "mspgemm: no GraphBLAS, so tests and benchmarks leave out the comparisons with it")
endif()
