#include <algorithm>
#include <numeric>

#include "field_input.hpp"
#include "table_input.hpp"

namespace ensmap::cli {
namespace {

class PlotCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options);
    options.add("--show", &show_, "The panels, separated by commas: field, shape, functions, mesh, sparsity",
                "LIST");
    options.add("--functions", &functions_, "The ensemble basis functions to show (default: all)", "LIST");
    options.add("--component", &component_, "The component of the field to show (default: each)", "N");
    options.add("--view", &view_, "Azimuth and elevation in degrees (default: -60,25)", "A,E");
    options.add("--title", &titles_, "A title; give one for each entry of --show", "TEXT");
    options.add("--points", &table_.path, "A table of points to mark on the field, shape and mesh", "FILE");
    table_.describe(options);
  }

  void run(Session &session) override {
    if (!session.has_out()) throw UsageError("Give --out DIR, where plot.svg is written.");
    if (!view_.empty() && view_.size() != 2) throw UsageError("--view takes two angles, such as 30,20.");
    std::ranges::replace(show_, ',', '\n');
    std::vector<std::string> panels = lines_of(show_);
    for (const std::string &panel : panels) {
      if (panel == "field" || panel == "shape" || panel == "functions" || panel == "mesh" ||
          panel == "sparsity")
        continue;
      throw UsageError("--show takes field, shape, functions, mesh and sparsity, but not \"" + panel + "\".");
    }
    input_.read(session);
    if (panels.empty()) panels = usual_panels();
    if (!functions_.empty() && std::ranges::count(panels, "functions") == 0) panels.emplace_back("functions");
    if (titles_.size() > panels.size()) throw UsageError("There are more titles than entries of --show.");
    titles_.resize(panels.size());
    if (!table_.path.empty()) read_points(session);

    check(ensmap_plot_create(session.context(), plot_.out()));
    if (!view_.empty()) check(ensmap_plot_set_view(plot_, view_[0], view_[1]));
    for (std::size_t k = 0; k < panels.size(); ++k) add(panels[k], titles_[k]);
    check(ensmap_plot_write_svg(plot_, session.out_file("plot.svg").c_str()));
    session.report()["shown"] = panels;
  }

 private:
  [[nodiscard]] std::vector<std::string> usual_panels() {
    if (input_.has_field()) return {input_.name() == "coordinates" && !component_ ? "mesh" : "field"};
    if (!functions_.empty()) return {"functions"};
    if (map_figure(input_.map(), "elements") == 0) return {"sparsity"};
    return {"mesh", "sparsity"};
  }

  void read_points(Session &session) {
    points_ = table_values(table_.read(session), table_.columns);
    if (points_.columns == 2 || points_.columns == 3) return;
    throw Failure(table_.path + ": points need 2 or 3 columns, not " + std::to_string(points_.columns) +
                  ". Choose them with --columns.");
  }

  void add(const std::string &panel, const std::string &title) {
    if (panel == "field") {
      add_field(title);
    } else if (panel == "functions") {
      add_functions(title);
    } else if (panel == "sparsity") {
      check(ensmap_plot_add_sparsity(plot_, input_.map(), title.c_str()));
    } else {
      check(panel == "shape" ? ensmap_plot_add_shape(plot_, input_.field(), title.c_str())
                             : ensmap_plot_add_space(plot_, input_.space(), title.c_str()));
      mark_points();
    }
  }

  void add_field(const std::string &title) {
    int64_t components = 0;
    check(ensmap_field_get_sizes(input_.field(), &components, nullptr, nullptr, nullptr, nullptr));
    if (!component_ && components > 12)
      throw UsageError("The field has " + std::to_string(components) +
                       " components. Choose one with --component.");
    const bool several = !component_ && components > 1;
    for (int64_t k = 0; k < (several ? components : 1); ++k) {
      const std::string own =
          several ? (title.empty() ? input_.name() : title) + ", component " + std::to_string(k + 1) : title;
      check(ensmap_plot_add_field(plot_, input_.field(), component_.value_or(k + 1), own.c_str()));
      mark_points();
    }
  }

  void add_functions(const std::string &title) {
    if (functions_.empty()) {
      const auto count = static_cast<int64_t>(map_figure(input_.map(), "ensemble_parameters"));
      if (count > 64)
        throw UsageError("The map has " + std::to_string(count) +
                         " basis functions. Choose up to 64 with --functions.");
      functions_.resize(count);
      std::iota(functions_.begin(), functions_.end(), 1);
    }
    check(ensmap_plot_add_basis_functions(plot_, input_.map(), static_cast<int64_t>(functions_.size()),
                                          functions_.data(), title.c_str()));
  }

  void mark_points() {
    if (points_.rows == 0) return;
    check(ensmap_plot_add_points(plot_, points_.columns, points_.rows * points_.columns,
                                 points_.values.data()));
  }

  FieldInput input_;
  TableInput table_;
  std::string show_;
  std::vector<int64_t> functions_;
  std::optional<int64_t> component_;
  std::vector<double> view_;
  std::vector<std::string> titles_;
  TableValues points_;
  Handle<ensmap_plot> plot_{ensmap_plot_destroy};
};

const Registration<PlotCommand> plot_command(
    "plot", "Draw a field, basis functions, a mesh or a map's sparsity as SVG");

}  // namespace
}  // namespace ensmap::cli
