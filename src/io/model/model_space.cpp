// The "bases", "components" and "continuity" of a model file.
#include "io/model/model_file.hpp"
#include "io/text/limits.hpp"

namespace ensmap {
namespace {

/// The basis of one name on each shape, looked up when an element first needs it.
class NamedBasis {
 public:
  NamedBasis(Json rule, std::string_view use, const Registry &registry)
      : rule_(rule), use_(use), registry_(registry) {
    ids_.fill(no_id);
  }

  void assign(SpaceData &data, Index element) {
    const Shape shape = data.mesh->shape(element);
    Id &id = ids_[static_cast<int>(shape)];
    if (id == no_id) id = data.add_basis(rule_.with_path([&] { return registry_.find(use_, shape); }));
    data.basis_of[element] = id;
  }

 private:
  Json rule_;
  std::string_view use_;
  const Registry &registry_;
  std::array<Id, shape_count> ids_{};
};

void assign_json_bases(Json rules, const Registry &registry, SpaceData &data) {
  std::optional<NamedBasis> rest;
  for (const Json rule : rules) {
    rule.allow_keys({"use", "elements", "group"});
    NamedBasis basis(rule.at("use"), rule.at("use").text(), registry);
    if (const auto elements = json_elements(rule, data.mesh->data())) {
      for (const Id element : *elements) basis.assign(data, element);
    } else if (rest) {
      rule.fail("only one rule may cover the rest. Give this one \"elements\" or a \"group\".");
    } else {
      rest.emplace(basis);
    }
  }
  for (Index element = 0; rest && element < data.mesh->element_count(); ++element) {
    if (data.basis_of[element] == no_id) rest->assign(data, element);
  }
}

ContinuityRule json_continuity(Json rule, const Mesh &mesh) {
  rule.allow_keys({"order", "between", "group", "coordinates", "bias", "tension"});
  rule.require_one_of({"between", "group"}, false);
  ContinuityRule result;
  Continuity &continuity = result.continuity;
  continuity.order = static_cast<int>(rule.at("order").integer(-1, 2));
  if (const auto name = rule.find("coordinates"))
    continuity.coordinates = name->choice({"global", "element", "arc-length"});
  if (const auto bias = rule.find("bias")) continuity.bias = bias->number();
  if (const auto tension = rule.find("tension")) continuity.tension = tension->number();
  if (const auto name = rule.find("group")) {
    const Group &group = json_group(*name, mesh.data(), true);
    if (&group != &json_group(*name, mesh.data(), false)) {
      name->fail_as(ENSMAP_ERROR_NAME, cat("the mesh file has both faces and elements of this name. Write \"",
                                           group.name, "\", or the same with \"(elements)\"."));
    }
    result.group = group.name;
  }
  if (const auto pair = rule.find("between")) {
    pair->require_size(2, "elements");
    const std::vector<Id> elements = pair->indices(mesh.element_count(), "element");
    result.between = {elements[0], elements[1]};
  }
  return result;
}

}  // namespace

void ModelFile::require_few_parameters(Index elements, Shape shape) const {
  const Json root = document_.root();
  const std::optional<Json> rules = root.find("bases");
  // A small mesh is soon built, and its space then tells exactly.
  if (elements < scaled_for_fuzzing(100'000, 10) || !rules || !rules->is_list() || rules->size() == 0) return;
  Index fewest = max_count;
  for (const Json rule : *rules) {
    const Json use = rule.at("use");
    const std::string_view name = use.text();
    fewest = std::min<Index>(fewest, use.with_path([&] { return registry_.find(name, shape); })->size());
  }
  const std::optional<Json> components = root.find("components");
  const Index parameters = elements * fewest * (components ? components->integer(1, max_components) : 1);
  if (parameters <= max_count) return;
  rules->fail_as(ENSMAP_ERROR_LIMIT, cat("the space would have ", parameters,
                                         " element parameters or more, but the limit is ", max_count, "."));
}

SpacePointer ModelFile::space(MeshPointer mesh) const {
  const Json root = document_.root();
  SpaceData data(std::move(mesh));
  if (const auto count = root.find("components"))
    data.components = static_cast<int>(count->integer(1, max_components));
  const Json bases = root.at("bases");
  if (bases.is_object()) {
    bases.with_path([&] { apply_element_bases(fieldml_bases_, registry_, data); });
  } else {
    assign_json_bases(bases, registry_, data);
  }
  if (const auto rules = root.find("continuity")) {
    bool has_default = false;
    for (const Json rule : *rules) {
      ContinuityRule parsed = json_continuity(rule, *data.mesh);
      if (!parsed.between && parsed.group.empty() && std::exchange(has_default, true)) {
        rule.fail("only one rule may cover every other interface. Give this one \"between\" or a \"group\".");
      }
      rule.with_path([&] { data.add_rule(std::move(parsed)); });
    }
  }
  return bases.with_path([&] { return std::make_shared<const Space>(std::move(data)); });
}

}  // namespace ensmap
