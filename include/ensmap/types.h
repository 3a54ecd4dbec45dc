/** @file
 *  @brief Handles, status codes and the conventions that every function follows.
 *
 *  - A function returns an ::ensmap_status. When it fails, its objects and outputs are as they were, and
 *    ensmap_error_message() names the cause.
 *  - Arguments run handle, inputs, outputs. An array follows its length, which counts its numbers.
 *    Arrays that come in are copied; results go to storage that the caller owns. A pointer may be NULL
 *    where its length is 0, and where it is called optional.
 *  - Indices of vertices, elements, faces, functions, components and parameters, and the offsets of
 *    compressed rows, count from the context's index base.
 *  - Text is UTF-8 and ends with a NUL. It comes out through `capacity, text, length`: `length` (optional)
 *    receives the bytes without the NUL, and a capacity of 0 asks for the length alone.
 *  - A handle keeps alive what it was made from, so handles can be destroyed in any order. Destroying NULL
 *    is harmless. A handle passed as `const` may be used from many threads at once, also while one of them
 *    finishes it.
 *  - A callback may call the library. Such a call fails with ::ENSMAP_ERROR_STATE if it would change or
 *    destroy a handle that the interrupted call is using, or add bases to its context, or if it needs what is
 *    still being made, such as a mesh that is being finished. */
#ifndef ENSMAP_TYPES_H
#define ENSMAP_TYPES_H

#include <stdint.h>

/** @brief Marks a function that the library exports. */
#if defined(__GNUC__)
#define ENSMAP_API __attribute__((visibility("default")))
#else
#define ENSMAP_API
#endif

typedef struct ensmap_context ensmap_context;         /**< Settings and plugins. */
typedef struct ensmap_mesh ensmap_mesh;               /**< Elements, their geometry and how they meet. */
typedef struct ensmap_basis ensmap_basis;             /**< The functions of one element. */
typedef struct ensmap_space ensmap_space;             /**< A basis for each element, and the continuity. */
typedef struct ensmap_constraints ensmap_constraints; /**< The caller's equations, and how to solve them. */
typedef struct ensmap_map ensmap_map;                 /**< The map u = ν U + u_c. */
typedef struct ensmap_field ensmap_field;             /**< A map with values of its ensemble parameters. */

/** @brief The outcome of a call: one of ::ensmap_status_code. */
typedef int32_t ensmap_status;

/** @brief The values of ::ensmap_status. Their numbers never change. */
enum ensmap_status_code {
  ENSMAP_OK = 0,                     /**< Done. */
  ENSMAP_ERROR_NULL = 1,             /**< A required pointer is NULL. */
  ENSMAP_ERROR_SIZE = 2,             /**< A length or count is wrong. */
  ENSMAP_ERROR_INDEX = 3,            /**< An index is out of range. */
  ENSMAP_ERROR_VALUE = 4,            /**< A number or option is not allowed, such as a NaN. */
  ENSMAP_ERROR_STATE = 5,            /**< The object is finished, or lacks something that the call needs. */
  ENSMAP_ERROR_NAME = 6,             /**< A name is unknown or taken. */
  ENSMAP_ERROR_FILE = 7,             /**< A file cannot be read or written. */
  ENSMAP_ERROR_FORMAT = 8,           /**< A file's content is malformed. */
  ENSMAP_ERROR_PLUGIN = 9,           /**< A plugin cannot be loaded, or its table is unusable. */
  ENSMAP_ERROR_GEOMETRY = 10,        /**< An element is flat, a point is outside, or faces do not fit. */
  ENSMAP_ERROR_UNDERDETERMINED = 11, /**< The equations leave freedoms that nothing determines. */
  ENSMAP_ERROR_INCONSISTENT = 12,    /**< The equations conflict. */
  ENSMAP_ERROR_METHOD = 13,          /**< The chosen method cannot solve this system. */
  ENSMAP_ERROR_UNSUPPORTED = 14,     /**< The input is valid, but the library does not handle it. */
  ENSMAP_ERROR_LIMIT = 15,           /**< The input is past a stated limit. */
  ENSMAP_ERROR_MEMORY = 16,          /**< Memory ran out. */
  ENSMAP_ERROR_CANCELLED = 17,       /**< The progress callback asked to stop. */
  ENSMAP_ERROR_CALLBACK = 18,        /**< A function of the caller's reported failure. */
  ENSMAP_ERROR_INTERNAL = 19         /**< A fault in the library; please report it. */
};

/** @brief The shape of an element: one of ::ensmap_shape_code. */
typedef int32_t ensmap_shape;

/** @brief The values of ::ensmap_shape, with the local coordinates of their vertices in order.
 *
 *  A shape is a product of simplices, its factors. Faces are numbered factor by factor: first the face
 *  where each of the factor's coordinates is 0, then the face where they sum to 1. A face's own coordinates
 *  run from its first vertex to its second, and to its last. Counting vertices from 0:
 *
 *  | shape         | faces |
 *  |---------------|-------|
 *  | line          | 0; 1 |
 *  | triangle      | 02; 01; 12 |
 *  | quadrilateral | 03; 12; 01; 32 |
 *  | tetrahedron   | 023; 013; 012; 123 |
 *  | hexahedron    | 0374; 1265; 0154; 3267; 0123; 4567 |
 *  | wedge         | 0253; 0143; 1254; 012; 345 | */
enum ensmap_shape_code {
  ENSMAP_SHAPE_LINE = 1,          /**< 0; 1. */
  ENSMAP_SHAPE_TRIANGLE = 2,      /**< 00; 10; 01. */
  ENSMAP_SHAPE_QUADRILATERAL = 3, /**< 00; 10; 11; 01. */
  ENSMAP_SHAPE_TETRAHEDRON = 4,   /**< 000; 100; 010; 001. */
  ENSMAP_SHAPE_HEXAHEDRON = 5,    /**< The quadrilateral at 0, then at 1. */
  ENSMAP_SHAPE_WEDGE = 6,         /**< The triangle at 0, then at 1. */
  ENSMAP_SHAPE_PYRAMID = 7        /**< Five vertices, the apex last: a hexahedron with the apex four times. */
};

/** @brief What derivatives are taken with respect to: one of ::ensmap_coordinates_code. */
typedef int32_t ensmap_coordinates;

/** @brief The values of ::ensmap_coordinates. */
enum ensmap_coordinates_code {
  ENSMAP_COORDINATES_GLOBAL = 0,    /**< Cartesian coordinates in space; arc length along a curve. */
  ENSMAP_COORDINATES_ELEMENT = 1,   /**< The element's local coordinates. */
  ENSMAP_COORDINATES_ARC_LENGTH = 2 /**< Continuity alone: local coordinates scaled by edge lengths. */
};

/** @brief A function of position that the caller supplies, called for many points at once and only from the
 *  thread that called the library.
 *  @param[in]  data         The pointer given with the function.
 *  @param[in]  n_points     Number of points.
 *  @param[in]  dimension    Coordinates of each point.
 *  @param[in]  points       Cartesian coordinates, point after point.
 *  @param[in]  n_components Values wanted at each point.
 *  @param[out] values       @p n_components values for each point, point after point.
 *  @return 0, or anything else to make the call fail with ::ENSMAP_ERROR_CALLBACK. */
typedef int32_t (*ensmap_function)(void *data, int64_t n_points, int64_t dimension, const double *points,
                                   int64_t n_components, double *values);

#endif
