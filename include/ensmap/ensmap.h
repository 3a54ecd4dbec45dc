/** @file
 *  @brief Includes the whole C interface of ensmap.
 *
 *  types.h has the rules for statuses, arrays, indices, text and handles. Names and arguments follow these:
 *
 *  - A function is `ensmap_<object>_<verb>`, and takes that object first, unless it makes one. Every handle
 *    that comes out is the caller's to destroy, whatever the verb.
 *  - `read` and `write` are for files that people or other programs use; `save` and `load` for our own.
 *  - `positions` are Cartesian, and `local` are coordinates in an element. `n_element` counts element
 *    parameters, and `n_elements` elements.
 *  - An array whose size the caller knows follows its exact length. Otherwise it follows a `capacity`, and
 *    the size comes out afterwards; a capacity of 0 asks for that alone. Some arrays share a length, or
 *    follow a number of rows or vertices, as their comments say.
 *  - An option is an `int32_t`. A truth value (0 or 1), and an entry of an array of options, is an `int64_t`.
 *  - Only ensmap_field_evaluate_at() can fail with its outputs partly written, and only for want of memory.
 *  - A later version may add statuses and options, so treat any status but ::ENSMAP_OK as a failure. */
#ifndef ENSMAP_ENSMAP_H
#define ENSMAP_ENSMAP_H

#include "adapt.h"
#include "assembly.h"
#include "audit.h"
#include "basis.h"
#include "constraints.h"
#include "context.h"
#include "conversion.h"
#include "ex.h"
#include "field.h"
#include "fieldml.h"
#include "fit.h"
#include "form.h"
#include "geometry.h"
#include "map.h"
#include "matrix_market.h"
#include "mesh.h"
#include "model.h"
#include "plot.h"
#include "plugin.h"
#include "polynomial.h"
#include "space.h"
#include "storage.h"
#include "table.h"
#include "types.h"

#endif
