# Programs that must not build.
cmake_minimum_required(VERSION 3.21)
project(refused LANGUAGES CXX)
find_package(mspgemm REQUIRED)

file(WRITE ${PROJECT_BINARY_DIR}/debug_containers.cpp [[
#define _GLIBCXX_DEBUG
#include <mspgemm/placement.hpp>
int main() { return mspgemm::machine().caches.size(); }
]])
add_executable(debug_containers ${PROJECT_BINARY_DIR}/debug_containers.cpp)
add_executable(types types.cpp)
foreach(name types debug_containers)
  target_link_libraries(${name} PRIVATE mspgemm::kernels)
endforeach()
