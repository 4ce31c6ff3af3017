#pragma once

// Between Tpetra's matrices, whose local column indices differ from one to the next, and rows under global ids.

#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <mspgemm/sparse/check.hpp>
#include <mspgemm/tpetra/impl/collective.hpp>
#include <mspgemm/tpetra/impl/host_copy.hpp>
#include <vector>

namespace mspgemm::impl {

/// The rows that this rank has of a fill-complete matrix.
template <class Matrix>
class OwnRows {
 public:
  using Global = typename Matrix::global_ordinal_type;
  using Value = typename Matrix::impl_scalar_type;

  explicit OwnRows(const Matrix& matrix) : local_(host_rows(matrix)), column_map_(matrix.getColMap()) {}

  std::size_t rows() const { return local_.numRows(); }
  std::size_t length(std::size_t i) const { return local_.graph.row_map(i + 1) - local_.graph.row_map(i); }

  /// Calls `visit(id, value)` for each entry of a row.
  template <class Visit>
  void for_each(std::size_t i, const Visit& visit) const {
    for (auto p = local_.graph.row_map(i); p < local_.graph.row_map(i + 1); ++p) {
      visit(column_map_->getGlobalElement(local_.graph.entries(p)), local_.values(p));
    }
  }

 private:
  HostRows<Matrix> local_;
  Teuchos::RCP<const typename Matrix::map_type> column_map_;
};

template <class Id>
void sort_and_drop_repeats(std::vector<Id>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

/// A square, fill-complete matrix with the rows of `like`. `list(i, add)` calls `add(id, value)` for each entry of
/// local row i, of which there are at most `room(i)`.
template <class Matrix, class Room, class List>
Teuchos::RCP<Matrix> fill_rows(const Matrix& like, const Room& room, const List& list) {
  using Global = typename Matrix::global_ordinal_type;
  const auto row_map = like.getRowMap();
  std::vector<std::size_t> lengths;
  on_all_ranks(*like.getComm(), [&] { lengths.resize(row_map->getMyGlobalIndices().extent(0)); });
  for (std::size_t i = 0; i < lengths.size(); ++i) lengths[i] = room(i);
  const auto matrix = Teuchos::rcp(new Matrix(row_map, Teuchos::ArrayView<const std::size_t>(lengths)));
  on_all_ranks(*like.getComm(), [&] {
    std::vector<Global> ids;
    std::vector<typename Matrix::scalar_type> values;
    for (std::size_t i = 0; i < lengths.size(); ++i) {
      ids.clear();
      values.clear();
      list(i, [&](Global id, const auto& value) {
        ids.push_back(id);
        values.push_back(value);
      });
      if (!ids.empty()) matrix->insertGlobalValues(row_map->getGlobalElement(i), ids, values);
    }
  });
  matrix->fillComplete(like.getRowMap(), like.getRangeMap());
  return matrix;
}

/// A map in which this rank has these of the ids of `like`. It is collective.
template <class Map>
Teuchos::RCP<const Map> map_of_ids(const Map& like, const std::vector<typename Map::global_ordinal_type>& ids) {
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                              Teuchos::arrayViewFromVector(ids), like.getIndexBase(), like.getComm()));
}

template <class Import>
void check_complete(const char* operand, const Import& importer) {
  if (importer.isLocallyComplete()) return;
  reject_operand(operand, "its maps do not fit those of another operand: their global ids differ");
}

/// `matrix`, with its rows on the ranks where `target` has them.
template <class Matrix>
Teuchos::RCP<const Matrix> with_row_map(const char* operand, const Matrix& matrix,
                                        const Teuchos::RCP<const typename Matrix::map_type>& target) {
  if (matrix.getRowMap()->isSameAs(*target)) return Teuchos::rcpFromRef(matrix);
  const typename Matrix::import_type importer(matrix.getRowMap(), target);
  on_all_ranks(*matrix.getComm(), [&] { check_complete(operand, importer); });
  return Tpetra::importAndFillCompleteCrsMatrix<Matrix>(Teuchos::rcpFromRef(matrix), importer, matrix.getDomainMap(),
                                                        matrix.getRangeMap());
}

/// The global shape. Throws on all ranks unless the matrix is fill-complete and each row has one owner.
template <class Matrix>
Shape checked_shape(const char* operand, const Matrix& matrix) {
  on_all_ranks(*matrix.getComm(), [&] {
    if (!matrix.isFillComplete()) reject_operand(operand, "it is not fill-complete");
  });
  if (!matrix.getRowMap()->isOneToOne()) reject_operand(operand, "its row map gives a row to more than one rank");
  return {static_cast<std::int64_t>(matrix.getRangeMap()->getGlobalNumElements()),
          static_cast<std::int64_t>(matrix.getDomainMap()->getGlobalNumElements())};
}

}  // namespace mspgemm::impl
