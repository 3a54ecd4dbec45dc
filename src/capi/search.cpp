#include <ensmap/geometry.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/search/search.hpp"

using namespace ensmap;

namespace {

const Mesh &searched_mesh(const ensmap_mesh *mesh) {
  require_coordinates(mesh->mesh.read().data, "a position");
  return *mesh->mesh.finished();
}

std::span<const double> position_arguments(const Mesh &mesh, Index n_points, Index n,
                                           const double *positions) {
  const Index dimension = mesh.space_dimension();
  const auto all =
      array_argument(n, positions, "positions", count_argument(n_points, "the number of points") * dimension);
  const auto bad = std::ranges::find_if(all, [](double x) { return !(std::abs(x) <= max_coordinate); });
  if (bad != all.end()) {
    fail(ENSMAP_ERROR_VALUE, "point ", label((bad - all.begin()) / dimension), " has a coordinate that is ",
         std::isnan(*bad) ? "NaN" : brief(*bad), ", but must be a finite number no larger than ",
         max_coordinate, ".");
  }
  return all;
}

/// The caller's arrays for the results of a search.
class SearchResults {
 public:
  SearchResults(const Mesh &mesh, Index n_points, Index *elements, Index n_local, double *local,
                Index n_distances, double *distances)
      : dimension_(mesh.dimension()),
        elements_(array_argument(n_points, elements, "elements")),
        local_(array_argument(n_local, local, "local", n_points * dimension_)),
        distances_(optional_array(n_distances, distances, "distances", n_points)) {}

  void write(Index point, const Location &location) const noexcept {
    elements_[point] = location.element + base_;
    double *xi = &local_[point * dimension_];
    xi[0] = location.xi[0];
    if (dimension_ > 1) xi[1] = location.xi[1];
    if (dimension_ > 2) xi[2] = location.xi[2];
    if (!distances_.empty()) distances_[point] = location.distance;
  }

  /// What the arrays hold for a point, if that is a place in the mesh.
  [[nodiscard]] Location guess(const Mesh &mesh, Index point) const noexcept {
    Location location;
    if (elements_[point] < base_ || elements_[point] - base_ >= mesh.element_count()) return location;
    location.element = static_cast<Id>(elements_[point] - base_);
    std::copy_n(&local_[point * dimension_], dimension_, location.xi.begin());
    return location;
  }

 private:
  Index base_ = settings().index_base;
  Index dimension_;
  std::span<Index> elements_;
  std::span<double> local_;
  std::span<double> distances_;
};

}  // namespace

ensmap_status ensmap_mesh_find_points(const ensmap_mesh *mesh, int64_t n_positions, const double *positions,
                                      int64_t n_elements, int64_t *elements, int64_t n_local, double *local,
                                      int64_t n_distances, double *distances, int64_t *n_outside) {
  return guarded(__func__, mesh, [&] {
    constexpr Index run = 512;
    const Mesh &own = searched_mesh(mesh);
    const std::span<const double> all = position_arguments(own, n_elements, n_positions, positions);
    const SearchResults results(own, n_elements, elements, n_local, local, n_distances, distances);
    prepare_search(own);
    // Results go straight to the caller, so from here on the call must not be cancelled.
    Settings quiet = settings();
    quiet.progress = nullptr;
    const SettingsScope scope(quiet);
    std::atomic<Index> outside = 0;
    parallel_for(n_elements, 16 * run, [&](Index begin, Index end) {
      std::array<Location, run> found;  // Not allocated: other runs may have written already.
      for (Index start = begin; start < end; start += run) {
        const Index count = std::min(run, end - start);
        locate(own, all.subspan(start * own.space_dimension(), count * own.space_dimension()),
               std::span(found).first(count));
        for (Index k = 0; k < count; ++k) {
          if (!found[k].inside) {
            found[k].element = no_id;
            found[k].xi.fill(std::numeric_limits<double>::quiet_NaN());
            ++outside;
          }
          results.write(start + k, found[k]);
        }
      }
    });
    optional_output(n_outside, outside.load());
  });
}

ensmap_status ensmap_mesh_find_nearest(const ensmap_mesh *mesh, const char *group, int64_t guessed,
                                       int64_t n_positions, const double *positions, int64_t n_elements,
                                       int64_t *elements, int64_t n_local, double *local, int64_t n_distances,
                                       double *distances) {
  return guarded(__func__, mesh, [&] {
    constexpr Index run = 65536;
    const Mesh &own = searched_mesh(mesh);
    const bool has_guesses = flag_argument(guessed, "guessed");
    const std::span<const double> all = position_arguments(own, n_elements, n_positions, positions);
    const SearchResults results(own, n_elements, elements, n_local, local, n_distances, distances);
    std::vector<Location> found(n_elements);
    for (Index k = 0; k < n_elements && has_guesses; ++k) found[k] = results.guess(own, k);
    for (Index start = 0; start == 0 || start < n_elements; start += run) {
      const Index count = std::min(run, n_elements - start);
      report_progress("finding points", static_cast<double>(start) / static_cast<double>(n_elements + 1));
      find_nearest(own, optional_text(group),
                   all.subspan(start * own.space_dimension(), count * own.space_dimension()),
                   std::span(found).subspan(start, count));
    }
    for (Index k = 0; k < n_elements; ++k) results.write(k, found[k]);
  });
}
