#include "linalg/dense/spectral.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/SVD>

#include "core/error.hpp"

// Eigen's SVDs destroy a member of this type and construct it again in place, so if that runs out of memory
// it is destroyed twice. The sizes only ask for storage in advance, which compute() gets anyway.
template <>
inline Eigen::ColPivHouseholderQR<Eigen::MatrixXd>::ColPivHouseholderQR(Index /*rows*/, Index /*cols*/)
    : ColPivHouseholderQR() {}

namespace ensmap {
namespace {

using ByRows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Eigen::MatrixXd to_eigen(const Matrix<double> &a) {
  return Eigen::Map<const ByRows>(a.values().data(), a.rows(), a.columns());
}

Matrix<double> from_eigen(const Eigen::MatrixXd &a) {
  Matrix<double> result(a.rows(), a.cols());
  Eigen::Map<ByRows>(result.values().data(), a.rows(), a.cols()) = a;
  return result;
}

std::vector<double> from_eigen(const Eigen::VectorXd &v) { return {v.data(), v.data() + v.size()}; }

template <class Decomposition>
Svd parts_of(const Decomposition &found) {
  return {from_eigen(found.matrixU()), from_eigen(found.singularValues()), from_eigen(found.matrixV())};
}

}  // namespace

Svd svd(const Matrix<double> &a) {
  if (a.values().empty()) return {Matrix<double>(a.rows(), 0), {}, Matrix<double>(a.columns(), 0)};
  const Eigen::MatrixXd matrix = to_eigen(a);
  constexpr unsigned thin = Eigen::ComputeThinU | Eigen::ComputeThinV;
  const Eigen::BDCSVD<Eigen::MatrixXd> fast(matrix, thin);
  if (fast.info() == Eigen::Success) {
    // Divide and conquer is checked, because repeated singular values strain it. Jacobi is slow but sure.
    const Eigen::MatrixXd scaled = fast.matrixU() * fast.singularValues().asDiagonal();
    const Eigen::MatrixXd product = scaled * fast.matrixV().transpose();
    if ((product - matrix).norm() <= 1e-13 * matrix.norm()) return parts_of(fast);
  }
  const Eigen::JacobiSVD<Eigen::MatrixXd> sure(matrix, thin);
  if (sure.info() != Eigen::Success) fail(ENSMAP_ERROR_VALUE, "a matrix has entries that are not finite.");
  return parts_of(sure);
}

std::vector<double> eigenvalues(const Matrix<double> &a) {
  if (a.values().empty()) return {};
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> found(to_eigen(a), Eigen::EigenvaluesOnly);
  if (found.info() != Eigen::Success) fail(ENSMAP_ERROR_VALUE, "a matrix has entries that are not finite.");
  return from_eigen(found.eigenvalues());
}

}  // namespace ensmap
