find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
add_compile_definitions(MSPGEMM_IMPL_TUNED_ONLY)

# What the program shares with the benchmarks.
add_library(mspgemm_support STATIC support/read_flags.cpp support/runtime.cpp support/serial.cpp support/serial_paths.cpp
            support/serial_truss_numbers.cpp)
target_include_directories(mspgemm_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mspgemm_support PUBLIC mspgemm::graph PRIVATE mspgemm::hwloc)
mspgemm_set_options(mspgemm_support)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mspgemm_add_program(mspgemm SOURCES ${sources} LIBRARIES mspgemm_support CLI11::CLI11 nlohmann_json::nlohmann_json)
mspgemm_group(commands *.cpp)
mspgemm_optimise(-O0 arguments.cpp summary.cpp)
mspgemm_optimise(-O1 multiply.cpp)

if(MSPGEMM_TPETRA)
  mspgemm_add_program(mspgemm-mpi-triangles SOURCES mpi/distributed_graph.cpp mpi/triangles.cpp
                      LIBRARIES mspgemm::tpetra mspgemm_support)
  mspgemm_group(mpi mpi/*.cpp)
endif()
