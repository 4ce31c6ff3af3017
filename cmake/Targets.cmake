# The settings that all of this project's targets share.

function(mspgemm_set_options target)
  target_compile_features(${target} PUBLIC cxx_std_17)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${MSPGEMM_WERROR}>:-Werror>)
  endif()
  if(MSPGEMM_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    target_compile_options(${target} PRIVATE ${sanitizers})
    target_link_options(${target} PUBLIC ${sanitizers})
  endif()
endfunction()

# Adds mspgemm::NAME, whose headers are in the current folder.
function(mspgemm_add_library name)
  add_library(mspgemm_${name} STATIC ${ARGN})
  add_library(mspgemm::${name} ALIAS mspgemm_${name})
  set_target_properties(mspgemm_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(mspgemm_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                                                    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  mspgemm_set_options(mspgemm_${name})
endfunction()

function(mspgemm_add_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES})
  mspgemm_set_options(${name})
endfunction()
