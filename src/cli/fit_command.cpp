#include <algorithm>
#include <charconv>
#include <cmath>

#include "field_output.hpp"
#include "point_columns.hpp"

namespace ensmap::cli {
namespace {

/// A fit to a cloud stops when an iteration lowers the minimised sum by less than this fraction of it.
constexpr double cloud_tolerance = 1e-4;

/// The rows of the table, as the library takes them.
struct Samples {
  int64_t dimension = 0;
  int64_t components = 0;
  std::vector<double> points, values, weights;
  std::vector<int64_t> lines;
};

template <class T>
int64_t count_of(const std::vector<T> &items) {
  return static_cast<int64_t>(items.size());
}

/// Keeps the rows of an array for which `keep` is set.
template <class T>
void keep_rows(std::vector<T> &items, const std::vector<bool> &keep) {
  const std::size_t width = items.size() / keep.size();
  std::size_t kept = 0;
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (keep[k / width]) items[kept++] = items[k];
  }
  items.resize(kept);
}

class FitCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options);
    options.argument("DATA", &table_.path, "A table of coordinates, then values");
    table_.describe(options);
    options.add("--weights", &weights_, "The table's column of weights (default: all 1)", "COLUMN");
    options.add("--smoothing", &smoothing_,
                "The weight of the smoothing, or auto for cross-validation (default: 0)", "W");
    options.add("--sobolev", &sobolev_, "The shares of first and second derivatives in it (default: 1,1)",
                "A,B");
    options.add("--folds", &folds_, "With --smoothing auto: the parts that are left out in turn (default: 5)",
                "N");
    options.add("--reach", &reach_, "Take a point this near to the mesh as on it (default: 0)", "X");
    options.add("--skip-outside", &skip_outside_, "Leave out the points that are farther");
    options.add("--cloud", &cloud_,
                "Move the model's curve or surface onto the points, which have no values");
    options.add("--max-iterations", &iterations_, "With --cloud: the most projections (default: 100)", "N");
  }

  void run(Session &session) override {
    const double weight = smoothing_weight();
    const Model model = input_.read(session);
    const Handle<ensmap_map> map = generate_map(session, model);
    Samples samples = read_samples(session, model);
    if (!cloud_) handle_outside(session, model, samples);
    session.report()["seconds"]["data"] = session.lap();

    Handle<ensmap_fit> fit(ensmap_fit_destroy);
    check(ensmap_fit_create(map, fit.out()));
    const std::vector<double> shares = sobolev_.empty() ? std::vector{1.0, 1.0} : sobolev_;
    check(ensmap_fit_set_smoothing(fit, weight * shares[0], weight * shares[1], ENSMAP_COORDINATES_GLOBAL));
    check(ensmap_fit_set_cross_validation(fit, smoothing_ == "auto" ? folds_.value_or(5) : 0));
    check(ensmap_fit_set_reach(fit, reach_));
    Handle<ensmap_field> field(ensmap_field_destroy);
    std::vector<double> residuals(samples.lines.size() * samples.components);
    if (cloud_) {
      check(ensmap_fit_solve_cloud(fit, nullptr, count_of(samples.points), samples.points.data(),
                                   count_of(samples.weights), samples.weights.data(),
                                   iterations_.value_or(100), cloud_tolerance, count_of(samples.points),
                                   residuals.data(), field.out()));
    } else {
      check(ensmap_fit_solve_values(fit, count_of(samples.points), samples.points.data(),
                                    count_of(samples.values), samples.values.data(),
                                    count_of(samples.weights), samples.weights.data(),
                                    count_of(samples.values), residuals.data(), field.out()));
    }
    report_fit(session, fit, weight);
    if (session.has_out()) session.write_out_file("residuals.csv", residual_table(samples, residuals));
    write_field(session, field);
  }

 private:
  /// Checks the options of the smoothing too.
  [[nodiscard]] double smoothing_weight() const {
    if (!sobolev_.empty() && sobolev_.size() != 2)
      throw UsageError("--sobolev takes two numbers, such as 0,1.");
    if (folds_ && smoothing_ != "auto") throw UsageError("--folds needs --smoothing auto.");
    if (iterations_ && !cloud_) throw UsageError("--max-iterations needs --cloud.");
    if (smoothing_ == "auto") return 1;
    double weight = -1;
    const char *const end = smoothing_.data() + smoothing_.size();
    if (std::from_chars(smoothing_.data(), end, weight).ptr != end || !(weight >= 0) ||
        !std::isfinite(weight))
      throw UsageError("--smoothing takes auto or a number that is not negative, and not \"" + smoothing_ +
                       "\".");
    return weight;
  }

  void read_weights(const ensmap_table *table, Samples &samples) const {
    samples.weights = table_values(table, weights_).values;
    if (samples.weights.size() != samples.lines.size()) throw UsageError("--weights takes one column.");
    for (int64_t row = 0; row < count_of(samples.lines); ++row) {
      if (samples.weights[row] < 0) throw Failure(place(samples, row) + "the weight is negative.");
    }
  }

  [[nodiscard]] Samples read_samples(Session &session, const Model &model) const {
    Samples samples;
    check(ensmap_mesh_get_sizes(model.mesh, &samples.dimension, nullptr, nullptr, nullptr, nullptr));
    check(ensmap_space_get_sizes(model.space, nullptr, &samples.components, nullptr));
    if (cloud_ && samples.components != samples.dimension)
      throw Failure("--cloud fits the coordinates, so the model needs " + std::to_string(samples.dimension) +
                    " components.");
    const Handle<ensmap_table> table = table_.read(session);
    int64_t rows = 0;
    check(ensmap_table_get_sizes(table, nullptr, &rows, nullptr));
    samples.lines.resize(rows);
    check(ensmap_table_get_lines(table, rows, samples.lines.data()));
    if (!weights_.empty()) read_weights(table, samples);
    PointColumns wanted{{"x", "y", "z"}, cloud_ ? 0 : samples.components, weights_};
    wanted.axes.resize(samples.dimension);
    const TableValues cells = point_values(session, table_, table, wanted);
    for (int64_t k = 0; k < count_of(cells.values); ++k)
      (k % cells.columns < samples.dimension ? samples.points : samples.values).push_back(cells.values[k]);
    return samples;
  }

  [[nodiscard]] std::string place(const Samples &samples, int64_t row) const {
    return table_.path + ", line " + std::to_string(samples.lines[row]) + ": ";
  }

  /// Leaves out the points beyond the reach, or names the line of the first.
  void handle_outside(Session &session, const Model &model, Samples &samples) const {
    const int64_t rows = count_of(samples.lines);
    int64_t directions = 0;
    check(ensmap_mesh_get_sizes(model.mesh, nullptr, &directions, nullptr, nullptr, nullptr));
    std::vector<int64_t> elements(rows);
    std::vector<double> local(rows * directions);
    std::vector<double> distances(rows);
    int64_t outside = 0;
    check(ensmap_mesh_find_points(model.mesh, count_of(samples.points), samples.points.data(), rows,
                                  elements.data(), count_of(local), local.data(), rows, distances.data(),
                                  &outside));
    std::vector<bool> keep(rows);
    for (int64_t row = 0; row < rows; ++row) keep[row] = distances[row] <= std::max(reach_, 0.0);
    outside = std::count(keep.begin(), keep.end(), false);
    if (outside == 0) return;
    const int64_t first = std::find(keep.begin(), keep.end(), false) - keep.begin();
    const std::string fault = place(samples, first) + "the point is " + rounded(distances[first]) +
                              " outside the mesh (" + std::to_string(outside) + " of " +
                              std::to_string(rows) + " points are outside).";
    if (!skip_outside_ || outside == rows)
      throw Failure(fault + " Check the columns, or use --reach or --skip-outside.");
    session.warn(fault + " They were left out.");
    session.report()["skipped_points"] = outside;
    keep_rows(samples.points, keep);
    keep_rows(samples.values, keep);
    keep_rows(samples.weights, keep);
    keep_rows(samples.lines, keep);
  }

  void report_fit(Session &session, const ensmap_fit *fit, double weight) const {
    const auto figure = [&](const char *name) {
      double value = 0;
      check(ensmap_fit_get_figure(fit, name, &value));
      return value;
    };
    Report &report = session.report();
    report["points"] = std::llround(figure("points"));
    report["empty_elements"] = std::llround(figure("empty_elements"));
    report["smoothing"] = weight * figure("smoothing");
    report["rms_residual"] = figure("rms_residual");
    report["max_residual"] = figure("max_residual");
    if (smoothing_ == "auto") report["validation_rms"] = figure("validation_rms");
    if (cloud_) report["iterations"] = std::llround(figure("iterations"));
    report["seconds"]["fit"] = session.lap();
  }

  static std::string residual_table(const Samples &samples, const std::vector<double> &residuals) {
    std::string text = std::string("line,x,y,z").substr(0, 4 + 2 * samples.dimension);
    for (int64_t c = 1; c <= samples.components; ++c)
      text += ",residual" + (samples.components == 1 ? "" : std::to_string(c));
    for (int64_t row = 0; row < count_of(samples.lines); ++row) {
      text.append("\n").append(std::to_string(samples.lines[row]));
      for (int64_t i = 0; i < samples.dimension; ++i)
        text.append(",").append(exact(samples.points[row * samples.dimension + i]));
      for (int64_t c = 0; c < samples.components; ++c)
        text.append(",").append(exact(residuals[row * samples.components + c]));
    }
    return text + "\n";
  }

  ModelInput input_;
  TableInput table_;
  std::string weights_;
  std::string smoothing_ = "0";
  std::vector<double> sobolev_;
  std::optional<int64_t> folds_, iterations_;
  double reach_ = 0;
  bool skip_outside_ = false;
  bool cloud_ = false;
};

const Registration<FitCommand> fit_command(
    "fit", "Fit a field to a table of values, or a shape to a cloud of points");

}  // namespace
}  // namespace ensmap::cli
