#pragma once
#include "field/audit/samples.hpp"
#include "field/field.hpp"

namespace ensmap {

/// The value, slope and curvature of several functions, each with its components adjacent.
using Readings = std::array<std::vector<double>, 3>;

/// The largest of some jumps, and the ensemble parameter that it belongs to.
struct Largest {
  double size = 0;
  Id parameter = no_id;
};

/// Measures what is audited, on the two sides of one place after another. Each thread has its own.
class Gauge {
 public:
  virtual ~Gauge() = default;
  /// Turns to a place, and returns how many numbers each reading has there.
  virtual Index visit(const std::array<Id, 2> &elements) = 0;
  /// Adds to the readings up to `order`.
  virtual void read(int side, Id element, const Probe &probe, int order, Readings &readings) = 0;
  /// `unit` is the width of the narrower element, to the power of the derivative.
  [[nodiscard]] virtual Largest judge(std::span<const double> jumps, double unit) const;
};

/// For each column of a map, and then its constant term, the largest value that its function takes.
[[nodiscard]] std::vector<double> function_sizes(const Space &space, const SparseMap &map);

/// Measures each column of a map against its size; one of size 0 is passed over. The arguments of these three
/// must outlive the gauge.
[[nodiscard]] std::unique_ptr<Gauge> map_gauge(const Space &space, const SparseMap &map,
                                               std::span<const double> sizes);
/// `parameters` are Field::element_parameters().
[[nodiscard]] std::unique_ptr<Gauge> field_gauge(const Field &field, std::span<const double> parameters);
[[nodiscard]] std::unique_ptr<Gauge> position_gauge(const Mesh &mesh);

}  // namespace ensmap
