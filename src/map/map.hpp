#pragma once
#include "linalg/eliminate/rank.hpp"
#include "linalg/sparse/sparse_map.hpp"
#include "space/space.hpp"

namespace ensmap {

/// What generating a map found out.
struct Report {
  Index redundant_equations = 0;
  double residual = 0;            ///< The most by which a scaled equation is missed.
  double reproduction_error = 0;  ///< The most by which a constant or linear field that belongs is missed.
  double condition = 0;           ///< An estimate for ν; 0 if none was made.
  Margin margin;
  Warnings warnings;
  double seconds = 0;
};

/// A linear map y = S U that is applied through a factorisation, because S would be dense. Thread-safe.
class Factor {
 public:
  virtual ~Factor() = default;
  [[nodiscard]] virtual Index columns() const = 0;
  virtual void apply(std::span<const double> ensemble, std::span<double> y) const = 0;
  virtual void apply_transpose(std::span<const double> y, std::span<double> ensemble) const = 0;
  /// S itself, without a constant term. Fails with ENSMAP_ERROR_LIMIT if it is too large.
  [[nodiscard]] virtual SparseMap expanded() const = 0;
};

/// The ensemble to element parameter map u = ν U + u_c, with ν = Z, or ν = Z S in factored form. The
/// constant term of Z is u_c. Immutable once shared.
struct Map {
  SpacePointer space;  ///< Null for a map made without a mesh.
  SparseMap z;
  std::shared_ptr<const Factor> factor;  ///< Null unless the map is factored.
  Report report;
  std::vector<std::string> parameter_names;  ///< Of the leading parameters, which the user gave.
  std::vector<Id> free_unknowns;             ///< Without a mesh: the unknown that each parameter is.
  Lazy<SparseMap> expansion;

  [[nodiscard]] Index rows() const noexcept { return z.rows(); }
  [[nodiscard]] Index columns() const { return factor ? factor->columns() : z.columns(); }
  /// ν and u_c in sparse form; a factored map is expanded on first use.
  [[nodiscard]] const SparseMap &sparse() const;
  void apply(std::span<const double> ensemble, std::span<double> element, bool with_offset = true) const;
  void apply_transpose(std::span<const double> element, std::span<double> ensemble) const;
};

using MapPointer = std::shared_ptr<const Map>;

/// The most elements in which one ensemble basis function is not zero; without a mesh, the most rows.
[[nodiscard]] Index max_support(const Map &map);

/// The most rows, and the most columns, of any element's block.
[[nodiscard]] std::array<Index, 2> max_block(const Space &space, const SparseMap &nu);

}  // namespace ensmap
