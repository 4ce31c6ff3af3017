#pragma once

// Lets the Tpetra calls take the Xpetra matrices that MueLu has. A program that includes this links Xpetra itself.

#include <Xpetra_CrsMatrixWrap.hpp>
#include <Xpetra_TpetraCrsMatrix.hpp>
#include <mspgemm/tpetra/masked_spgemm.hpp>

namespace mspgemm::impl {

template <class Scalar, class Local, class Global, class Node>
const auto& tpetra_of(const Xpetra::Matrix<Scalar, Local, Global, Node>& matrix) {
  using Wrapped = Xpetra::TpetraCrsMatrix<Scalar, Local, Global, Node>;
  const auto* const wrap = dynamic_cast<const Xpetra::CrsMatrixWrap<Scalar, Local, Global, Node>*>(&matrix);
  const auto* const wrapped = wrap != nullptr ? dynamic_cast<const Wrapped*>(wrap->getCrsMatrix().get()) : nullptr;
  if (wrapped == nullptr) throw std::invalid_argument("an Xpetra operand does not wrap a Tpetra::CrsMatrix");
  return *wrapped->getTpetra_CrsMatrix();
}

template <class T>
struct Unwrap<T, std::void_t<decltype(tpetra_of(std::declval<const T&>()))>> {
  static const auto& get(const T& given) { return tpetra_of(given); }
};

}  // namespace mspgemm::impl

namespace mspgemm::tpetra {

/// A result as MueLu holds it. The two share their storage.
template <class Scalar, class Local, class Global, class Node>
Teuchos::RCP<Xpetra::Matrix<Scalar, Local, Global, Node>> as_xpetra(
    const Teuchos::RCP<Tpetra::CrsMatrix<Scalar, Local, Global, Node>>& matrix) {
  const Teuchos::RCP<Xpetra::CrsMatrix<Scalar, Local, Global, Node>> wrapped =
      Teuchos::rcp(new Xpetra::TpetraCrsMatrix<Scalar, Local, Global, Node>(matrix));
  return Teuchos::rcp(new Xpetra::CrsMatrixWrap<Scalar, Local, Global, Node>(wrapped));
}

}  // namespace mspgemm::tpetra
