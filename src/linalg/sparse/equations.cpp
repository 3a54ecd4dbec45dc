#include "linalg/sparse/equations.hpp"

#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {

void Names::append(const Names &later, Index first) {
  for (const auto &[start, name] : later.runs_) begin_run(first + start, name);
}

std::string Names::operator()(Index row) const {
  for (auto run = runs_.rbegin(); run != runs_.rend(); ++run) {
    if (run->first <= row) return run->second(row - run->first);
  }
  return "an equation";
}

void append(Equations &to, const Equations &from) {
  to.names.append(from.names, to.size());
  to.constants.resize(to.size(), 0);
  if (!from.defines.empty()) to.defines.resize(to.size(), any_unknown);
  to.defines.insert(to.defines.end(), from.defines.begin(), from.defines.end());
  append_rows(to.matrix, from.matrix);
  to.constants.insert(to.constants.end(), from.constants.begin(), from.constants.end());
  to.constants.resize(to.size(), 0);
  if (!to.defines.empty()) to.defines.resize(to.size(), any_unknown);
}

Equations select_rows(const Equations &equations, std::span<const Id> rows) {
  Equations part{select_rows(equations.matrix, rows)};
  part.constants.reserve(rows.size());
  for (const Id row : rows) {
    part.constants.push_back(equations.constant(row));
    if (!equations.derived.empty()) part.derived.push_back(equations.derived[row]);
  }
  return part;
}

Array<double> misses_of(const Equations &equations, std::span<const double> x) {
  Array<double> misses(equations.size());
  for (Index row = 0; row < equations.size(); ++row)
    misses[row] = equations.constant(row) - dot(equations.matrix, row, x);
  return misses;
}

}  // namespace ensmap
