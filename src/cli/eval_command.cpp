#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "field_input.hpp"
#include "point_columns.hpp"

namespace ensmap::cli {
namespace {

/// Doubles hold every whole number up to this.
constexpr double max_whole_number = 1e15;

/// Some columns of the output, with `headers.size()` numbers for each point.
struct Columns {
  const char *key;  ///< In the report.
  std::vector<std::string> headers = {};
  std::vector<double> numbers = {};

  [[nodiscard]] int64_t width() const noexcept { return static_cast<int64_t>(headers.size()); }
  [[nodiscard]] int64_t size() const noexcept { return static_cast<int64_t>(numbers.size()); }
};

std::vector<std::string> axis_names(bool local, int64_t count) {
  std::vector<std::string> names =
      local ? std::vector<std::string>{"xi1", "xi2", "xi3"} : std::vector<std::string>{"x", "y", "z"};
  names.resize(count);
  return names;
}

/// "u_x" and "u_y" from "u".
std::vector<std::string> differentiated(const std::vector<std::string> &names,
                                        const std::vector<std::string> &axes) {
  std::vector<std::string> result;
  for (const std::string &name : names) {
    for (const std::string &axis : axes) result.push_back(std::string(name).append("_").append(axis));
  }
  return result;
}

class EvalCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options);
    options.add("POINTS", &table_.path, "A table of Cartesian coordinates");
    options.add("--local", &local_, "The table holds an element, then local coordinates");
    options.add("--gradient", &gradient_, "Give first derivatives too");
    options.add("--hessian", &hessian_, "Give second derivatives too");
    options.add("--wrt", &wrt_, "With --local: the coordinates of derivatives (default: global)").choices = {
        "global", "element"};
    options.add("--reach", &reach_, "A point this near the mesh takes the nearest value (default: 0)",
                "DISTANCE");
    options.add("--vtu", &vtu_, "Write field.vtu, for ParaView");
    table_.describe(options);
  }

  void run(Session &session) override {
    if (table_.path.empty() && !vtu_) throw UsageError("Give a table of POINTS, or --vtu.");
    if (vtu_ && !session.has_out()) throw UsageError("--vtu needs --out DIR.");
    if (wrt_ == "element" && !local_) throw UsageError("--wrt element needs --local.");
    if (!(reach_ >= 0) || (reach_ > 0 && local_))
      throw UsageError("--reach must be 0 or more, and does not go with --local.");
    input_.read(session);
    check(ensmap_field_get_sizes(input_.field(), &components_, &space_dimension_, &dimension_, nullptr,
                                 nullptr));
    session.report()["components"] = components_;
    if (vtu_)
      check(ensmap_field_write_vtu(input_.field(), session.out_file("field.vtu").c_str(),
                                   input_.name().c_str()));
    if (table_.path.empty()) return;

    const Handle<ensmap_table> table = table_.read(session);
    read_points(session, table);
    session.report()["points"] = count_;
    name_results();
    if (local_) {
      evaluate_local();
    } else {
      evaluate_global(session);
    }
    if (session.has_out()) {
      session.write_out_file("values.csv", csv(session));
    } else if (session.json()) {
      report_results(session.report());
    } else {
      session.print(csv(session));
    }
  }

 private:
  void read_points(Session &session, const ensmap_table *table) {
    if (!local_ && space_dimension_ == 0)
      throw Failure("The mesh has no coordinates. Give points with --local.");
    points_.headers = axis_names(local_, local_ ? dimension_ : space_dimension_);
    if (local_) points_.headers.insert(points_.headers.begin(), "element");
    TableValues cells = point_values(session, table_, table, {points_.headers});
    count_ = cells.rows;
    points_.numbers = std::move(cells.values);
    lines_.resize(count_);
    check(ensmap_table_get_lines(table, count_, lines_.data()));
  }

  void name_results() {
    for (int64_t c = 1; c <= components_; ++c)
      values_.headers.push_back(components_ == 1 ? "u" : "u" + std::to_string(c));
    const std::vector<std::string> axes =
        axis_names(wrt_ == "element", wrt_ == "element" ? dimension_ : space_dimension_);
    if (axes.empty() && (gradient_ || hessian_))
      throw Failure("The mesh has no coordinates. Use --wrt element.");
    if (gradient_) gradients_.headers = differentiated(values_.headers, axes);
    if (hessian_) hessians_.headers = differentiated(differentiated(values_.headers, axes), axes);
    if (!local_) distances_.headers = {"distance"};
    for (Columns *part : {&values_, &gradients_, &hessians_, &distances_})
      part->numbers.resize(count_ * part->width());
  }

  [[nodiscard]] std::string place(int64_t point) const {
    return table_.path + ", line " + std::to_string(lines_[point]);
  }

  void evaluate_local() {
    std::vector<int64_t> elements;
    std::vector<double> local;
    for (int64_t p = 0; p < count_; ++p) {
      const double *row = &points_.numbers[p * points_.width()];
      if (row[0] != std::floor(row[0]) || std::abs(row[0]) > max_whole_number) {
        throw Failure(place(p) + ": the element is " + exact(row[0]) + ", but must be a whole number.");
      }
      elements.push_back(static_cast<int64_t>(row[0]));
      local.insert(local.end(), row + 1, row + points_.width());
    }
    const ensmap_coordinates wrt = wrt_ == "element" ? ENSMAP_COORDINATES_ELEMENT : ENSMAP_COORDINATES_GLOBAL;
    check(ensmap_field_evaluate(input_.field(), wrt, count_, elements.data(), count_ * dimension_,
                                local.data(), values_.size(), values_.numbers.data(), gradients_.size(),
                                gradients_.numbers.data(), hessians_.size(), hessians_.numbers.data()));
  }

  void evaluate_global(Session &session) {
    int64_t outside = 0;
    check(ensmap_field_evaluate_at(input_.field(), reach_, points_.size(), points_.numbers.data(),
                                   values_.size(), values_.numbers.data(), gradients_.size(),
                                   gradients_.numbers.data(), hessians_.size(), hessians_.numbers.data(),
                                   count_, distances_.numbers.data(), &outside));
    session.report()["outside"] = outside;
    if (outside == 0) return;
    const auto farthest = std::ranges::max_element(distances_.numbers);
    session.warn(std::to_string(outside) + " of " + std::to_string(count_) + " points " +
                 (outside == 1 ? "is" : "are") + " outside the mesh, and without values. The farthest (" +
                 place(farthest - distances_.numbers.begin()) + ") is " + rounded(*farthest) +
                 " away. --reach gives such points the nearest value.");
  }

  [[nodiscard]] std::array<const Columns *, 5> all_columns() const noexcept {
    return {&points_, &values_, &gradients_, &hessians_, &distances_};
  }

  /// A result that does not exist is "nan".
  [[nodiscard]] std::string csv(Session &session) const {
    std::string text;
    for (const Columns *part : all_columns()) {
      for (const std::string &header : part->headers) text.append(header).push_back(',');
    }
    text.back() = '\n';
    constexpr int64_t longest_number = 25;  // With its comma.
    int64_t width = 0;
    for (const Columns *part : all_columns()) width += part->width();
    std::vector<char> row(width * longest_number);
    text.reserve(text.size() + count_ * row.size());
    for (int64_t p = 0; p < count_; ++p) {
      if (p % 65536 == 0) session.progress("writing", static_cast<double>(p) / static_cast<double>(count_));
      char *end = row.data();
      for (const Columns *part : all_columns()) {
        for (int64_t k = 0; k < part->width(); ++k) {
          const double number = part->numbers[p * part->width() + k];
          end = std::to_chars(end, end + longest_number, std::isnan(number) ? std::abs(number) : number + 0.0)
                    .ptr;
          *end++ = ',';
        }
      }
      end[-1] = '\n';
      text.append(row.data(), end - row.data());
    }
    return text;
  }

  void report_results(Report &report) const {
    for (const Columns *part : {&values_, &gradients_, &hessians_}) {
      for (int64_t p = 0; p < count_ && part->width() > 0; ++p) {
        const auto first = part->numbers.begin() + p * part->width();
        report[part->key].push(std::vector(first, first + part->width()));
      }
    }
    if (!local_) report[distances_.key] = distances_.numbers;
  }

  FieldInput input_;
  TableInput table_;
  bool local_ = false;
  bool gradient_ = false;
  bool hessian_ = false;
  bool vtu_ = false;
  std::string wrt_;
  double reach_ = 0;

  int64_t components_ = 0;
  int64_t dimension_ = 0;
  int64_t space_dimension_ = 0;
  int64_t count_ = 0;
  std::vector<int64_t> lines_;
  Columns points_ = {"points"};
  Columns values_ = {"values"};
  Columns gradients_ = {"gradients"};
  Columns hessians_ = {"hessians"};
  Columns distances_ = {"distances"};
};

const Registration<EvalCommand> eval_command("eval",
                                             "Evaluate a field at a table of points, or write it as VTU");

}  // namespace
}  // namespace ensmap::cli
