#pragma once
#include <span>
#include <string_view>
#include <vector>

#include "basis/shape.hpp"
#include "capi/guard.hpp"

namespace ensmap {

/// What a pointer argument points to; it must not be NULL.
template <class T>
T &required(T *pointer, const char *name) {
  if (pointer == nullptr) fail(ENSMAP_ERROR_NULL, name, " is NULL.");
  if constexpr (requires { T::noun; }) note_use(pointer);
  return *pointer;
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

/// A count from 0 to max_count.
Index count_argument(Index n, const char *name);

/// Fails at the first NaN or infinity, naming its place.
void require_finite(std::span<const double> values, const char *name);

/// Whether a caller may choose this in place of default_tolerance.
[[nodiscard]] constexpr bool is_usable_tolerance(double tolerance) noexcept {
  constexpr double loosest = 1e-3;  // Relative to a row's largest entry; more would drop true equations.
  return tolerance >= table_rounding && tolerance <= loosest;
}

/// The caller's index of one of `count` things, such as "element", counted from 0.
[[nodiscard]] Id index_argument(Index index, Index count, const char *thing);
[[nodiscard]] std::vector<Id> index_arguments(std::span<const Index> indices, Index count, const char *thing);

[[nodiscard]] std::string_view text_argument(const char *text, const char *name);

/// The shape as it is stored, a pyramid being a hexahedron.
[[nodiscard]] Shape shape_argument(ensmap_shape shape);

/// Hands text out by the convention of ensmap/types.h.
void text_output(std::string_view value, Index capacity, char *text, Index *text_length);

}  // namespace ensmap
