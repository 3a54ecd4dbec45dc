// The C++ side of host.f90: an Eigen whose matrices lie otherwise in memory than the library's, and the
// locale.
#define EIGEN_DEFAULT_TO_ROW_MAJOR
#define EIGEN_DEFAULT_DENSE_INDEX_TYPE int
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Core>
#include <clocale>
#include <locale>

extern "C" int host_is_intact() {
  Eigen::MatrixXd matrix(2, 2);
  matrix << 1, 2, 3, 4;
  const Eigen::MatrixXd square = matrix.lazyProduct(matrix);
  return square.data()[1] == 10 && *std::localeconv()->decimal_point == ',';
}

extern "C" int take_locale() {
  std::locale::global(std::locale(""));
  return host_is_intact();
}
