#include "mesh_report.hpp"
#include "model_input.hpp"

namespace ensmap::cli {
namespace {

class InfoCommand : public Command {
 public:
  void describe(Options &options) override {
    options.argument("FILE", &path_, "A mesh file (Gmsh or EX) or a model file");
    options.add("--gauss", &gauss_, "Gauss points along each direction, for the measure (default: enough)",
                "N");
    options.add("--touching", &touching_, "Join hanging faces and duplicated vertices");
    options.add("--periodic", &periodic_, "Join the faces that the file's $Periodic section pairs");
  }

  void run(Session &session) override {
    if (gauss_ && *gauss_ < 1) throw UsageError("--gauss must be 1 or more.");
    Handle<ensmap_mesh> mesh(ensmap_mesh_destroy);
    check(ensmap_mesh_read(session.context(), path_.c_str(), periodic_ ? 1 : 0, mesh.out()));
    if (touching_) check(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
    report_mesh(session, mesh, gauss_.value_or(0));
  }

 private:
  std::string path_;
  std::optional<int64_t> gauss_;
  bool touching_ = false;
  bool periodic_ = false;
};

const Registration<InfoCommand> info_command("info", "Describe a mesh: its elements, groups and measure");

}  // namespace
}  // namespace ensmap::cli
