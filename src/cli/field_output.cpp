#include "field_output.hpp"

namespace ensmap::cli {

void write_field(Session &session, const ensmap_field *field) {
  if (session.has_out()) {
    Handle<ensmap_map> map(ensmap_map_destroy);
    check(ensmap_field_get_map(field, map.out()));
    int64_t n_element = 0;
    int64_t n_ensemble = 0;
    check(ensmap_map_get_sizes(map, &n_element, &n_ensemble, nullptr));
    std::vector<double> ensemble(n_ensemble);
    std::vector<double> element(n_element);
    check(ensmap_field_get_ensemble(field, n_ensemble, ensemble.data()));
    check(ensmap_map_apply(map, n_ensemble, ensemble.data(), n_element, element.data()));
    check(ensmap_array_write(session.context(), session.out_file("ensemble.mtx").c_str(), 1, n_ensemble,
                             ensemble.data()));
    check(ensmap_array_write(session.context(), session.out_file("element.mtx").c_str(), 1, n_element,
                             element.data()));
    check(ensmap_field_write_vtu(field, session.out_file("field.vtu").c_str(), "u"));
    check(ensmap_field_save(field, session.out_file("field.ensmap").c_str()));
  }
  session.report()["seconds"]["write"] = session.lap();
}

}  // namespace ensmap::cli
