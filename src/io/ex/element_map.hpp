#pragma once
#include "io/ex/document.hpp"

namespace ensmap::ex {

/// One term of an element parameter.
struct ParameterTerm {
  int row = 0;       ///< Function by function in our order, component fastest.
  Index source = 0;  ///< Identifies the number in the document; see ElementMapper::value().
  double weight = 1;
  Id node = no_id;  ///< An index; no_id for a number that an element or the field stores.
  NodeLabel slot;
};

/// The parameters of one element: the sums of the entries, plus the offsets.
struct ElementParameters {
  const ZincBasis *basis = nullptr;  ///< Holds every component.
  std::vector<ParameterTerm> entries;
  std::vector<double> offset;
  std::vector<double> values;
};

/// One component of a field in one appearance of an element.
struct ComponentUse {
  const Document &document;
  const Region &region;
  int dimension;
  Id element;
  Id field;
  int component;
  ElementSet::Found found;

  [[nodiscard]] const ElementSet &set() const noexcept { return region.mesh(dimension); }
  [[nodiscard]] const ElementComponent &places() const noexcept {
    return found.definition->components[component];
  }
  [[nodiscard]] const FieldStencil &stencil() const noexcept { return region.stencils[places().stencil]; }
  /// The identifier of one of the stencil's nodes.
  [[nodiscard]] Id node(int k) const noexcept {
    return set().nodes[found.appearance->others + places().nodes[k]];
  }
  /// One of its scale factors or stored values.
  [[nodiscard]] double real(int k) const;
  /// The node parameter of a term, with a weight of 1. Fails, giving the line, if there is no such parameter.
  [[nodiscard]] ParameterTerm resolve(const StencilTerm &term) const;
  /// Fails if resolve() would for any term.
  void require_parameters() const;
};

/// Works out the parameters of a field, element by element.
class ElementMapper {
 public:
  /// Of one component, or with -1 of all.
  ElementMapper(const Document &document, int dimension, Id field, int component, ZincBases &bases);

  [[nodiscard]] int components() const noexcept { return count_; }
  /// For an element that defines the field. The result lasts until the next call.
  const ElementParameters &map(Id element);
  /// Sources are below this.
  [[nodiscard]] Index source_count() const noexcept;
  [[nodiscard]] double value(Index source) const noexcept;

 private:
  void gather(const ComponentUse &use);
  void apply_angle_rule(AngleRule rule, const ZincBasis &basis);
  void append(const ZincBasis &own, int component);

  const Document &document_;
  const Region &region_;
  int dimension_;
  Id field_;
  int first_;
  int count_;
  ZincBases &bases_;
  Index terms_left_;
  ElementParameters map_;
  std::vector<ParameterTerm> own_;  ///< Of one component; the rows are the file's functions.
  std::vector<double> own_offset_;
};

}  // namespace ensmap::ex
