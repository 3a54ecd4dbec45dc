#include "io/ex/element_map.hpp"

#include <algorithm>
#include <numbers>

#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

/// What brings an angle within half a turn of another.
double towards(double angle, double other) noexcept {
  if (angle > other + std::numbers::pi) return -full_turn;
  return angle < other - std::numbers::pi ? full_turn : 0;
}

double step_along_row(AngleRule rule, double angle, double before) noexcept {
  switch (rule) {
    case AngleRule::increasing: return angle <= before ? full_turn : 0;
    case AngleRule::non_decreasing: return angle < before ? full_turn : 0;
    case AngleRule::decreasing: return angle >= before ? -full_turn : 0;
    case AngleRule::non_increasing: return angle > before ? -full_turn : 0;
    default: return towards(angle, before);
  }
}

/// The value functions of a tensor-product basis, by basis node.
struct ValueGrid {
  std::array<int, 3> size = {1, 1, 1};
  std::vector<int> functions;  ///< The first direction fastest.

  explicit ValueGrid(const std::vector<FunctionTag> &tags) {
    for (int k = 0; k < length(tags); ++k) {
      if (tags[k].label() != 0) continue;
      functions.push_back(k);
      for (int i = 0; i < 3; ++i) size[i] = std::max(size[i], tags[k].node[i] + 1);
    }
  }
  [[nodiscard]] bool is_complete() const noexcept {
    return length(functions) == Index{size[0]} * size[1] * size[2];
  }
  int operator()(int i, int j, int k) const noexcept { return functions[(k * size[1] + j) * size[0] + i]; }
};

/// On the axis an angle means nothing, and files give 0. For the first side that has only zeros, pairs each
/// function with the one a node further in.
std::vector<std::array<int, 2>> axis_functions(const ValueGrid &grid, std::span<const double> angles) {
  for (const int direction : {2, 1}) {
    const int last = grid.size[direction] - 1;
    for (int side = 0; side <= last && last > 0; side += last) {
      const int inner = side == 0 ? 1 : last - 1;
      std::vector<std::array<int, 2>> pairs;
      for (int other = 0; other < grid.size[3 - direction]; ++other) {
        for (int i = 0; i < grid.size[0]; ++i) {
          const auto at = [&](int depth) {
            return direction == 2 ? grid(i, other, depth) : grid(i, depth, other);
          };
          pairs.push_back({at(side), at(inner)});
        }
      }
      if (std::ranges::all_of(pairs, [&](const auto &pair) { return angles[pair[0]] == 0; })) return pairs;
    }
  }
  return {};
}

/// The multiples of 2π to add to each function's angle.
void find_turns(AngleRule rule, const ValueGrid &grid, std::span<const double> angles,
                std::span<double> turns) {
  const auto turned = [&](int function) { return angles[function] + turns[function]; };
  for (int k = 0; k < grid.size[2]; ++k) {
    const double layer = k == 0 ? 0 : towards(angles[grid(0, 0, k)], turned(grid(0, 0, k - 1)));
    for (int j = 0; j < grid.size[1]; ++j) {
      const double row = j == 0 ? 0 : towards(angles[grid(0, j, k)], turned(grid(0, j - 1, k)));
      turns[grid(0, j, k)] = j == 0 ? layer : row;
      for (int i = 1; i < grid.size[0]; ++i) {
        const int function = grid(i, j, k);
        turns[function] = layer + row;
        turns[function] += step_along_row(rule, turned(function), turned(grid(i - 1, j, k)));
      }
    }
  }
}

}  // namespace

double ComponentUse::real(int k) const {
  if (stencil().storage == FieldStencil::Storage::nodes && stencil().scales[k].shared()) {
    return set().shared_scales.at(scale_key(set(), *found.appearance, places(), stencil().scales[k]));
  }
  return set().reals[found.appearance->reals + places().reals[k]];
}

ParameterTerm ComponentUse::resolve(const StencilTerm &term) const {
  const FieldInfo &info = region.fields[field];
  const auto refuse = [&](const auto &...parts) {
    fail(ENSMAP_ERROR_FORMAT, document.origin(*found.appearance), "element ",
         set().numbering.identifier(element), " takes component ", excerpt(info.components[component]),
         " of ", excerpt(info.name), " from node ", node(term.node), parts...);
  };
  ParameterTerm entry = {term.function, 0, 1, region.nodes.numbering.find(node(term.node)), term.slot};
  if (entry.node == no_id)
    refuse(", which no file defines. If the nodes are in another file, read that too.");
  const NodeSet::Found at = region.nodes.find(entry.node, field);
  if (!at) refuse(", which does not define that field.");
  const NodeLayout &layout = at.definition->components[component];
  if (stencil().by_index) {
    const int labels = static_cast<int>(layout.labels.size());
    if (labels > 0) entry.slot = {layout.labels[term.slot.version % labels], term.slot.version / labels};
    if (!layout.has(entry.slot)) refuse(", which has no value with index ", term.slot.version + 1, ".");
  }
  if (!layout.has(entry.slot)) refuse(", which has no ", slot_name(entry.slot), ".");
  entry.source = at.appearance->reals + layout.place(entry.slot);
  return entry;
}

void ComponentUse::require_parameters() const {
  for (const StencilTerm &term : stencil().terms) static_cast<void>(resolve(term));
}

ElementMapper::ElementMapper(const Document &document, int dimension, Id field, int component,
                             ZincBases &bases)
    : document_(document),
      region_(document.region()),
      dimension_(dimension),
      field_(field),
      first_(std::max(component, 0)),
      count_(component < 0 ? static_cast<int>(region_.fields[field].components.size()) : 1),
      bases_(bases),
      terms_left_(10'000'000 + 256 * (source_count() + length(region_.mesh(dimension).nodes))) {}

Index ElementMapper::source_count() const noexcept {
  return length(region_.nodes.reals) + length(region_.mesh(dimension_).reals) +
         length(region_.fields[field_].constants);
}

double ElementMapper::value(Index source) const noexcept {
  for (const std::vector<double> *pool : {&region_.nodes.reals, &region_.mesh(dimension_).reals}) {
    if (source < length(*pool)) return (*pool)[source];
    source -= length(*pool);
  }
  return region_.fields[field_].constants[source];
}

const ElementParameters &ElementMapper::map(Id element) {
  const ElementSet &set = region_.mesh(dimension_);
  const FileShape &shape = set.elements[element].shape;
  ComponentUse use = {document_, region_, dimension_, element, field_, first_, set.find(element, field_)};
  map_.basis = nullptr;
  for (use.component = first_; use.component < first_ + count_; ++use.component) {
    const ZincBasis &own = bases_.get(shape, use.stencil().basis);
    map_.basis = map_.basis == nullptr ? &own : &bases_.common(*map_.basis, own);
  }
  map_.entries.clear();
  map_.offset.assign(map_.basis->tags.size() * count_, 0);
  for (use.component = first_; use.component < first_ + count_; ++use.component) {
    const ZincBasis &own = bases_.get(shape, use.stencil().basis);
    gather(use);
    if (use.stencil().rule != AngleRule::none) apply_angle_rule(use.stencil().rule, own);
    append(own, use.component - first_);
  }
  terms_left_ -= length(map_.entries) + length(map_.offset);
  if (terms_left_ < 0) {
    fail(ENSMAP_ERROR_LIMIT, document_.origin(*use.found.appearance), "the map of ",
         excerpt(region_.fields[field_].name), " has more than 256 terms for each number in the file.");
  }
  map_.values = map_.offset;
  for (const ParameterTerm &entry : map_.entries)
    map_.values[entry.row] += entry.weight * value(entry.source);
  return map_;
}

void ElementMapper::gather(const ComponentUse &use) {
  const FieldStencil &stencil = use.stencil();
  own_.clear();
  own_offset_.assign(stencil.functions, 0);
  const Index first_stored = length(region_.nodes.reals);
  if (stencil.storage == FieldStencil::Storage::field) {
    const FieldInfo &info = region_.fields[field_];
    if (info.constants.empty()) {
      fail(ENSMAP_ERROR_FORMAT, document_.origin(*use.found.appearance), "the constant field ",
           excerpt(info.name), " is given no \"Values:\".");
    }
    own_.push_back({0, first_stored + length(use.set().reals) + use.component, 1, no_id, {}});
  } else if (stencil.storage == FieldStencil::Storage::element) {
    for (int k = 0; k < stencil.functions; ++k) {
      own_.push_back({k, first_stored + use.found.appearance->reals + use.places().reals[k], 1, no_id, {}});
    }
  }
  for (const StencilTerm &term : stencil.terms) {
    ParameterTerm &entry = own_.emplace_back(use.resolve(term));
    for (const int scale : term.scales) entry.weight *= use.real(scale);
  }
}

void ElementMapper::apply_angle_rule(AngleRule rule, const ZincBasis &basis) {
  const ValueGrid grid(basis.tags);
  if (!grid.is_complete()) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "the field ", excerpt(region_.fields[field_].name), " has the rule \"",
         angle_rule_names[static_cast<int>(rule)], "\" with the basis ", basis.basis->name(),
         ", but such rules need a tensor product.");
  }
  std::vector<double> angles(basis.tags.size());
  for (const ParameterTerm &entry : own_) angles[entry.row] += entry.weight * value(entry.source);
  for (const std::array<int, 2> &pair : axis_functions(grid, angles)) {
    angles[pair[0]] = angles[pair[1]];
    std::erase_if(own_, [&](const ParameterTerm &entry) { return entry.row == pair[0]; });
    for (Index k = length(own_); k-- > 0;) {
      if (own_[k].row == pair[1]) own_.emplace_back(ParameterTerm(own_[k])).row = pair[0];
    }
  }
  find_turns(rule, grid, angles, own_offset_);
}

void ElementMapper::append(const ZincBasis &own, int component) {
  const ZincBasis &common = *map_.basis;
  const auto row = [&](int function) { return common.place[function] * count_ + component; };
  if (&own == &common) {
    for (const ParameterTerm &entry : own_) map_.entries.emplace_back(entry).row = row(entry.row);
    for (int k = 0; k < length(own_offset_); ++k) map_.offset[row(k)] = own_offset_[k];
    return;
  }
  const Matrix<double> &matrix = bases_.converter(*own.basis, common);
  for (int k = 0; k < matrix.rows(); ++k) {
    for (const ParameterTerm &entry : own_) {
      const double factor = matrix(k, own.place[entry.row]);
      if (factor != 0)
        map_.entries.push_back({row(k), entry.source, factor * entry.weight, entry.node, entry.slot});
    }
    for (int j = 0; j < length(own_offset_); ++j)
      map_.offset[row(k)] += matrix(k, own.place[j]) * own_offset_[j];
  }
}

}  // namespace ensmap::ex
