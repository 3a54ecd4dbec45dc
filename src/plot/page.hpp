#pragma once
#include "plot/panel.hpp"

namespace ensmap::plot {

inline constexpr Index most_functions = 64;

/// Panels in rows. A call that fails adds nothing.
class Page {
 public:
  View view;  ///< For the panels that follow.

  void add(PanelPointer panel, std::string title);
  void add_field(const FieldPointer &field, int component, std::string title);
  void add_shape(const Field &field, std::string title);
  void add_space(const Space &space, std::string title);
  void add_basis_functions(const MapPointer &map, std::span<const Id> parameters, const std::string &title);
  void add_points(int dimension, std::span<const double> positions);

  void write(const std::string &path) const;

 private:
  std::vector<PanelPointer> panels_;
};

}  // namespace ensmap::plot
