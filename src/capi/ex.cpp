// Reading, changing and writing EX documents, and their meshes and fields.
#include <ensmap/ex.h>

#include <algorithm>
#include <cmath>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/ex/import.hpp"
#include "io/ex/model.hpp"
#include "io/ex/reader.hpp"
#include "io/ex/writer.hpp"
#include "io/text/text_file.hpp"

using namespace ensmap;

namespace {

MeshPointer finished_mesh(const ex::Document &document, const ex::MeshChoice &choice) {
  return std::make_shared<const Mesh>(ex::build_mesh(document, choice));
}

FieldPointer field_of(const ensmap_ex &handle, Id field, int component) {
  const ex::Document &document = handle.document();
  if (const ex::FieldInfo &info = document.region().fields[field]; !info.numeric()) {
    fail(ENSMAP_ERROR_VALUE, "the field ", excerpt(info.name),
         " holds text or locations, which elements do not interpolate.");
  }
  const ex::MeshChoice whole = handle.choice().elements.empty() ? ex::choose_mesh(document) : handle.choice();
  const ex::MeshChoice part = ex::narrowed(document, whole, field);
  const MeshPointer mesh = !part.is_part
                               ? handle.state->mesh.get([&] { return finished_mesh(document, whole); })
                               : finished_mesh(document, part);
  return ex::build_field(document, part, mesh, field, component);
}

int component_argument(const ex::FieldInfo &info, std::string_view name) {
  if (name.empty()) return -1;
  const auto found = std::ranges::find(info.components, name);
  if (found == info.components.end()) {
    fail(ENSMAP_ERROR_NAME, "the field ", excerpt(info.name), " has no component ", excerpt(name),
         ". Did you mean ", excerpt(nearest_word(name, info.components)), "?");
  }
  return static_cast<int>(found - info.components.begin());
}

Audit audit_of(const ensmap_ex &handle, Id number, bool of_map, int order) {
  const ex::Document &document = handle.document();
  const ex::FieldInfo &info = document.region().fields[number];
  const FieldPointer field = field_of(handle, number, -1);
  if (of_map) return Audit::of_map(field->map(), order, false);
  if (info.system == CoordinateSystem::cartesian || !ex::is_position(info))
    return Audit::of_field(*field, order);
  ex::MeshChoice choice = ex::narrowed(document, handle.choice(), number);
  if (choice.field == number && choice.positions)
    return Audit::of_positions(field->map(), field->mesh(), order);
  choice.field = number;
  choice.positions = true;
  return Audit::of_positions(field->map(), *finished_mesh(document, choice), order);
}

ex::FieldInfo declaration_argument(const char *name, ensmap_ex_role role, ensmap_system system,
                                   double focus) {
  option_argument(role, ENSMAP_EX_ROLE_ANATOMICAL, "the role", "ENSMAP_EX_ROLE");
  option_argument(system, ENSMAP_SYSTEM_OBLATE, "the system", "ENSMAP_SYSTEM");
  ex::FieldInfo info;
  info.name = text_argument(name, "name");
  info.role = role;
  info.fibre = role == ENSMAP_EX_ROLE_ANATOMICAL;
  if (!info.fibre) info.system = static_cast<CoordinateSystem>(system);
  if (info.system >= CoordinateSystem::prolate) {
    if (!(focus > 0 && std::isfinite(focus)))
      fail(ENSMAP_ERROR_VALUE, "the focus is ", focus, ", but must be positive.");
    info.focus = focus;
  }
  return info;
}

}  // namespace

ensmap_status ensmap_ex_create(const ensmap_context *context, ensmap_ex **ex) {
  return create(__func__, context, ex, "ex", [&] {
    return new ensmap_ex{context->context, std::make_unique<ensmap_ex::State>()};
  });
}

ensmap_status ensmap_ex_read(const ensmap_context *context, const char *path, ensmap_ex **ex) {
  return create(__func__, context, ex, "ex", [&] {
    const std::string name(text_argument(path, "path"));
    auto state = std::make_unique<ensmap_ex::State>();
    state->document = ex::read_document(read_text(name), name);
    return new ensmap_ex{context->context, std::move(state)};
  });
}

ensmap_status ensmap_ex_merge(ensmap_ex *ex, const char *path) {
  return guarded(__func__, ex, [&] {
    const std::string name(text_argument(path, "path"));
    ex->edit([&](ex::Document &document) { ex::parse(document, read_text(name), name); });
  });
}

ensmap_status ensmap_ex_destroy(ensmap_ex *ex) { return destroy(ex); }

ensmap_status ensmap_ex_select(ensmap_ex *ex, const char *region, int64_t dimension,
                               const char *coordinates) {
  return guarded(__func__, ex, [&] {
    if (dimension < 0 || dimension > 3)
      fail(ENSMAP_ERROR_VALUE, "the dimension is ", dimension, ", but must be 1 to 3, or 0 for the highest.");
    ex->edit([&](ex::Document &document) {
      ex::select(document, {optional_text(region), static_cast<int>(dimension), optional_text(coordinates)});
    });
  });
}

ensmap_status ensmap_ex_get_mesh(const ensmap_ex *ex, ensmap_mesh **mesh) {
  return create(__func__, ex, mesh, "mesh", [&] {
    return new ensmap_mesh{
        ex->context, ensmap_mesh::Stages(ex::build_mesh(ex->document(), ex::choose_mesh(ex->document())))};
  });
}

ensmap_status ensmap_ex_get_field(const ensmap_ex *ex, const char *name, const char *component,
                                  ensmap_field **field) {
  return create(__func__, ex, field, "field", [&] {
    const ex::Region &region = ex->document().region();
    const Id number = region.usable_field(text_argument(name, "name"));
    return new ensmap_field{
        ex->context,
        field_of(*ex, number, component_argument(region.fields[number], optional_text(component)))};
  });
}

ensmap_status ensmap_audit_create_from_ex(const ensmap_ex *ex, const char *name, int64_t of_map,
                                          int64_t order, ensmap_audit **audit) {
  return create(__func__, ex, audit, "audit", [&] {
    const Id number = ex->document().region().usable_field(text_argument(name, "name"));
    return new ensmap_audit{ex->context, audit_of(*ex, number, of_map != 0, audit_order_argument(order))};
  });
}

ensmap_status ensmap_ex_add_mesh(ensmap_ex *ex, const ensmap_mesh *mesh) {
  return guarded(__func__, ex, [&] {
    const Mesh &finished = *required(mesh, "mesh").mesh.finished();
    ex->edit([&](ex::Document &document) { ex::add_mesh(document, finished); });
  });
}

ensmap_status ensmap_ex_add_field(ensmap_ex *ex, const char *name, const ensmap_field *field,
                                  ensmap_ex_role role, ensmap_system system, double focus) {
  return guarded(__func__, ex, [&] {
    const Field &given = *required(field, "field").field;
    const ex::FieldInfo info = declaration_argument(name, role, system, focus);
    ex->edit([&](ex::Document &document) { ex::add_field(document, info, given); });
  });
}

ensmap_status ensmap_ex_write(const ensmap_ex *ex, const char *path) {
  return guarded(__func__, ex, [&] { ex::write_document(ex->document(), text_argument(path, "path")); });
}
