#pragma once
#include "capi/guard.hpp"
#include "solve/assembly/assembler.hpp"

struct ensmap_assembler {
  static constexpr const char *noun = "assembler";
  ensmap::ContextPointer context;
  bool by_columns;
  ensmap::solver::Assembler assembler;
};

namespace ensmap::solver {

/// The caller's A and F, each of which is whole or absent.
[[nodiscard]] SystemView system_argument(const Assembler &assembler, Index n_entries, double *values,
                                         Index n_ensemble, double *load);

/// The first of a run of `count` elements out of `total`, counted from 0.
[[nodiscard]] Index run_argument(Index first, Index count, Index total);

}  // namespace ensmap::solver
