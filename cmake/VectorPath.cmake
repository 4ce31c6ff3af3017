# Finds the vector path that the library's flags give, as simd/isa.hpp numbers it, and sets MSPGEMM_PATH.
# Callers whose own path is the same use the compiled products, and the others compile their own.

function(mspgemm_find_vector_path)
  get_directory_property(options COMPILE_OPTIONS)
  # A parent's flags under a condition are left out. The library then keeps to a path below what they allow.
  string(GENEX_STRIP "${options}" options)
  foreach(target Kokkos::kokkos Kokkos::kokkoscore kokkoscore)
    if(TARGET ${target})
      get_target_property(theirs ${target} INTERFACE_COMPILE_OPTIONS)
      list(APPEND options ${theirs})
    endif()
  endforeach()
  string(REGEX MATCHALL "-march=[^;> ]+|-m(no-)?(avx|bmi)[^;> ]*|-x(CORE|MIC|COMMON|Host)[^;> ]*" flags "${options}")

  set(source ${PROJECT_BINARY_DIR}/vector-path.cpp)
  file(WRITE ${source} [[
#include <mspgemm/simd/isa.hpp>
#define SPELL(VALUE) #VALUE
#define EXPAND(VALUE) SPELL(VALUE)
#pragma message("vector path " EXPAND(MSPGEMM_IMPL_PATH))
]])
  set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
  set(CMAKE_TRY_COMPILE_CONFIGURATION ${CMAKE_BUILD_TYPE})
  try_compile(MSPGEMM_PATH_COMPILES ${PROJECT_BINARY_DIR}/vector-path ${source} CXX_STANDARD 17 OUTPUT_VARIABLE output
              COMPILE_DEFINITIONS ${flags} ${MSPGEMM_ARCH_FLAGS}
              CMAKE_FLAGS -DINCLUDE_DIRECTORIES=${PROJECT_SOURCE_DIR}/kernels)
  if(NOT output MATCHES "vector path ([0-4])")
    return()
  endif()
  set(MSPGEMM_PATH ${CMAKE_MATCH_1} PARENT_SCOPE)
  set(names portable avx2 avx512 avx512 avx512)
  list(GET names ${CMAKE_MATCH_1} name)
  message(STATUS "mspgemm: vector path ${name}")
  if(name STREQUAL "portable" AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT MSPGEMM_BUILD_PYTHON)
    message(STATUS "mspgemm: note: neither Kokkos nor MSPGEMM_ARCH names a CPU with AVX2, so the programs have no vector "
                   "path, and only callers compiled for AVX2 get one. -DMSPGEMM_ARCH=native builds for this CPU.")
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-mavx2 MSPGEMM_HAS_MAVX2)
    set(MSPGEMM_AVX2_APPLICATIONS ${MSPGEMM_HAS_MAVX2} PARENT_SCOPE)
  endif()
endfunction()
