#include "linalg/dense/spectral.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "core/error.hpp"

// SuiteSparse needs LAPACK anyway, and Eigen's SVD takes a minute to compile.
extern "C" void dgesdd_(const char *job, const int *m, const int *n, double *a, const int *lda, double *s,
                        double *u, const int *ldu, double *vt, const int *ldvt, double *work,
                        const int *lwork, int *iwork, int *info, std::size_t job_length);

namespace ensmap {
namespace {

/// The largest magnitude among entries that must be finite.
double finite_size(const Matrix<double> &a) {
  double size = 0;
  for (const double value : a.values()) {
    if (!std::isfinite(value)) fail(ENSMAP_ERROR_VALUE, "a matrix has entries that are not finite.");
    size = std::max(size, std::abs(value));
  }
  return size;
}

}  // namespace

Svd svd(Matrix<double> a) {
  finite_size(a);  // LAPACK may end the process at a NaN.
  // LAPACK goes by columns, so it factorises Aᵀ = right diag(values) leftᵀ.
  const auto m = static_cast<int>(a.columns());
  const auto n = static_cast<int>(a.rows());
  const int k = std::min(m, n);
  Svd parts{Matrix<double>(n, k), std::vector<double>(k), Matrix<double>(k, m)};
  std::vector<int> integers(Index{8} * k);
  const auto call = [&](double *work, int room) {
    int info = 0;
    dgesdd_("S", &m, &n, a.values().data(), &m, parts.values.data(), parts.right.values().data(), &m,
            parts.left.values().data(), &k, work, &room, integers.data(), &info, 1);
    if (info != 0) fail(ENSMAP_ERROR_METHOD, "the SVD did not converge. Use \"auto\" or \"qr\".");
  };
  if (k > 0) {
    double room = 0;
    call(&room, -1);  // Only asks how much.
    call(std::vector<double>(static_cast<std::size_t>(room)).data(), static_cast<int>(room));
  }
  parts.right = transposed(parts.right);
  return parts;
}

std::vector<double> eigenvalues(const Matrix<double> &a) {
  const double size = finite_size(a);
  std::vector<double> values(a.rows());
  if (size == 0) return values;
  Eigen::MatrixXd scaled(a.rows(), a.rows());
  std::ranges::transform(a.values(), scaled.data(), [&](double value) { return value / size; });
  // In two steps, so that the code for eigenvectors is not compiled.
  const Eigen::Tridiagonalization<Eigen::MatrixXd> band(scaled);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> found;
  found.computeFromTridiagonal(band.diagonal(), band.subDiagonal(), Eigen::EigenvaluesOnly);
  if (found.info() != Eigen::Success) fail(ENSMAP_ERROR_INTERNAL, "the eigenvalues did not converge.");
  for (Index i = 0; i < a.rows(); ++i) values[i] = size * found.eigenvalues()[i];
  return values;
}

}  // namespace ensmap
