// Every file that uses the library calls into this one, so every program checks that it can run the library's build.
#include <mspgemm/simd/cpu.hpp>

#ifdef MSPGEMM_IMPL_CHECKS_CPU

#include <cpuid.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

// NOLINTBEGIN(modernize-avoid-c-arrays): std::array's members would be compiled for the library's own instructions
namespace mspgemm::impl {
namespace {

enum CpuidWord { Leaf1C, Leaf7B, Leaf7C, Leaf7D, Leaf71A, ExtendedC, CpuidWords };

struct Extension {
  const char* name;
  CpuidWord word;
  unsigned bit;
};
#define MSPGEMM_IMPL_DESCRIBE(MACRO, NAME, WORD, BIT) {NAME, WORD, BIT},
constexpr Extension known_extensions[] = {MSPGEMM_IMPL_EXTENSIONS(MSPGEMM_IMPL_DESCRIBE)};
constexpr std::size_t all_extensions = sizeof known_extensions / sizeof *known_extensions;
constexpr std::size_t common_extensions = all_extensions - 3;

/// Read once, since a virtual machine takes long over CPUID.
MSPGEMM_IMPL_BASELINE const unsigned* cpuid_words() {
  static unsigned words[CpuidWords];
  static bool is_read = false;
  if (is_read) return words;
  unsigned leaves = 0;
  unsigned unused = 0;
  unsigned subleaves = 0;
  __cpuid(0, leaves, unused, unused, unused);
  __cpuid(1, unused, unused, words[Leaf1C], unused);
  __cpuid(0x80000001, unused, unused, words[ExtendedC], unused);
  if (leaves >= 7) __cpuid_count(7, 0, subleaves, words[Leaf7B], words[Leaf7C], words[Leaf7D]);
  if (subleaves >= 1) __cpuid_count(7, 1, words[Leaf71A], unused, unused, unused);

  // The operating system must also save the wide registers.
  constexpr unsigned has_xgetbv = 1U << 27U;
  constexpr unsigned ymm_state = 0x06;
  constexpr unsigned zmm_state = 0xe6;
  unsigned saved = 0;
  if ((words[Leaf1C] & has_xgetbv) != 0) __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused) : "c"(0));
  if ((saved & ymm_state) != ymm_state) words[Leaf1C] &= ~unsigned{bit_AVX};
  if ((saved & zmm_state) != zmm_state) words[Leaf7B] &= ~unsigned{bit_AVX512F};
  is_read = true;
  return words;
}

MSPGEMM_IMPL_BASELINE const char* first_missing(const bool* extensions, std::size_t count) {
  for (std::size_t e = 0; e < count; ++e) {
    const Extension& extension = known_extensions[e];
    if (extensions[e] && ((cpuid_words()[extension.word] >> extension.bit) & 1U) == 0) return extension.name;
  }
  return nullptr;
}

const char* missing_extension = nullptr;

[[noreturn]] MSPGEMM_IMPL_BASELINE void explain_and_exit(int /*signal*/) {
  const char* const parts[] = {"mspgemm: this program was built for a CPU with ", missing_extension,
                               ", which this one lacks. Build it on this machine, or with the portable preset.\n"};
  for (const char* part : parts) {
    [[maybe_unused]] const auto ignored = write(STDERR_FILENO, part, strlen(part));
  }
  _exit(1);
}

__attribute__((constructor(101), unused)) MSPGEMM_IMPL_BASELINE void require_cpu_of_library() {
  require_extensions(extensions_of_this_file);
}

}  // namespace

MSPGEMM_IMPL_BASELINE void require_extensions(const bool* extensions) {
  const char* const missing = first_missing(extensions, common_extensions);
  if (missing == nullptr) return;
  missing_extension = missing;
  explain_and_exit(0);
}

MSPGEMM_IMPL_BASELINE void MSPGEMM_IMPL_CONTAINERS::expect_extensions(const bool* extensions) {
  const char* const missing = first_missing(extensions, all_extensions);
  static struct sigaction action;
  // A handler of the program's own stays.
  if (missing == nullptr || sigaction(SIGILL, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) return;
  missing_extension = missing;
  action.sa_handler = explain_and_exit;
  sigaction(SIGILL, &action, nullptr);
}

}  // namespace mspgemm::impl
// NOLINTEND(modernize-avoid-c-arrays)

#endif
