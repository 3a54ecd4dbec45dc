#include "model_input.hpp"

namespace ensmap::cli {
namespace {

class MapCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options,
                    "A model file, a mesh file with --basis, or constraint rows A in Matrix Market form");
    options.add("--constants", &constants_, "For constraint rows: the file of c in A u = c (default: 0)",
                "FILE");
    options.add("--save", &save_,
                "Write map.ensmap, which keeps a factored map small, in place of the .mtx files");
  }

  void run(Session &session) override {
    if (save_ && !session.has_out()) throw UsageError("--save needs --out DIR.");
    const bool from_rows = file_format(session, input_.path) == ENSMAP_FORMAT_MATRIX_MARKET;
    if (!from_rows && !constants_.empty()) {
      throw UsageError("--constants goes with a Matrix Market file, which \"" + input_.path + "\" is not.");
    }
    const Handle<ensmap_map> map =
        from_rows ? map_rows(session) : generate_map(session, input_.read(session), !save_);
    if (save_) {
      check(ensmap_map_save(map, session.out_file("map.ensmap").c_str()));
    } else if (session.has_out()) {
      const std::string matrix = session.out_file("map.mtx");
      check(ensmap_map_write_matrix(map, matrix.c_str(), session.out_file("offset.mtx").c_str()));
    }
    if (from_rows && session.has_out()) write_free_unknowns(session, map);
    session.report()["seconds"]["write"] = session.lap();
  }

 private:
  Handle<ensmap_map> map_rows(Session &session) const {
    if (input_.has_mesh_options()) {
      throw UsageError("\"" + input_.path +
                       "\" holds constraint rows, to which the options of a mesh do not apply.");
    }
    Handle<ensmap_map> map(ensmap_map_destroy);
    check(ensmap_map_read_rows(session.context(), input_.path.c_str(), or_null(constants_), map.out()));
    const double reading = session.lap() - map_figure(map, "map_seconds");
    report_map(session, map, true);
    Report &seconds = session.report()["seconds"];
    seconds["read"] = reading;
    seconds["topology"] = 0.0;
    seconds["map"] = map_figure(map, "map_seconds") + session.lap();
    return map;
  }

  static void write_free_unknowns(Session &session, const ensmap_map *map) {
    int64_t count = 0;
    check(ensmap_map_get_sizes(map, nullptr, &count, nullptr));
    std::vector<int64_t> unknowns(count);
    check(ensmap_map_get_free_unknowns(map, count, unknowns.data()));
    std::string text = "%%MatrixMarket matrix array integer general\n" + std::to_string(count) + " 1\n";
    for (const int64_t unknown : unknowns) text.append(std::to_string(unknown)).push_back('\n');
    session.write_out_file("free.mtx", text);
  }

  ModelInput input_;
  std::string constants_;
  bool save_ = false;
};

const Registration<MapCommand> map_command("map", "Generate the map of a model, a mesh or constraint rows");

}  // namespace
}  // namespace ensmap::cli
