#include "map/conversion.hpp"

#include "core/error.hpp"
#include "linalg/sparse/accumulator.hpp"

namespace ensmap {
namespace {

SparseMatrix sparse_conversion(const Matrix<Wide> &dense) {
  SparseMatrix result;
  result.columns = dense.columns();
  for (Index i = 0; i < dense.rows(); ++i) {
    for (Index j = 0; j < dense.columns(); ++j) {
      if (dense(i, j) != 0) result.push(j, static_cast<double>(dense(i, j)));
    }
    result.end_row();
  }
  return result;
}

/// Builds T z, element by element, where T has a block for each of a space's bases.
class ConvertedRows {
 public:
  ConvertedRows(const Space &space, const SparseMap &z) : space_(space), z_(z), sum_(z.columns()) {
    rows_.columns = z.columns();
  }

  void add_element(Index element, const SparseMatrix &block) {
    for (Index row = 0; row < block.rows(); ++row) {
      for (int component = 0; component < space_.components(); ++component)
        add_row(element, block, row, component);
    }
  }
  [[nodiscard]] SparseMap finish() const { return SparseMap::from_rows(rows_, offset_); }

 private:
  void add_row(Index element, const SparseMatrix &block, Index row, int component) {
    Accumulator::Sum constant = {0, 0, 0};
    for (Index k = block.start[row]; k < block.start[row + 1]; ++k) {
      const Index old_row = space_.row(element, block.index[k], component);
      z_.for_each_entry(old_row, [&](Id column, double value) { sum_.add(column, block.value[k] * value); });
      constant.value += block.value[k] * z_.offset(old_row);
      constant.terms += std::abs(block.value[k] * z_.offset(old_row));
    }
    for (const Accumulator::Sum &entry : sum_.finish_sorted(rounding)) rows_.push(entry.index, entry.value);
    rows_.end_row();
    if (!z_.constants.empty()) offset_.push_back(constant.cancels(rounding) ? 0 : constant.value);
  }

  static constexpr double rounding = 1e-15;
  const Space &space_;
  const SparseMap &z_;
  Accumulator sum_;
  SparseMatrix rows_;
  std::vector<double> offset_;
};

}  // namespace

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
      blocks[source] = sparse_conversion(change.matrix());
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
  ConvertedRows product(*map.space, map.z);
  for (Index element = 0; element < length(old.basis_of); ++element) {
    if (element % 1024 == 0) {
      report_progress("converting", static_cast<double>(element) / static_cast<double>(old.basis_of.size()));
    }
    product.add_element(element, blocks[old.basis_of[element]]);
  }
  result->z = product.finish();
  return {std::move(result), error};
}

}  // namespace ensmap
