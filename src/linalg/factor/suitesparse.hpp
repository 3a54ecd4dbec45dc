#pragma once
#include <cholmod.h>
#include <omp.h>

#include "core/error.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

// What the wrappers of SuiteSparse share. Only src/linalg includes this file.
namespace ensmap {

using Long = SuiteSparse_long;

/// CHOLMOD's settings, status and scratch memory, for one thread at a time. It is quiet. It orders with AMD
/// alone, because METIS uses rand().
class CholmodCommon {
 public:
  CholmodCommon() noexcept {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_AMD;
    common_.SPQR_nthreads = 1;
  }
  ~CholmodCommon() { cholmod_l_finish(&common_); }
  CholmodCommon(const CholmodCommon &) = delete;
  CholmodCommon &operator=(const CholmodCommon &) = delete;

  [[nodiscard]] cholmod_common *get() noexcept { return &common_; }

  /// Fails if the last call did.
  void check(bool succeeded = true) const {
    if (common_.status == CHOLMOD_OUT_OF_MEMORY) throw std::bad_alloc();
    if (common_.status == CHOLMOD_TOO_LARGE) fail(ENSMAP_ERROR_LIMIT, "a sparse factor is too large.");
    if (common_.status < 0)
      fail(ENSMAP_ERROR_INTERNAL, "SuiteSparse failed with status ", common_.status, ".");
    if (!succeeded) throw std::bad_alloc();
  }

 private:
  cholmod_common common_{};
};

/// An object that SuiteSparse allocated through a CholmodCommon, which must outlive it.
template <class T, auto release>
struct Owned {
  explicit Owned(CholmodCommon &in, T *made = nullptr) noexcept : common(in), pointer(made) {}
  ~Owned() { release(&pointer, common.get()); }
  Owned(const Owned &) = delete;
  Owned &operator=(const Owned &) = delete;

  CholmodCommon &common;
  T *pointer;
};

using OwnedDense = Owned<cholmod_dense, cholmod_l_free_dense>;

/// Keeps CHOLMOD's loops, which only copy and clear, from starting OpenMP threads that would outlive the
/// call. The setting belongs to the calling thread.
class ThreadLimit {
 public:
  ThreadLimit() noexcept { omp_set_max_active_levels(0); }
  ~ThreadLimit() { omp_set_max_active_levels(levels_); }
  ThreadLimit(const ThreadLimit &) = delete;
  ThreadLimit &operator=(const ThreadLimit &) = delete;

 private:
  int levels_ = omp_get_max_active_levels();
};

/// Our rows as SuiteSparse's columns, so it sees the transpose. The matrix must outlive the view.
class TransposeView {
 public:
  explicit TransposeView(const SparseMatrix &a, int symmetry = 0) : index_(a.index.begin(), a.index.end()) {
    static_assert(sizeof(Long) == sizeof(Index));
    view_.nrow = a.columns;
    view_.ncol = a.rows();
    view_.nzmax = a.entries();
    view_.p = const_cast<Index *>(a.start.data());
    view_.i = index_.empty() ? static_cast<void *>(&nothing_) : index_.data();
    view_.x = a.value.empty() ? &nothing_ : const_cast<double *>(a.value.data());
    view_.stype = symmetry;
    view_.itype = CHOLMOD_LONG;
    view_.xtype = length(a.value) == a.entries() ? CHOLMOD_REAL : CHOLMOD_PATTERN;
    view_.dtype = CHOLMOD_DOUBLE;
    view_.packed = 1;
  }
  TransposeView(const TransposeView &) = delete;
  TransposeView &operator=(const TransposeView &) = delete;

  [[nodiscard]] cholmod_sparse *get() noexcept { return &view_; }

 private:
  Array<Long> index_;
  double nothing_ = 0;  ///< SuiteSparse refuses null arrays, even empty ones.
  cholmod_sparse view_{};
};

/// Columns of the given length, one after another.
[[nodiscard]] inline cholmod_dense dense_view(std::span<const double> values, Index rows) noexcept {
  cholmod_dense view{};
  view.nrow = view.d = rows;
  view.ncol = length(values) / rows;
  view.nzmax = values.size();
  view.x = const_cast<double *>(values.data());
  view.xtype = CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  return view;
}

}  // namespace ensmap
