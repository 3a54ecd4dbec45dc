#include "ex_input.hpp"

#include <array>

#include "audit_report.hpp"

namespace ensmap::cli {
namespace {

int64_t count_members(const ensmap_ex *document, ensmap_ex_set set, const char *field) {
  int64_t count = 0;
  check(ensmap_ex_get_members(document, set, nullptr, field, 0, nullptr, &count));
  return count;
}

void report_field(Report &row, const ensmap_ex *document, const std::string &name) {
  ensmap_ex_role role = 0;
  ensmap_ex_type type = 0;
  int64_t components = 0;
  ensmap_system system = 0;
  double focus = 0;
  check(ensmap_ex_get_field_properties(document, name.c_str(), &role, &type, &components, &system, &focus));
  row["name"] = name;
  row["role"] = std::array{"field", "coordinate", "anatomical"}[role];
  if (type != ENSMAP_EX_TYPE_REAL) row["type"] = std::array{"real", "integer", "text", "location"}[type];
  row["components"] = components;
  if (system != ENSMAP_SYSTEM_CARTESIAN)
    row["system"] = std::array{"cartesian", "cylindrical", "spherical", "prolate", "oblate"}[system];
  if (system >= ENSMAP_SYSTEM_PROLATE) row["focus"] = focus;
  constexpr std::array sets = {"nodes", "lines", "surfaces", "solids", "data_points"};
  for (ensmap_ex_set set = ENSMAP_EX_NODES; set <= ENSMAP_EX_DATA_POINTS; ++set) {
    if (const int64_t count = count_members(document, set, name.c_str()); count > 0) row[sets[set]] = count;
  }
}

}  // namespace

void ExInput::describe(Options &options) {
  options.add("--with", &more_files, "For an EX file: another to read after it", "FILE");
  options.add("--region", &region, "For an EX file: the region (default: the first with elements)", "PATH");
  options.add("--dimension", &dimension,
              "For an EX file: the dimension of the elements (default: the highest)", "N");
  options.add("--coordinates", &coordinates, "For an EX file: the field that gives the geometry", "NAME");
}

void ExInput::refuse(const std::string &path, bool is_ex) const {
  if (more_files.empty() && region.empty() && dimension == 0 && coordinates.empty()) return;
  throw UsageError("--with, --region, --dimension and --coordinates " +
                   (is_ex ? "do not choose the mesh of a generated map. Use a model file."
                          : "are for an EX file, which \"" + path + "\" is not."));
}

Handle<ensmap_ex> ExInput::read(Session &session, const std::string &path) const {
  if (dimension < 0 || dimension > 3) throw UsageError("--dimension must be 1, 2 or 3.");
  Handle<ensmap_ex> document(ensmap_ex_destroy);
  check(ensmap_ex_read(session.context(), path.c_str(), document.out()));
  for (const std::string &file : more_files) check(ensmap_ex_merge(document, file.c_str()));
  if (!region.empty() || dimension != 0 || !coordinates.empty()) {
    check(ensmap_ex_select(document, or_null(region), dimension, or_null(coordinates)));
  }
  return document;
}

std::vector<int64_t> element_identifiers(const ensmap_ex *document, const char *field) {
  int64_t count = 0;
  check(ensmap_ex_get_elements(document, field, 0, nullptr, &count));
  std::vector<int64_t> identifiers(count);
  check(ensmap_ex_get_elements(document, field, count, identifiers.data(), nullptr));
  return identifiers;
}

void report_document(Session &session, const ensmap_ex *document) {
  Report &report = session.report();
  const std::vector<std::string> regions = lines_of(text_of(ensmap_ex_get_region_names, document));
  if (regions.size() > 1) report["regions"] = regions;
  report["nodes"] = count_members(document, ENSMAP_EX_NODES, nullptr);
  report["data_points"] = count_members(document, ENSMAP_EX_DATA_POINTS, nullptr);
  report["fields"] = std::vector<Report>();
  for (const std::string &name : lines_of(text_of(ensmap_ex_get_field_names, document))) {
    report_field(report["fields"].push(), document, name);
  }
}

void audit_fields(Session &session, const ensmap_ex *document, int64_t worst) {
  for (const std::string &name : lines_of(text_of(ensmap_ex_get_field_names, document))) {
    AuditNames names = {name, nullptr, element_identifiers(document, name.c_str())};
    ensmap_ex_type type = 0;
    check(ensmap_ex_get_field_properties(document, name.c_str(), nullptr, &type, nullptr, nullptr, nullptr));
    if (names.identifiers.empty() || type > ENSMAP_EX_TYPE_INTEGER) continue;
    Handle<ensmap_field> field(ensmap_field_destroy);
    Handle<ensmap_map> map(ensmap_map_destroy);
    const ensmap_status status = ensmap_ex_get_field(document, name.c_str(), nullptr, field.out());
    if (status == ENSMAP_ERROR_FORMAT || status == ENSMAP_ERROR_UNSUPPORTED ||
        status == ENSMAP_ERROR_GEOMETRY) {
      session.warn(last_message() + " So the field \"" + name + "\" is left out.");
      continue;
    }
    check(status);
    check(ensmap_field_get_map(field, map.out()));
    names.map = map;
    for (const bool of_map : {false, true}) {
      Handle<ensmap_audit> audit(ensmap_audit_destroy);
      check(ensmap_audit_create_from_ex(document, name.c_str(), of_map ? 1 : 0, 1, audit.out()));
      report_audit(session, audit, of_map, names, worst);
    }
  }
}

}  // namespace ensmap::cli
