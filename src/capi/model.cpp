#include <ensmap/model.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "io/formats.hpp"
#include "io/model/model_file.hpp"
#include "io/text/messages.hpp"
#include "io/text/text_file.hpp"
#include "mesh/builders.hpp"

using namespace ensmap;

ensmap_status ensmap_model_read(const ensmap_context *context, const char *path, ensmap_mesh **mesh,
                                ensmap_space **space, ensmap_constraints **constraints) {
  return guarded(__func__, context, [&] {
    const CountFromOne numbering;
    const ContextPointer &state = context->context;
    const std::string name(text_argument(path, "path"));
    auto bytes = read_bytes(name);
    const FileFormat &format = detect_format(bytes, "");
    require_supported(format, name);
    if (format.read_mesh != nullptr) {
      fail(ENSMAP_ERROR_FORMAT, name, " is a mesh, not a model. Name it in a model, or read it as a mesh.");
    }
    const ModelFile model(std::move(bytes), name, *state->registry);
    const SpacePointer finished = model.space(model.mesh());
    std::unique_ptr<ensmap_constraints> made_constraints(
        new ensmap_constraints{state, finished, model.constraints(*finished)});
    std::unique_ptr<ensmap_space> made_space(new ensmap_space{state, ensmap_space::Stages(finished)});
    if (mesh != nullptr) *mesh = new ensmap_mesh{state, ensmap_mesh::Stages(finished->data().mesh)};
    if (space != nullptr) *space = made_space.release();
    if (constraints != nullptr) *constraints = made_constraints.release();
  });
}

ensmap_status ensmap_mesh_read(const ensmap_context *context, const char *path, int64_t periodic,
                               ensmap_mesh **mesh) {
  return guarded(__func__, context, [&] {
    required(mesh, "mesh");
    const bool with_periods = flag_argument(periodic, "periodic");
    const CountFromOne numbering;
    const ContextPointer &state = context->context;
    const std::string name(text_argument(path, "path"));
    auto bytes = read_bytes(name);
    MeshData data;
    if (detect_format(bytes, name).code == ENSMAP_FORMAT_MODEL) {
      if (with_periods) fail(ENSMAP_ERROR_VALUE, name, " is a model, which says itself what is periodic.");
      const ModelFile model(std::move(bytes), name, *state->registry);
      if (model.refines()) {
        *mesh = new ensmap_mesh{state, ensmap_mesh::Stages(model.mesh())};
        return;
      }
      data = model.mesh_data();
    } else {
      data = parse_mesh_file(std::move(bytes), name);
      if (with_periods) naming_file(name, [&] { use_file_periodicity(data); });
    }
    *mesh = new ensmap_mesh{state, ensmap_mesh::Stages(std::move(data))};
  });
}

ensmap_status ensmap_file_get_format(const ensmap_context *context, const char *path, ensmap_format *format) {
  return guarded(__func__, context, [&] {
    ensmap_format &result = required(format, "format");
    const std::string name(text_argument(path, "path"));
    result = detect_format(read_start(name).value_or(""), name).code;
  });
}
