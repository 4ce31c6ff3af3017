# One program of callers with different flags, on the library of this build. They are not optimised, so that they
# share every inline function that they can.

add_library(baseline_flags INTERFACE)
target_compile_options(baseline_flags INTERFACE -march=x86-64 -O0)

# Flags that come from a linked target follow the library's own, and so win.
function(add_caller name simd)
  add_library(${name}_flags INTERFACE)
  target_compile_options(${name}_flags INTERFACE ${ARGN})
  add_library(${name} OBJECT caller.cpp)
  mspgemm_set_options(${name})
  target_link_libraries(${name} PRIVATE mspgemm::graph baseline_flags ${name}_flags)
  target_include_directories(${name} PRIVATE ..)
  target_compile_definitions(${name} PRIVATE CALLER=${name} CALLER_NAME="${name}" CALLER_SIMD="${simd}")
endfunction()

add_caller(fast_math_caller portable -ffast-math)
add_caller(baseline_caller portable)
add_caller(avx2_caller avx2 -mavx2)
add_caller(avx512_caller avx512 -march=skylake-avx512)
add_caller(avx2_caller_on_portable_path portable -mavx2 -DMSPGEMM_IMPL_PATH=0)
set_target_properties(fast_math_caller baseline_caller avx512_caller avx2_caller_on_portable_path
                      PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# The linker keeps the first copy of what is shared, so the narrowest instructions come first, as in any such program.
add_test_program(flag-tests SOURCES ../support/main.cpp callers_test.cpp
                 LIBRARIES fast_math_caller baseline_caller avx2_caller avx512_caller mspgemm::graph baseline_flags)
add_suite(flags flag-tests avx2_caller_on_portable_path)
add_suite_test(callers COMMAND flag-tests --gtest_filter=Callers.*)
add_suite_test(caller-on-older-cpu COMMAND flag-tests --gtest_filter=CallersDeathTest.*)
add_suite_test(same-code COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/same_code.py
                                 $<TARGET_OBJECTS:avx2_caller> $<TARGET_OBJECTS:avx2_caller_on_portable_path>)
if(MSPGEMM_QEMU AND MSPGEMM_PATH EQUAL 0)
  add_suite_test(callers-without-avx COMMAND ${MSPGEMM_QEMU} -cpu Nehalem $<TARGET_FILE:flag-tests> --gtest_filter=Callers.*)
endif()
