#include "map/conversion.hpp"

#include <ensmap/conversion.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

namespace {

ensmap_inner_product inner_product_argument(ensmap_inner_product inner_product) {
  return option_argument(inner_product, ENSMAP_INNER_PRODUCT_MONOMIAL, "the inner product",
                         "ENSMAP_INNER_PRODUCT");
}

}  // namespace

ensmap_status ensmap_basis_get_conversion(const ensmap_basis *basis, const ensmap_basis *target,
                                          ensmap_inner_product inner_product, int64_t n_matrix,
                                          double *matrix, double *error) {
  return guarded(__func__, basis, [&] {
    const Basis &from = *basis->basis;
    const Basis &to = *required(target, "target").basis;
    const auto entries = array_argument(n_matrix, matrix, "matrix", Index{from.size()} * to.size());
    const Conversion change = conversion(from, to, inner_product_argument(inner_product));
    std::ranges::transform(change.matrix().values(), entries.begin(),
                           [](Wide entry) { return static_cast<double>(entry) + 0.0; });
    optional_output(error, change.error);
  });
}

ensmap_status ensmap_basis_create_dual(const ensmap_basis *basis, ensmap_inner_product inner_product,
                                       ensmap_basis **dual) {
  return create(__func__, basis, dual, "dual", [&] {
    return new ensmap_basis{basis->context, dual_basis(*basis->basis, inner_product_argument(inner_product))};
  });
}

ensmap_status ensmap_map_convert(const ensmap_map *map, const char *use, ensmap_inner_product inner_product,
                                 ensmap_map **converted, double *error) {
  return guarded(__func__, map, [&] {
    required(converted, "converted");
    const ConvertedMap result = convert_map(*map->map, *map->context->registry, text_argument(use, "use"),
                                            inner_product_argument(inner_product));
    *converted = new ensmap_map{map->context, result.map};
    optional_output(error, result.error);
  });
}

ensmap_status ensmap_field_convert(const ensmap_field *field, const char *use,
                                   ensmap_inner_product inner_product, ensmap_field **converted,
                                   double *error) {
  return guarded(__func__, field, [&] {
    required(converted, "converted");
    const Field &old = *field->field;
    const ConvertedMap result = convert_map(*old.map(), *field->context->registry, text_argument(use, "use"),
                                            inner_product_argument(inner_product));
    std::vector<double> ensemble(old.ensemble().begin(), old.ensemble().end());
    *converted = new ensmap_field{
        field->context,
        std::make_shared<const Field>(result.map, std::move(ensemble), old.columns(), old.with_offset())};
    optional_output(error, result.error);
  });
}
