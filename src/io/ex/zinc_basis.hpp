#pragma once
#include <map>
#include <optional>

#include "basis/basis.hpp"

namespace ensmap::ex {

/// An element shape as the file has it. A wedge's triangle may lie in any two directions.
struct FileShape {
  int dimension = 0;
  unsigned simplex = 0;  ///< One bit for each direction that belongs to a simplex.

  [[nodiscard]] static FileShape of(Shape shape) noexcept;
  [[nodiscard]] Shape shape() const noexcept;
  /// The file's direction for each of our local coordinates: a rotation, so handedness is kept.
  [[nodiscard]] std::array<int, 3> directions() const noexcept;
  [[nodiscard]] int face_count() const noexcept;
  /// Our number of one of the file's faces.
  [[nodiscard]] int our_face(int face) const noexcept;
  [[nodiscard]] FileShape face_shape(int face) const noexcept;
  [[nodiscard]] std::string description() const;
  auto operator<=>(const FileShape &) const = default;
};

enum class Family : std::uint8_t {
  constant,
  linear,
  quadratic,
  cubic,
  hermite,
  lagrange_hermite,
  hermite_lagrange,
  linear_simplex,
  quadratic_simplex,
  serendipity
};

/// A function of a Zinc basis: its basis node along each direction, and the derivative that it has 1 for.
struct FunctionTag {
  std::array<int, 3> node{};
  Orders derivative{};

  /// The usual node label: 0 for the value, 1 for d/ds1, and so on.
  [[nodiscard]] int label() const noexcept { return derivative[0] + 2 * derivative[1] + 4 * derivative[2]; }
  bool operator==(const FunctionTag &) const = default;
};

/// A basis as the file names it. Simplex or serendipity directions are linked to each other.
struct FileBasis {
  int dimension = 0;
  std::array<Family, 3> family{};

  /// Its functions in the file's order.
  [[nodiscard]] std::vector<FunctionTag> tags() const;
  [[nodiscard]] std::string description() const;
  auto operator<=>(const FileBasis &) const = default;
};

/// These two give nothing for a description that is not understood.
[[nodiscard]] std::optional<FileShape> parse_shape(std::string_view description, int dimension);
[[nodiscard]] std::optional<FileBasis> parse_basis(std::string_view description);

/// A Zinc basis on a shape, in our local coordinates and order of functions.
struct ZincBasis {
  FileShape shape;
  FileBasis file;
  std::vector<FunctionTag> tags;
  std::vector<int> place;  ///< Our number of each of the file's functions.
  BasisPointer basis;
  Matrix<double> at_corners;       ///< The value at each corner of each of our functions.
  std::vector<unsigned> on_faces;  ///< For each of our functions, a bit for each face where it is not zero.
  std::vector<Point> nodes;        ///< The basis node of each of the file's functions, in our coordinates.
};

/// Makes each basis once. References stay valid.
class ZincBases {
 public:
  const ZincBasis &get(const FileShape &shape, const FileBasis &file);
  /// A basis that contains both.
  const ZincBasis &common(const ZincBasis &a, const ZincBasis &b);
  /// The basis that holds one of ours with the sparsest conversion; null if its degree is too high.
  const ZincBasis *holding(const FileShape &shape, const Basis &basis);
  /// Column j holds function j of `from` in the functions of `to`, in the file's order. `from` must outlive
  /// this object, and be contained in `to`.
  const Matrix<double> &converter(const Basis &from, const ZincBasis &to);

 private:
  std::map<std::pair<FileShape, FileBasis>, ZincBasis> bases_;
  std::map<std::pair<const Basis *, const ZincBasis *>, Matrix<double>> converters_;
};

}  // namespace ensmap::ex
