#include <algorithm>
#include <array>

#include "ex_input.hpp"
#include "field_input.hpp"

namespace ensmap::cli {
namespace {

constexpr std::array ex_roles = {"field", "coordinate", "anatomical"};
constexpr std::array ex_systems = {"cartesian", "cylindrical", "spherical", "prolate", "oblate"};

template <std::size_t N>
int32_t code_of(const std::array<const char *, N> &names, const std::string &name) {
  return static_cast<int32_t>(std::ranges::find(names, name) - names.begin());
}

class ExCommand : public Command {
 public:
  void describe(Options &options) override {
    source_.describe(options);
    options.add("--into", &into_, "An EX file with the same mesh, to whose content the field is added",
                "FILE");
    options
        .add("--role", &role_, "What the field is (default: coordinate if that is its name, else field)",
             "ROLE")
        .choices = {ex_roles.begin(), ex_roles.end()};
    options.add("--system", &system_, "What the components of a position mean (default: cartesian)", "NAME")
        .choices = {ex_systems.begin(), ex_systems.end()};
    options.add("--focus", &focus_, "The focus of a spheroidal system (default: 1)", "A");
    ex_.describe(options);
  }

  void run(Session &session) override {
    const std::string output = session.out_file("model.exf");
    const ModelInput &input = source_.model_input();
    const ensmap_format format = file_format(session, input.path);
    const bool mesh_alone = is_mesh_format(format) && !input.has_mesh_options();
    if (mesh_alone && (source_.gives_values() || !into_.empty())) {
      throw UsageError("\"" + input.path + "\" is a mesh, so a field on it needs --basis.");
    }
    const std::string host = into_.empty() && format == ENSMAP_FORMAT_EX ? input.path : into_;
    // Only a model file can say of which part of an EX file to make the map.
    if (into_.empty() && (host.empty() || !mesh_alone)) ex_.refuse(input.path, !host.empty());
    Handle<ensmap_ex> document(ensmap_ex_destroy);
    if (host.empty()) {
      check(ensmap_ex_create(session.context(), document.out()));
    } else {
      document = ex_.read(session, host);
    }
    if (!mesh_alone) {
      add_field(session, document);
    } else if (host.empty()) {
      Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
      check(ensmap_mesh_read(session.context(), input.path.c_str(), 0, mesh.out()));
      check(ensmap_ex_add_mesh(document, mesh));
    }
    check(ensmap_ex_write(document, output.c_str()));
    report_document(session, document);
  }

 private:
  void add_field(Session &session, ensmap_ex *document) {
    source_.read(session);
    int64_t parameters = 0;
    check(ensmap_map_get_sizes(source_.map(), nullptr, &parameters, nullptr));
    session.report()["ensemble_parameters"] = parameters;
    Handle<ensmap_field> zero(ensmap_field_destroy);
    if (!source_.has_field()) {
      check(ensmap_field_create(source_.map(), 1, parameters, std::vector<double>(parameters).data(),
                                zero.out()));
    }
    if (role_.empty()) role_ = source_.name() == "coordinates" ? "coordinate" : "field";
    check(ensmap_ex_add_field(document, source_.name().c_str(), source_.has_field() ? source_.field() : zero,
                              code_of(ex_roles, role_), code_of(ex_systems, system_), focus_));
  }

  FieldInput source_;
  ExInput ex_;
  std::string into_;
  std::string role_;
  std::string system_ = "cartesian";
  double focus_ = 1;
};

const Registration<ExCommand> ex_command(
    "ex", "Write a mesh, map or field in the EX format, for Zinc and OpenCMISS");

}  // namespace
}  // namespace ensmap::cli
