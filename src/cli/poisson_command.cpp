#include <sstream>

#include "field_output.hpp"
#include "formula.hpp"

namespace ensmap::cli {
namespace {

/// The exact solution and its gradient, which the library calls with one pointer.
struct ExactSolution {
  Formula *value = nullptr;
  Formula *gradient = nullptr;

  template <Formula *ExactSolution::*member>
  static int32_t call(void *exact, int64_t n_points, int64_t dimension, const double *points,
                      int64_t n_components, double *values) noexcept {
    return Formula::function(static_cast<ExactSolution *>(exact)->*member, n_points, dimension, points,
                             n_components, values);
  }
};

class PoissonCommand : public Command {
 public:
  void describe(Options &options) override {
    input_.describe(options);
    options.add("--source", &source_, "f in -div(k grad u) + c u = f (default: 0)", "EXPR");
    options.add("--coefficient", &coefficient_, "k, or the entries of a tensor by rows (default: 1)", "EXPR");
    options.add("--reaction", &reaction_, "c (default: 0)", "EXPR");
    options.add("--dirichlet", &dirichlet_, "u on the whole boundary", "EXPR");
    options.add("--dirichlet-on", &dirichlet_on_, "u on some groups of faces: xmin,xmax=0", "GROUPS=EXPR");
    options.add("--neumann", &neumann_, "g in k du/dn + h u = g, wherever u is not given (default: 0)",
                "EXPR");
    options.add("--neumann-on", &neumann_on_, "g on some groups of faces", "GROUPS=EXPR");
    options.add("--robin-on", &robin_on_, "h on some groups of faces (default: 0)", "GROUPS=EXPR");
    options.add("--exact", &exact_, "The exact solution, to report the error", "EXPR");
    options.add("--exact-gradient", &gradient_, "Its gradient, to report that error too", "EXPR");
    options.add("--gauss", &gauss_, "Gauss points along each direction (default: the degree plus 2)", "N");
    options.add("--adapt", &adapt_, "Refine where the estimated error is largest").choices = {"h", "p", "hp"};
    options.add("--tolerance", &tolerance_, "With --adapt: the estimate at which to stop (default: 0)", "X");
    options.add("--max-parameters", &max_parameters_,
                "With --adapt: the size at which to stop (default: 10000)", "N");
  }

  void run(Session &session) override {
    check_usage();
    const Model model = input_.read(session);
    check(ensmap_space_get_sizes(model.space, nullptr, &components_, nullptr));
    Handle<ensmap_form> form(ensmap_form_destroy);
    check(ensmap_form_create(session.context(), form.out()));
    add_terms(form);
    add_boundary_values(model.constraints);
    ExactSolution exact{exact_.empty() ? nullptr : formula(exact_, "--exact"),
                        gradient_.empty() ? nullptr : formula(gradient_, "--exact-gradient")};

    Handle<ensmap_field> field(ensmap_field_destroy);
    if (adapt_.empty()) {
      check(ensmap_form_solve(form, generate_map(session, model), field.out()));
    } else {
      adapt(session, model, form, field);
    }
    session.report()["seconds"]["solve"] = session.lap();
    if (exact.value != nullptr) report_error(session, field, exact);
    write_field(session, field);
  }

 private:
  void check_usage() const {
    if (!dirichlet_.empty() &&
        !(dirichlet_on_.empty() && neumann_.empty() && neumann_on_.empty() && robin_on_.empty())) {
      throw UsageError(
          "--dirichlet holds the whole boundary, which leaves none for another condition. "
          "Name its groups with --dirichlet-on.");
    }
    if (!neumann_.empty() && !neumann_on_.empty())
      throw UsageError("--neumann covers the whole boundary, so it cannot go with --neumann-on.");
    if (adapt_.empty() && (tolerance_ || max_parameters_))
      throw UsageError("--tolerance and --max-parameters need --adapt.");
    if (exact_.empty() && !gradient_.empty()) throw UsageError("--exact-gradient needs --exact.");
  }

  Formula *formula(const std::string &text, const char *option) {
    return &formulas_.emplace_back(text, option);
  }

  /// Calls use(group, formula) for each group of each GROUPS=EXPR.
  template <class Use>
  void for_each_group(const std::vector<std::string> &settings, const char *option, const Use &use) {
    for (const std::string &setting : settings) {
      const auto equals = setting.find('=');
      if (equals == std::string::npos || equals == 0)
        throw UsageError(std::string(option) + " takes GROUPS=EXPR, such as xmin=0, and not \"" + setting +
                         "\".");
      Formula *const value = formula(setting.substr(equals + 1), option);
      std::istringstream groups(setting.substr(0, equals));
      for (std::string group; std::getline(groups >> std::ws, group, ',');)
        use(group.erase(group.find_last_not_of(' ') + 1).c_str(), value);
    }
  }

  void add_terms(ensmap_form *form) {
    const auto add = [&](ensmap_integral integral, const char *group, int64_t width, Formula *value) {
      check(ensmap_form_add_function(form, integral, group, width, Formula::function, value));
    };
    if (coefficient_.empty()) {
      const double one = 1;
      check(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, nullptr, 1, &one));
    } else {
      Formula *const k = formula(coefficient_, "--coefficient");
      add(ENSMAP_INTEGRAL_STIFFNESS, nullptr, k->count(), k);
    }
    if (!reaction_.empty()) add(ENSMAP_INTEGRAL_MASS, nullptr, 1, formula(reaction_, "--reaction"));
    if (!source_.empty()) add(ENSMAP_INTEGRAL_SOURCE, nullptr, components_, formula(source_, "--source"));
    if (!neumann_.empty()) add(ENSMAP_INTEGRAL_FLUX, nullptr, components_, formula(neumann_, "--neumann"));
    for_each_group(neumann_on_, "--neumann-on",
                   [&](const char *group, Formula *g) { add(ENSMAP_INTEGRAL_FLUX, group, components_, g); });
    for_each_group(robin_on_, "--robin-on",
                   [&](const char *group, Formula *h) { add(ENSMAP_INTEGRAL_ROBIN, group, 1, h); });
    check(ensmap_form_set_quadrature(form, gauss_));
  }

  void add_boundary_values(ensmap_constraints *constraints) {
    const auto add = [&](const char *group, Formula *value) {
      const std::string name = group == nullptr ? "--dirichlet" : std::string("--dirichlet-on ") + group;
      int64_t condition = 0;
      check(ensmap_constraints_add_boundary_value(constraints, name.c_str(), group, 0, nullptr, 0, 0,
                                                  &condition));
      check(ensmap_constraints_set_boundary_function(constraints, condition, Formula::function, value));
    };
    if (!dirichlet_.empty()) add(nullptr, formula(dirichlet_, "--dirichlet"));
    for_each_group(dirichlet_on_, "--dirichlet-on", add);
  }

  void adapt(Session &session, const Model &model, const ensmap_form *form,
             Handle<ensmap_field> &field) const {
    const ensmap_strategy strategy = adapt_ == "h"   ? ENSMAP_STRATEGY_H
                                     : adapt_ == "p" ? ENSMAP_STRATEGY_P
                                                     : ENSMAP_STRATEGY_HP;
    double estimate = 0;
    int64_t steps = 0;
    check(ensmap_form_solve_adaptively(form, model.constraints, strategy, tolerance_.value_or(0),
                                       max_parameters_.value_or(10000), field.out(), &estimate, &steps));
    Handle<ensmap_map> map(ensmap_map_destroy);
    check(ensmap_field_get_map(field, map.out()));
    report_map(session, map);
    session.report()["refinements"] = steps;
    session.report()["error_estimate"] = estimate;
    session.report()["seconds"]["read"] = model.seconds;
    if (tolerance_ && estimate > *tolerance_)
      session.warn("refinement stopped at the estimate " + rounded(estimate) +
                   ", above the tolerance. Raise --max-parameters.");
  }

  static void report_error(Session &session, const ensmap_field *field, ExactSolution &exact) {
    double l2 = 0;
    double h1 = 0;
    double largest = 0;
    check(ensmap_field_measure_error(field, ExactSolution::call<&ExactSolution::value>,
                                     ExactSolution::call<&ExactSolution::gradient>, &exact, &l2,
                                     exact.gradient != nullptr ? &h1 : nullptr, &largest));
    session.report()["l2_error"] = l2;
    if (exact.gradient != nullptr) session.report()["h1_error"] = h1;
    session.report()["max_error"] = largest;
    session.report()["seconds"]["error"] = session.lap();
  }

  ModelInput input_;
  std::string source_, coefficient_, reaction_, dirichlet_, neumann_, exact_, gradient_, adapt_;
  std::vector<std::string> dirichlet_on_, neumann_on_, robin_on_;
  int64_t gauss_ = 0;
  std::optional<double> tolerance_;
  std::optional<int64_t> max_parameters_;
  int64_t components_ = 1;
  std::list<Formula> formulas_;
};

const Registration<PoissonCommand> poisson_command("poisson",
                                                   "Solve Poisson's equation in the space of a model");

}  // namespace
}  // namespace ensmap::cli
