#include "model_input.hpp"

#include <algorithm>

namespace ensmap::cli {

void ModelInput::describe(Options &options, const char *help) {
  options.argument("MODEL", &path, help);
  describe_mesh_options(options);
}

void ModelInput::describe_mesh_options(Options &options) {
  options.add("--basis", &basis, "For a mesh file: every element's basis (default: linear-Lagrange)", "NAME");
  options.add("--continuity", &continuity, "For a mesh file: -1 (none), 0 (default), 1 or 2", "ORDER");
  options.add("--components", &components, "For a mesh file: values at a point (default: 1)", "N");
  options.add("--touching", &touching, "For a mesh file: join hanging faces and duplicated vertices");
  options.add("--periodic", &periodic, "For a mesh file: join the faces that its $Periodic section pairs");
}

bool ModelInput::has_mesh_options() const noexcept {
  return !basis.empty() || continuity || components || touching || periodic;
}

Model ModelInput::read(Session &session) const {
  Model model;
  const ensmap_format format = file_format(session, path);
  const bool may_be_mesh = format == ENSMAP_FORMAT_UNKNOWN && has_mesh_options();
  if (is_mesh_format(format) || may_be_mesh) {
    if (continuity && (*continuity < -1 || *continuity > 2))
      throw UsageError("--continuity must be -1, 0, 1 or 2.");
    check(ensmap_mesh_read(session.context(), path.c_str(), periodic ? 1 : 0, model.mesh.out()));
    if (touching) check(ensmap_mesh_set_join(model.mesh, ENSMAP_JOIN_TOUCHING));
    const std::string use = basis.empty() ? "linear-Lagrange" : basis;
    check(ensmap_space_create(model.mesh, use.c_str(), components.value_or(1), model.space.out()));
    check(ensmap_space_set_continuity(model.space, nullptr, continuity.value_or(0), ENSMAP_COORDINATES_GLOBAL,
                                      0, 0));
    check(ensmap_constraints_create(model.space, model.constraints.out()));
    session.report()["basis"] = use;
  } else if (has_mesh_options()) {
    throw UsageError(
        "--basis, --continuity, --components, --touching and --periodic are for a mesh file, which \"" +
        path + "\" is not. A model says these things itself.");
  } else {
    check(ensmap_model_read(session.context(), path.c_str(), model.mesh.out(), model.space.out(),
                            model.constraints.out()));
  }
  model.seconds = session.lap();
  return model;
}

Handle<ensmap_map> generate_map(Session &session, const Model &model, bool expand) {
  Handle<ensmap_map> map(ensmap_map_destroy);
  check(ensmap_map_create(model.space, model.constraints, map.out()));
  report_map(session, map, expand);
  const double topology = map_figure(map, "topology_seconds");
  Report &seconds = session.report()["seconds"];
  seconds["read"] = std::max(model.seconds - topology, 0.0);
  seconds["topology"] = topology;
  seconds["map"] = session.lap();
  return map;
}

void report_map(Session &session, const ensmap_map *map, bool expand) {
  Report &report = session.report();
  const auto count = [&](const char *name) { report[name] = static_cast<int64_t>(map_figure(map, name)); };
  const bool factored = map_figure(map, "factored") != 0;
  for (const char *name : {"elements", "element_parameters", "ensemble_parameters"}) count(name);
  if (expand || !factored) {
    count("entries");
    count("max_support");
  }
  if (factored) report["factored"] = true;
  count("redundant_equations");
  for (const char *name : {"residual", "reproduction_error", "rank_margin", "condition"})
    report[name] = map_figure(map, name);
  for (const std::string &warning : lines_of(text_of(ensmap_map_get_warnings, map))) session.warn(warning);
}

double map_figure(const ensmap_map *map, const char *name) {
  double value = 0;
  check(ensmap_map_get_figure(map, name, &value));
  return value;
}

ensmap_format file_format(Session &session, const std::string &path) {
  ensmap_format format = ENSMAP_FORMAT_UNKNOWN;
  check(ensmap_file_get_format(session.context(), path.c_str(), &format));
  return format;
}

bool is_mesh_format(ensmap_format format) noexcept {
  return format != ENSMAP_FORMAT_UNKNOWN && format != ENSMAP_FORMAT_MODEL &&
         format != ENSMAP_FORMAT_MATRIX_MARKET && format != ENSMAP_FORMAT_SAVED;
}

}  // namespace ensmap::cli
