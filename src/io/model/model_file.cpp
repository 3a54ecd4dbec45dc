#include "io/model/model_file.hpp"

#include <algorithm>
#include <tuple>

#include "basis/monomial_table.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {
namespace {

/// The numerator and denominator of a number, or of a fraction in quotation marks.
std::pair<double, double> table_entry(Json entry) {
  if (!entry.is_text()) return {entry.number(), 1};
  const std::string_view text = entry.text();
  const std::size_t slash = text.find('/');
  const auto above = parse_real(trimmed(text.substr(0, slash)));
  const auto below = slash == std::string_view::npos ? 1 : parse_real(trimmed(text.substr(slash + 1)));
  if (!above || !below || *below == 0) entry.fail_expecting("a number, or a fraction such as \"1/3\"");
  return {*above, *below};
}

void define_basis(Json definition, Registry &registry) {
  definition.allow_keys({"name", "monomial_coefficients", "monomials"});
  const Json rows = definition.at("monomial_coefficients");
  if (rows.size() == 0) rows.fail("a basis needs at least one function.");
  int variables = 1;
  std::vector<Orders> monomials;
  if (const auto tuples = definition.find("monomials")) {
    for (const Json tuple : *tuples) {
      if (monomials.empty()) variables = static_cast<int>(std::clamp<Index>(tuple.size(), 1, 3));
      monomials.push_back(json_orders(tuple, variables, "exponents"));
    }
  } else {
    for (int power = 0, count = static_cast<int>((*rows.begin()).size()); power < count; ++power)
      monomials.push_back({power});
  }
  std::vector<double> numerators;
  std::vector<double> denominators;
  for (const Json row : rows) {
    row.require_size(length(monomials), "coefficients");
    for (const Json entry : row)
      std::tie(numerators.emplace_back(), denominators.emplace_back()) = table_entry(entry);
  }
  if (numerators.empty()) rows.fail("a basis needs at least one monomial.");
  const std::string_view name = definition.at("name").text();
  definition.with_path([&] {
    registry.define(name, rational_table(variables, monomials, numerators, {}, denominators),
                    definition.document().name());
  });
}

}  // namespace

void define_bases(Json list, Registry &registry) {
  for (const Json definition : list) define_basis(definition, registry);
}

ModelFile::ModelFile(Bytes bytes, const std::string &path, const Registry &registry)
    : document_(decode_text(std::move(bytes), path), path), registry_(registry) {
  const Json root = document_.root();
  const std::optional<Json> version = root.find("ensmap");
  if (version && version->number() != 1) {
    version->fail_as(ENSMAP_ERROR_UNSUPPORTED, cat("the model has version ", version->number(),
                                                   " of the format, but this library reads 1."));
  }
  root.allow_keys({"ensmap", "description", "mesh", "define_bases", "bases", "components", "continuity",
                   "constraints", "parameters", "solve"});
  if (!version)
    root.fail("the key \"ensmap\" is missing. A model starts with \"ensmap\": 1, its format's version.");
  if (const auto list = root.find("define_bases")) define_bases(*list, registry_);
  if (const auto bases = root.find("bases"); bases && bases->is_object()) {
    if (!bases->find("fieldml")) bases->fail_expecting(R"(a list of rules, or {"fieldml": FILE})");
    bases->allow_keys({"fieldml"});
    const std::string file = path_beside(path, bases->at("fieldml").text());
    fieldml_bases_ = bases->with_path([&] { return read_element_bases(file, registry_); });
  }
}

Point json_point(Json list, int dimension) {
  Point point{};
  int count = 0;
  for (const Json item : list) {
    if (count == 3 || (count >= dimension && item.number() != 0)) list.require_size(dimension, "coordinates");
    point[count++] = item.number();
  }
  if (count < dimension) list.require_size(dimension, "coordinates");
  return point;
}

Orders json_orders(Json list, int count, std::string_view things) {
  list.require_size(count, things);
  Orders orders{};
  int *next = orders.data();
  for (const Json item : list) *next++ = static_cast<int>(item.integer(0, Index{3} * max_degree));
  return orders;
}

const Group &json_group(Json name, const MeshData &mesh, bool faces_wanted) {
  const std::string given = name.is_number() ? cat(name.integer(0, max_count)) : std::string(name.text());
  for (const std::string &wanted : {given, given + (faces_wanted ? " (faces)" : " (elements)")}) {
    const auto found = std::ranges::find(mesh.groups, wanted, &Group::name);
    if (found != mesh.groups.end()) return *found;
  }
  std::vector<std::string> names;
  for (const Group &group : mesh.groups) names.push_back(group.name);
  name.fail_as(
      ENSMAP_ERROR_NAME,
      cat("the mesh has no group ", excerpt(given),
          names.empty() ? ", nor any other." : cat(". Did you mean \"", nearest_word(given, names), "\"?")));
}

std::optional<std::vector<Id>> json_elements(Json rule, const MeshData &mesh) {
  rule.require_one_of({"elements", "group"}, false);
  if (const auto list = rule.find("elements")) return list->indices(length(mesh.shapes), "element");
  const std::optional<Json> name = rule.find("group");
  if (!name) return std::nullopt;
  const Group &group = json_group(*name, mesh, false);
  if (group.of_faces) {
    name->fail_as(ENSMAP_ERROR_NAME,
                  cat(excerpt(group.name), " is a group of faces, but one of elements is needed."));
  }
  return group.elements;
}

}  // namespace ensmap
