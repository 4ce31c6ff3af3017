#include <mspgemm/memory/scratch_layout.hpp>
#include <mspgemm/memory/views.hpp>

#include "support/sparse.hpp"

namespace mspgemm::test {
namespace {

template <class T>
void expect_fenced(T* array, std::size_t size) {
  volatile T* const items = array;
  items[0] = 1;
  items[size - 1] = 1;
  EXPECT_DEATH(items[size] = 1, "AddressSanitizer") << size << " items";
}

TEST(FenceDeathTest, AnOverrunByOneEntryIsReported) {
#ifndef MSPGEMM_TEST_SANITIZED
  GTEST_SKIP() << "needs the address sanitizer";
#endif
  const impl::Buffer block("test", 4096);
  // The second layout lies over the fences of the first.
  for (const std::size_t size : {3, 64}) {
    impl::ScratchLayout layout(block.data());
    auto* const bytes = layout.take<char>(size);
    auto* const words = layout.take<int>(size);
    layout.take<double>(size);
    expect_fenced(bytes, size);
    expect_fenced(words, size);
  }
  // The larger size is padded for huge pages.
  for (const std::size_t size : {5, 300001}) {
    expect_fenced(impl::Array<int>("test", size).data(), size);
    expect_fenced(impl::allocate_view<Kokkos::View<int*, Kokkos::HostSpace>>("test", size).data(), size);
  }
}

}  // namespace
}  // namespace mspgemm::test
