# The settings that all of this project's targets share.

# These passes take much of GCC's time on the kernels, whose loops are laid out by hand. Without them, the products
# and graph calls ran as fast on a Zen 3.
set(mspgemm_idle_passes
    -fno-code-hoisting -fno-gcse -fno-gcse-after-reload -fno-ipa-cp-clone -fno-ipa-icf -fno-predictive-commoning
    -fno-reorder-blocks-and-partition -fno-rerun-cse-after-loop -fno-split-loops -fno-split-paths -fno-tree-partial-pre
    -fno-version-loops-for-strides --param=vect-epilogues-nomask=0)

function(mspgemm_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  # Reading Kokkos's headers takes longer than compiling most of our files, so files are compiled in groups.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${MSPGEMM_UNITY} UNITY_BUILD_MODE GROUP)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${MSPGEMM_WERROR}>:-Werror>)
    # The cost model counts on infinity, and the checks of options on NaN.
    target_compile_options(${target} PRIVATE -fno-fast-math)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 9)
    target_compile_options(${target} PRIVATE ${mspgemm_idle_passes})
  endif()
  if(MSPGEMM_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE ${sanitizers} $<$<BOOL:${MSPGEMM_FUZZ}>:-fsanitize=fuzzer-no-link>)
    target_link_options(${target} PUBLIC ${sanitizers})
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS)
  elseif(MSPGEMM_SANITIZE_THREADS)
    target_compile_options(${target} PRIVATE -fsanitize=thread)
    target_link_options(${target} PUBLIC -fsanitize=thread)
  endif()
endfunction()

# Compiles the files that match the patterns as one. A later call takes a file out of an earlier group.
function(mspgemm_group name)
  file(GLOB_RECURSE files ${ARGN})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${name})
endfunction()

# Keeps FOLDER/all.hpp including the folder's other headers, so that a new accumulator needs no line there. The file
# is committed, and is written only when the folder has changed.
function(mspgemm_list_headers folder)
  file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.hpp)
  list(FILTER headers EXCLUDE REGEX "/(all|automatic)[.]hpp$")
  list(TRANSFORM headers REPLACE "^.+$" "#include <\\0>\n")
  string(CONCAT text "#pragma once\n\n// CMake keeps this list up to date.\n" ${headers})
  file(READ ${folder}/all.hpp current)
  if(NOT current STREQUAL text)
    file(WRITE ${folder}/all.hpp "${text}")
  endif()
endfunction()

# For files that are slow to optimise and hardly gain by it. Each is compiled alone.
function(mspgemm_optimise flags)
  set_source_files_properties(${ARGN} PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug,>>:${flags}>" SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# Adds mspgemm::NAME, whose headers are in the current folder.
function(mspgemm_add_library name)
  add_library(mspgemm_${name} STATIC ${ARGN})
  add_library(mspgemm::${name} ALIAS mspgemm_${name})
  set_target_properties(mspgemm_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(mspgemm_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  mspgemm_set_options(mspgemm_${name})
  if(DEFINED MSPGEMM_PATH)
    target_compile_definitions(mspgemm_${name} PRIVATE MSPGEMM_IMPL_PATH=${MSPGEMM_PATH}
                                               PUBLIC MSPGEMM_IMPL_LIBRARY_PATH=${MSPGEMM_PATH})
  endif()
endfunction()

function(mspgemm_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  mspgemm_set_options(${name})
endfunction()
