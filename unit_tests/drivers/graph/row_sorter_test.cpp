#include <gtest/gtest.h>

#include <mspgemm/graph/impl/row_sorter.hpp>
#include <set>

#include "support/seeds.hpp"

namespace mspgemm::test {
namespace {

TEST(RowSorter, SortsRowsOfEveryLengthInPlaceOrNot) {
  Dice dice(1);
  for (const std::size_t vertices : {1, 70, 4097, 300000, INT32_MAX}) {
    impl::RowSorter sorter(vertices);
    for (std::size_t size = 0; size < 300; ++size) {
      std::vector<graph::Vertex> row(size);
      for (graph::Vertex& v : row)
        v = static_cast<graph::Vertex>(vertices - 1 - dice.below(dice.magnitude(1, vertices)));
      const std::set<graph::Vertex> expected(row.begin(), row.end());
      if (dice.one_in(3)) row.assign(expected.begin(), expected.end());
      dice.one_in(4) ? std::sort(row.begin(), row.end()) : dice.shuffle(row);
      std::vector<graph::Vertex> apart(row.size());
      std::vector<graph::Vertex>& out = dice.one_in(2) ? row : apart;
      out.resize(sorter.sort(row.data(), row.size(), out.data()));
      ASSERT_EQ(out, std::vector<graph::Vertex>(expected.begin(), expected.end())) << size << " of " << vertices;
    }
  }
}

}  // namespace
}  // namespace mspgemm::test
