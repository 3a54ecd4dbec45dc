#pragma once
#include <optional>
#include <span>

#include "basis/shape.hpp"
#include "capi/guard.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// What a pointer argument points to; it must not be NULL.
template <class T>
T &required(T *pointer, const char *name) {
  if (pointer == nullptr) fail(ENSMAP_ERROR_NULL, name, " is NULL.");
  if constexpr (requires { T::noun; }) note_use(pointer);
  return *pointer;
}

/// As guarded(), for a function that makes a handle: what make() returns goes to the argument `made`.
template <class Handle, class Made, class Make>
ensmap_status create(const char *function, Handle *handle, Made **made, const char *name,
                     const Make &make) noexcept {
  return guarded(function, handle, [&] {
    required(made, name);
    *made = make();
  });
}

/// Stores an output that the caller may have declined.
template <class T, class Value>
void optional_output(T *pointer, const Value &value) noexcept {
  if (pointer != nullptr) *pointer = static_cast<T>(value);
}

/// An array argument of whatever length the caller gives.
template <class T>
std::span<T> array_argument(Index n, T *pointer, const char *name) {
  if (n < 0) fail(ENSMAP_ERROR_SIZE, "the length of ", name, " is negative: ", n, ".");
  if (n > 0) required(pointer, name);
  return {pointer, static_cast<std::size_t>(n)};
}

/// An array argument whose length is known.
template <class T>
std::span<T> array_argument(Index n, T *pointer, const char *name, Index expected) {
  if (n != expected)
    fail(ENSMAP_ERROR_SIZE, name, " has length ", n, ", but must have length ", expected, ".");
  return array_argument(n, pointer, name);
}

/// The same if the caller may leave it out by a length of 0, which gives no data.
template <class T>
std::span<T> optional_array(Index n, T *pointer, const char *name, Index expected) {
  return n == 0 ? std::span<T>() : array_argument(n, pointer, name, expected);
}

/// A count from 0 to max_count.
Index count_argument(Index n, const char *name);

/// Fails at the first NaN or infinity, naming its place.
void require_finite(std::span<const double> values, const char *name);

/// An array argument of finite numbers.
std::span<const double> finite_array(Index n, const double *values, const char *name,
                                     std::optional<Index> expected = {});

/// An array argument that holds whole points.
std::span<const double> points_argument(Index n, const double *points, const char *name, Index dimension);

/// One of the constants from 0 to `last`, whose names begin with `prefix`.
int32_t option_argument(int32_t value, int32_t last, const char *name, const char *prefix);

/// 0 or 1.
bool flag_argument(Index value, const char *name);

/// Whether the caller chose global coordinates, rather than those of the element.
[[nodiscard]] bool global_argument(ensmap_coordinates coordinates);

/// The order of a derivative that an audit can compare.
[[nodiscard]] int audit_order_argument(Index order);

/// The caller's index of one of `count` things, such as "element", counted from 0.
[[nodiscard]] Id index_argument(Index index, Index count, const char *thing);
[[nodiscard]] std::vector<Id> index_arguments(std::span<const Index> indices, Index count, const char *thing);
/// The same for the argument `elements`.
[[nodiscard]] std::vector<Id> elements_argument(Index n, const Index *elements, Index count);

/// The first of a run of `count` elements out of `total`, counted from 0.
[[nodiscard]] Index run_argument(Index first, Index count, Index total);

/// A checked copy of the caller's compressed rows. `thing` says what a column is, such as "unknown".
[[nodiscard]] SparseMatrix sparse_argument(Index rows, Index columns, const Index *starts, Index entries,
                                           const Index *indices, const double *values, const char *thing);

[[nodiscard]] inline const char *text_argument(const char *text, const char *name) {
  return &required(text, name);
}

/// Text that the caller may leave out; empty for NULL.
[[nodiscard]] inline std::string optional_text(const char *text) { return text == nullptr ? "" : text; }

/// The shape as it is stored, a pyramid being a hexahedron.
[[nodiscard]] Shape shape_argument(ensmap_shape shape);

/// Hands text out by the convention of ensmap/types.h.
void text_output(std::string_view value, Index capacity, char *text, Index *text_length);

}  // namespace ensmap
