#include "audit_report.hpp"

#include <algorithm>
#include <array>

namespace ensmap::cli {
namespace {

/// In the units of ensmap_audit_get_places(): smaller jumps are not worth a place in the list.
constexpr double least_listed_jump = 1e-11;

double audit_figure(const ensmap_audit *audit, const char *name) {
  double value = 0;
  check(ensmap_audit_get_figure(audit, name, &value));
  return value;
}

Report &start_row(Session &session, const char *list, bool of_map, const AuditNames &names) {
  Report &row = session.report()[list].push();
  if (!names.field.empty()) row["field"] = names.field;
  row["of"] = of_map ? "map" : "values";
  return row;
}

Report parameter_name(const ensmap_map *map, int64_t parameter) {
  if (parameter == 0) return "constant term";
  const std::string name = text_of(ensmap_map_get_parameter_name, map, parameter);
  return name.empty() ? Report(parameter) : Report(name);
}

int64_t element_dimension_of(const ensmap_map *map) {
  Handle<ensmap_space> space(ensmap_space_destroy);
  Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
  int64_t dimension = 0;
  check(ensmap_map_get_space(map, space.out()));
  check(ensmap_space_get_mesh(space, mesh.out()));
  check(ensmap_mesh_get_sizes(mesh, nullptr, &dimension, nullptr, nullptr, nullptr));
  return dimension;
}

void report_places(Session &session, const ensmap_audit *audit, bool of_map, const AuditNames &names,
                   int derivative, int64_t count) {
  constexpr std::array contact_names = {"face", "hanging face", "periodic face",
                                        "edge", "vertex",       "collapsed"};
  std::vector<double> jumps(count);
  std::vector<int64_t> contacts(count);
  std::vector<int64_t> elements(2 * count);
  std::vector<double> local(6 * count);
  std::vector<int64_t> parameters(count);
  check(ensmap_audit_get_places(audit, derivative, count, jumps.data(), contacts.data(), elements.data(),
                                local.data(), parameters.data()));
  const int64_t dimension = element_dimension_of(names.map);
  for (int64_t k = 0; k < count && jumps[k] > least_listed_jump; ++k) {
    Report &row = start_row(session, "worst_places", of_map, names);
    row[std::array{"value_jump", "slope_jump", "curvature_jump"}[derivative]] = jumps[k];
    row["contact"] = contact_names[contacts[k]];
    for (const int64_t element : {elements[2 * k], elements[2 * k + 1]}) {
      row["elements"].push(names.identifiers.empty() ? element : names.identifiers[element - 1]);
    }
    row["local"] = std::vector(&local[6 * k], &local[6 * k] + dimension);
    if (of_map) row["parameter"] = parameter_name(names.map, parameters[k]);
  }
}

void report_dependence(Report &row, const ensmap_audit *audit, const ensmap_map *map, int64_t worst) {
  row["parameters"] = static_cast<int64_t>(audit_figure(audit, "parameters"));
  double count = 0;
  const ensmap_status status = ensmap_audit_get_figure(audit, "dependent_parameters", &count);
  if (status == ENSMAP_ERROR_LIMIT) return;
  check(status);
  std::vector<int64_t> dependent(static_cast<std::size_t>(count));
  check(ensmap_audit_get_dependent(audit, std::ssize(dependent), dependent.data()));
  row["independent"] = dependent.empty();
  if (dependent.empty()) return;
  row["dependent_parameters"] = dependent.size();
  for (int64_t k = 0; k < std::min<int64_t>(worst, std::ssize(dependent)); ++k)
    row["such_as"].push(parameter_name(map, dependent[k]));
}

}  // namespace

void report_audit(Session &session, const ensmap_audit *audit, bool of_map, const AuditNames &names,
                  int64_t worst) {
  Report &row = start_row(session, "audits", of_map, names);
  row["interfaces"] = static_cast<int64_t>(audit_figure(audit, "interfaces"));
  row["value_jump"] = audit_figure(audit, "value_jump");
  row["slope_jump"] = audit_figure(audit, "slope_jump");
  const bool curvature = audit_figure(audit, "curvature_jump") > 0;
  if (curvature) row["curvature_jump"] = audit_figure(audit, "curvature_jump");
  // A field of an EX file promises no continuity.
  if (names.field.empty()) row["violation"] = audit_figure(audit, "violation");
  if (of_map) report_dependence(row, audit, names.map, worst);
  for (int derivative = 0; derivative < (curvature ? 3 : 2); ++derivative) {
    report_places(session, audit, of_map, names, derivative,
                  std::min(worst, static_cast<int64_t>(audit_figure(audit, "places"))));
  }
}

}  // namespace ensmap::cli
