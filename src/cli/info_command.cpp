#include <algorithm>

#include "audit_report.hpp"
#include "ex_input.hpp"
#include "mesh_report.hpp"
#include "model_input.hpp"

namespace ensmap::cli {
namespace {

class InfoCommand : public Command {
 public:
  void describe(Options &options) override {
    options.argument("FILE", &input_.path, "A mesh file (Gmsh or EX), a model file, or a saved map or field");
    options.add("--gauss", &gauss_, "Gauss points along each direction, for the measure (default: enough)",
                "N");
    options.add("--elements", &elements_, "Give the measure of these elements alone", "LIST");
    options.add("--audit", &audit_, "Generate the model's map and audit it");
    options.add("--map", &matrix_, "Audit this Matrix Market map of the model's space", "FILE");
    options.add("--offset", &offset_, "The constant term of that map", "FILE");
    options.add("--no-audit", &no_audit_, "Do not audit the maps that an EX or saved file holds");
    options.add("--worst", &worst_, "How many of the worst places to list (default: 3)", "N");
    input_.describe_mesh_options(options);
    ex_.describe(options);
  }

  void run(Session &session) override {
    if (gauss_ && *gauss_ < 1) throw UsageError("--gauss must be 1 or more.");
    if (worst_ < 0) throw UsageError("--worst must be 0 or more.");
    if (!offset_.empty() && matrix_.empty()) throw UsageError("--offset needs --map.");
    const ensmap_format format = file_format(session, input_.path);
    const bool of_model = audit_ || !matrix_.empty();
    if (!of_model && (!input_.basis.empty() || input_.continuity || input_.components)) {
      throw UsageError(
          "--basis, --continuity and --components describe a map, so they need --audit or --map.");
    }
    if (format == ENSMAP_FORMAT_EX && !of_model) {
      describe_ex(session);
      return;
    }
    ex_.refuse(input_.path, format == ENSMAP_FORMAT_EX);
    if (format == ENSMAP_FORMAT_SAVED) {
      describe_saved(session);
    } else if (of_model) {
      describe_model(session);
    } else {
      Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
      check(ensmap_mesh_read(session.context(), input_.path.c_str(), input_.periodic ? 1 : 0, mesh.out()));
      if (input_.touching) check(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
      describe_mesh(session, mesh, elements_);
    }
  }

 private:
  /// The measure of some elements is that of a group, which a finished mesh can no longer be given.
  void describe_mesh(Session &session, ensmap_mesh *mesh, const std::vector<int64_t> &elements) const {
    constexpr const char *group = "--elements";
    if (!elements.empty())
      check(ensmap_mesh_add_element_group(mesh, group, std::ssize(elements), elements.data()));
    report_mesh(session, mesh, gauss_.value_or(0));
    if (elements.empty()) return;
    double measure = 0;
    check(ensmap_mesh_measure(mesh, group, gauss_.value_or(0), &measure));
    session.report()["measure"] = measure;
  }

  void describe_ex(Session &session) const {
    if (input_.periodic) throw UsageError("An EX file has no periodic faces. Give them in a model file.");
    const Handle<ensmap_ex> document = ex_.read(session, input_.path);
    const std::vector<int64_t> identifiers = element_identifiers(document, nullptr);
    if (identifiers.empty() && elements_.empty() && ex_.dimension == 0 && ex_.coordinates.empty()) {
      session.report()["elements"] = 0;
      report_document(session, document);
      return;
    }
    Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
    check(ensmap_ex_get_mesh(document, mesh.out()));
    if (input_.touching) check(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
    std::vector<int64_t> numbers;
    for (const int64_t identifier : elements_) {
      const auto found = std::ranges::find(identifiers, identifier);
      if (found == identifiers.end())
        throw Failure("The mesh has no element " + std::to_string(identifier) + ".");
      numbers.push_back(found - identifiers.begin() + 1);
    }
    describe_mesh(session, mesh, numbers);
    report_document(session, document);
    if (!no_audit_) audit_fields(session, document, worst_);
  }

  void describe_model(Session &session) const {
    const Model model = input_.read(session);
    Handle<ensmap_map> map(ensmap_map_destroy);
    check(matrix_.empty()
              ? ensmap_map_create(model.space, model.constraints, map.out())
              : ensmap_map_read_matrix(model.space, matrix_.c_str(), or_null(offset_), map.out()));
    describe_map(session, map, nullptr);
  }

  void describe_saved(Session &session) const {
    if (input_.has_mesh_options() || !matrix_.empty()) {
      throw UsageError("\"" + input_.path + "\" is a saved file, which holds its own mesh and map.");
    }
    Handle<ensmap_field> field(ensmap_field_destroy);
    Handle<ensmap_map> map(ensmap_map_destroy);
    const ensmap_status status = ensmap_field_load(session.context(), input_.path.c_str(), field.out());
    check(status == ENSMAP_ERROR_STATE ? ensmap_map_load(session.context(), input_.path.c_str(), map.out())
                                       : status);
    if (field != nullptr) check(ensmap_field_get_map(field, map.out()));
    describe_map(session, map, field);
  }

  void describe_map(Session &session, const ensmap_map *map, const ensmap_field *field) const {
    if (!elements_.empty()) throw UsageError("--elements does not go with the audit of a map.");
    Handle<ensmap_space> space(ensmap_space_destroy);
    Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
    check(ensmap_map_get_space(map, space.out()));
    check(ensmap_space_get_mesh(space, mesh.out()));
    report_mesh(session, mesh, gauss_.value_or(0));
    if (no_audit_) return;
    Handle<ensmap_audit> audit(ensmap_audit_destroy);
    if (field != nullptr) {
      check(ensmap_audit_create_from_field(field, 1, audit.out()));
      report_audit(session, audit, false, {"", map, {}}, worst_);
    }
    check(ensmap_audit_create(map, 1, audit.out()));
    report_audit(session, audit, true, {"", map, {}}, worst_);
  }

  ModelInput input_;
  ExInput ex_;
  std::optional<int64_t> gauss_;
  std::vector<int64_t> elements_;
  bool audit_ = false;
  bool no_audit_ = false;
  std::string matrix_;
  std::string offset_;
  int64_t worst_ = 3;
};

const Registration<InfoCommand> info_command("info", "Describe a mesh, and audit its maps");

}  // namespace
}  // namespace ensmap::cli
