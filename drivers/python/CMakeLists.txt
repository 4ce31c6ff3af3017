# The Python package. Each vector path has a module of its own, and only the one that suits the CPU is ever loaded.

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

set(paths portable avx2 avx512)
set(MSPGEMM_PYTHON_PATHS native CACHE STRING "The vector paths to build: native, all, or any of portable, avx2 and avx512")
if(MSPGEMM_PYTHON_PATHS STREQUAL "all")
  set(MSPGEMM_PYTHON_PATHS ${paths})
elseif(MSPGEMM_PYTHON_PATHS STREQUAL "native")
  file(STRINGS /proc/cpuinfo flags REGEX "^flags" LIMIT_COUNT 1)
  set(MSPGEMM_PYTHON_PATHS portable)
  if(flags MATCHES " avx512bw")
    set(MSPGEMM_PYTHON_PATHS avx512)
  elseif(flags MATCHES " avx2" AND flags MATCHES " fma" AND flags MATCHES " bmi2")
    set(MSPGEMM_PYTHON_PATHS avx2)
  endif()
endif()
if(MSPGEMM_PATH)
  message(WARNING "This Kokkos, or CXXFLAGS, names a CPU. So the package has one module, which runs on no older one.")
endif()
if(MSPGEMM_PATH OR NOT CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(MSPGEMM_PYTHON_PATHS portable)
endif()

# native/cpu.cpp asks the CPU for the same instructions.
# The alignment stands in for tuning to one CPU, and gains about 4% on Zen 3.
set(flags_avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt -falign-functions=64 -falign-loops=32)
set(flags_avx512 ${flags_avx2} -mavx512f -mavx512cd -mavx512bw -mavx512dq -mavx512vl)
if("avx2" IN_LIST MSPGEMM_PYTHON_PATHS)
  # This is for CPUs from before 2013, and takes a third less time to compile.
  set(flags_portable -O1)
endif()

set(kernels ${PROJECT_SOURCE_DIR}/kernels/mspgemm)
set(graph ${PROJECT_SOURCE_DIR}/drivers/mspgemm/graph)
set(io ${PROJECT_SOURCE_DIR}/drivers/mspgemm/io)
set(applications ${graph}/triangles.cpp ${graph}/ktruss.cpp ${graph}/betweenness.cpp ${graph}/closeness.cpp
                 ${graph}/impl/brandes_searches.cpp)
set(glue native/centrality.cpp native/graphs.cpp native/pairs.cpp native/runtime.cpp native/patterns.cpp)
file(GLOB_RECURSE others CONFIGURE_DEPENDS ${kernels}/*.cpp ${graph}/*.cpp ${io}/impl/*.cpp)
list(REMOVE_ITEM others ${applications})
list(FILTER others EXCLUDE REGEX "/(hwloc|node_kind|compiled|generators|links|link_scores|clustering|gzip|archive|version|brandes_batches)[.]cpp$")
mspgemm_group(kernels ${kernels}/*.cpp native/without_hwloc.cpp)
mspgemm_group(graph ${graph}/*.cpp ${kernels}/support/*.cpp ${glue})
mspgemm_group(io ${io}/*.cpp native/reading.cpp)
# With the few passes that the kernels count on, -O1 compiles a quarter sooner than -O2, and these run 3% slower.
set(light -O1)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND light -fstrict-aliasing -finline-small-functions -finline-functions -fipa-sra -ftree-vectorize
       -freorder-blocks-algorithm=stc)
endif()
mspgemm_optimise("${light}" native/rare_products_32.cpp native/rare_products_64.cpp)

function(add_objects name path)
  add_library(${name} OBJECT ${ARGN})
  mspgemm_set_options(${name})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${name} PRIVATE ${kernels}/.. ${graph}/../..)
  target_compile_definitions(${name} PRIVATE MSPGEMM_IMPL_ONLY_AUTO MSPGEMM_IMPL_TUNED_ONLY)
  target_compile_options(${name} PRIVATE ${MSPGEMM_ARCH_FLAGS} ${flags_${path}})
  # The kernels gain nothing from this pass either, but other code gets false warnings without it.
  target_compile_options(${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-thread-jumps>)
  target_link_libraries(${name} PRIVATE mspgemm::kokkos)
endfunction()

function(add_module target name folder)
  nanobind_add_module(${target} NB_STATIC NB_DOMAIN mspgemm NB_SUPPRESS_WARNINGS ${ARGN})
  mspgemm_set_options(${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder} INSTALL_RPATH_USE_LINK_PATH ON)
  target_include_directories(${target} PRIVATE ${kernels}/.. ${graph}/../..)
  install(TARGETS ${target} LIBRARY DESTINATION ${folder})
endfunction()

add_module(cpu _cpu mspgemm native/cpu.cpp)
target_compile_definitions(cpu PRIVATE MSPGEMM_PACKAGE_VERSION="${PROJECT_VERSION}")
# nanobind's own library, which the first module has brought in, only hands arguments on.
target_compile_options(nanobind-static PRIVATE -O1)
foreach(path IN LISTS MSPGEMM_PYTHON_PATHS)
  if(NOT path IN_LIST paths)
    message(FATAL_ERROR "MSPGEMM_PYTHON_PATHS has '${path}', but the paths are ${paths}")
  endif()
  add_objects(common_${path} ${path} native/common_products_32.cpp native/common_products_64.cpp ${applications})
  # What gains least from AVX-512 is not compiled a third time. It comes last, since the linker keeps the first copy of
  # each inline function.
  string(REPLACE avx512 avx2 lesser ${path})
  if(NOT TARGET rest_${lesser})
    add_objects(rest_${lesser} ${lesser} native/reading.cpp native/without_hwloc.cpp ${glue} ${others}
                native/rare_products_32.cpp native/rare_products_64.cpp)
  endif()
  add_module(core_${path} _core mspgemm/_paths/${path} native/module.cpp)
  target_link_libraries(core_${path} PRIVATE common_${path} rest_${lesser} mspgemm::kokkos)
  # Another package in the process may have a Kokkos of its own.
  target_link_options(core_${path} PRIVATE LINKER:--exclude-libs,ALL LINKER:-Bsymbolic)
endforeach()

if(SKBUILD)
  mspgemm_install_kokkos_licenses(${SKBUILD_METADATA_DIR}/licenses)
  file(GLOB license ${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/*)
  install(FILES ${license} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/nanobind)
  # For a wheel that holds the compiler's run-time libraries.
  if(MSPGEMM_COMPILER_LICENSES)
    install(FILES ${MSPGEMM_COMPILER_LICENSES} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/gcc)
  endif()
endif()
