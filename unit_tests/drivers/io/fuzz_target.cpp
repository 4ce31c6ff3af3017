// The libFuzzer target for the parsers. A corpus folder given as the first argument gets the seed files.

#include "drivers/io/fuzz.hpp"

// NOLINTNEXTLINE(readability-identifier-naming,readability-non-const-parameter): libFuzzer's interface
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
  setenv("KOKKOS_NUM_THREADS", "1", 1);
  static const Kokkos::ScopeGuard guard(*argc, *argv);
  if (*argc < 2 || !std::filesystem::is_directory((*argv)[1])) return 0;
  int number = 0;
  for (const std::string& seed : mspgemm::test::fuzz_seeds()) {
    std::ofstream(std::string((*argv)[1]) + "/seed-" + std::to_string(++number), std::ios::binary) << seed;
  }
  return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's interface
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  mspgemm::test::parse_any_bytes({reinterpret_cast<const char*>(data), size}, mspgemm::test::flags_for(size));
  return 0;
}
