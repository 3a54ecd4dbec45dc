// Which of a document's elements make its mesh.
#include <algorithm>

#include "io/ex/model.hpp"
#include "io/text/text_file.hpp"

namespace ensmap::ex {
namespace {

/// For each field, whether some element interpolates it.
std::vector<bool> interpolated_fields(const Region &region, const ElementSet &set) {
  std::vector<bool> used(set.templates.size());
  for (const Appearance &appearance : set.appearances) used[appearance.template_id] = true;
  std::vector<bool> fields(region.fields.size());
  for (Index template_id = 0; template_id < length(used); ++template_id) {
    if (!used[template_id]) continue;
    for (const ElementField &field : set.templates[template_id]) {
      fields[field.field] = !region.fields[field.field].constant && !region.fields[field.field].replaced;
    }
  }
  return fields;
}

/// How well a field serves to describe the mesh: 0 for not at all, 1 without a geometry, more with one.
int merit(const FieldInfo &info, const Selection &selection) {
  if (!selection.coordinates.empty()) return info.name == selection.coordinates ? 2 : 0;
  if (info.role != ENSMAP_EX_ROLE_COORDINATE || !is_position(info)) return info.usable() ? 1 : 0;
  return info.name == "coordinates" ? 3 : 2;
}

void keep_defining(const ElementSet &set, Id field, std::vector<Id> &elements) {
  std::erase_if(elements, [&](Id element) { return !set.find(element, field); });
}

}  // namespace

bool is_position(const FieldInfo &info) noexcept {
  return info.numeric() && !info.fibre && !info.constant && info.components.size() <= 3;
}

void select(Document &document, Selection selection) {
  document.selection = std::move(selection);
  const Region &region = document.region();
  const std::string &name = document.selection.coordinates;
  if (!name.empty() && !is_position(region.fields[region.field(name)])) {
    fail(ENSMAP_ERROR_VALUE, "the field ", excerpt(name),
         " cannot be a position, which has up to three real components.");
  }
}

MeshChoice try_choose_mesh(const Document &document) {
  const Region &region = document.region();
  MeshChoice choice;
  int best = 0;
  for (int dimension = 3; dimension > 0 && best < 2; --dimension) {
    if (document.selection.dimension != 0 && dimension != document.selection.dimension) continue;
    const std::vector<bool> interpolated = interpolated_fields(region, region.mesh(dimension));
    for (Id field = 0; field < length(interpolated); ++field) {
      const int score = interpolated[field] ? merit(region.fields[field], document.selection) : 0;
      if (score <= best) continue;
      best = score;
      choice = {dimension, field, score > 1, {}};
    }
  }
  if (best == 0) return choice;
  const ElementSet &set = region.mesh(choice.dimension);
  choice.elements = set.numbering.sorted();
  keep_defining(set, region.usable_field(region.fields[choice.field].name), choice.elements);
  return choice;
}

MeshChoice choose_mesh(const Document &document) {
  MeshChoice choice = try_choose_mesh(document);
  if (!choice.elements.empty()) return choice;
  const Selection &selection = document.selection;
  fail(ENSMAP_ERROR_STATE, document.files.empty() ? "" : document.files.back() + ": ", "no element",
       selection.dimension > 0 ? cat(" of dimension ", selection.dimension) : "", " in the region ",
       excerpt(document.region().path), " defines ",
       selection.coordinates.empty() ? "a field" : excerpt(selection.coordinates), ", so there is no mesh.",
       document.region().has_elements() ? " Faces and lines that only inherit fields do not count."
                                        : " If the elements are in another file, read that too.");
}

MeshChoice narrowed(const Document &document, MeshChoice choice, Id field) {
  const Region &region = document.region();
  const std::size_t before = choice.elements.size();
  keep_defining(region.mesh(choice.dimension), field, choice.elements);
  choice.is_part = choice.is_part || choice.elements.size() < before;
  if (choice.elements.empty()) {
    fail(ENSMAP_ERROR_STATE, "no element of the mesh, whose dimension is ", choice.dimension,
         ", defines the field ", excerpt(region.fields[field].name), ".");
  }
  return choice;
}

}  // namespace ensmap::ex
