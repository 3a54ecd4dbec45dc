#include "map/conversion.hpp"

#include "core/error.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {

ConvertedMap convert_map(const Map &map, const Registry &registry, std::string_view use,
                         ensmap_inner_product inner_product) {
  if (!map.space)
    fail(ENSMAP_ERROR_STATE, "this map was made without a mesh, so it has no bases to convert.");
  const SpaceData &old = map.space->data();
  SpaceData data(old.mesh);
  data.components = old.components;
  data.rules = old.rules;

  double error = 0;
  std::vector<Id> targets(old.bases.size(), no_id);
  std::vector<SparseMatrix> blocks(old.bases.size());
  for (Index element = 0; element < length(old.basis_of); ++element) {
    const Id source = old.basis_of[element];
    if (targets[source] == no_id) {
      const BasisPointer target = registry.find_like(use, *old.bases[source]);
      const Conversion change = conversion(*old.bases[source], *target, inner_product);
      targets[source] = data.add_basis(target);
      blocks[source] = without_zeros(Matrix<double>(change.matrix()));
      error = std::max(error, change.error);
    }
    data.basis_of[element] = targets[source];
  }

  auto result = std::make_shared<Map>();
  result->factor = map.factor;
  result->report = map.report;
  result->parameter_names = map.parameter_names;
  if (error > 0) {
    data.rules.assign(1, {});
    data.rules[0].continuity.order = -1;
    warn(result->report.warnings,
         cat("\"", use,
             "\" does not hold the old functions, so they were projected, with a relative error of up to ",
             error, ". The result need not be continuous or meet the constraints."));
  }
  result->space = std::make_shared<const Space>(std::move(data));
  std::vector<const SparseMatrix *> pointers;
  for (const SparseMatrix &block : blocks) pointers.push_back(&block);
  report_progress("converting", 0);
  result->z = in_other_bases(map.z, map.space->function_start(), result->space->function_start(),
                             old.components, old.basis_of, pointers, table_rounding);
  return {std::move(result), error};
}

}  // namespace ensmap
