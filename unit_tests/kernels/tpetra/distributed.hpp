#pragma once

// For tests under mpirun. Every rank makes the same whole operands and keeps its own rows.

#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include "support/seeds.hpp"
#include "support/sparse.hpp"

namespace mspgemm::test {

using Distributed = Tpetra::CrsMatrix<double>;
using Global = Distributed::global_ordinal_type;
using Map = Teuchos::RCP<const Distributed::map_type>;

inline int own_rank() { return Tpetra::getDefaultComm()->getRank(); }
inline int ranks() { return Tpetra::getDefaultComm()->getSize(); }

enum class Layout { Blocks, BackwardsInTurn, FirstRankEmpty };

inline Layout any_layout(Dice& dice) {
  return dice.pick({Layout::Blocks, Layout::BackwardsInTurn, Layout::FirstRankEmpty});
}

inline bool on_any_rank(bool own) {
  int any = 0;
  Teuchos::reduceAll(*Tpetra::getDefaultComm(), Teuchos::REDUCE_MAX, own ? 1 : 0, Teuchos::outArg(any));
  return any != 0;
}

/// Global ids have gaps, and do not start at 0.
inline Global id_of(std::int64_t index) { return static_cast<Global>(3 * index + 10); }
inline std::int64_t index_of(Global id) { return (id - 10) / 3; }

inline Map make_map(std::int64_t size, Layout layout) {
  std::vector<Global> own;
  for (std::int64_t i = 0; i < size; ++i) {
    const std::int64_t owner = layout == Layout::Blocks                            ? i * ranks() / size
                               : layout == Layout::BackwardsInTurn || ranks() == 1 ? i % ranks()
                                                                                   : 1 + i * 7 % (ranks() - 1);
    if (owner == own_rank()) own.push_back(id_of(i));
  }
  if (layout == Layout::BackwardsInTurn) std::reverse(own.begin(), own.end());
  return Teuchos::rcp(
      new Distributed::map_type(size, Teuchos::ArrayView<const Global>(own), 0, Tpetra::getDefaultComm()));
}

inline std::vector<std::int64_t> own_rows(const Map& map) {
  std::vector<std::int64_t> rows;
  for (std::size_t i = 0; i < map->getMyGlobalIndices().extent(0); ++i)
    rows.push_back(index_of(map->getGlobalElement(static_cast<int>(i))));
  return rows;
}

inline Teuchos::RCP<Distributed> distribute(const Reals& whole, Layout rows, Layout columns = Layout::Blocks) {
  const Map map = make_map(static_cast<std::int64_t>(whole.rows.size()), rows);
  std::size_t longest = 0;
  for (const auto& row : whole.rows) longest = std::max(longest, row.size());
  auto matrix = Teuchos::rcp(new Distributed(map, longest));
  for (const std::int64_t i : own_rows(map)) {
    for (const auto& [j, value] : whole.rows[i])
      matrix->insertGlobalValues(id_of(i), Teuchos::tuple(id_of(j)), Teuchos::tuple(value));
  }
  matrix->fillComplete(make_map(whole.columns, columns), map);
  return matrix;
}

inline void expect_own_rows(const Distributed& C, const Reals& expected) {
  EXPECT_TRUE(C.isFillComplete());
  EXPECT_EQ(C.getGlobalNumEntries(), expected.size());
  Reals local = unpack(C.getLocalMatrixDevice());
  const std::vector<std::int64_t> rows = own_rows(C.getRowMap());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (auto& entry : local.rows[i])
      entry.first = index_of(C.getColMap()->getGlobalElement(static_cast<int>(entry.first)));
    std::sort(local.rows[i].begin(), local.rows[i].end());
    EXPECT_EQ(local.rows[i], expected.rows[rows[i]]) << "row " << rows[i];
  }
}

}  // namespace mspgemm::test
