/** @file
 *  @brief The `<element-bases>` of FieldML, as drafted in 1999: which basis each element has.
 *
 *  A document numbers its elements from 1. Inside one, "cubic-Hermite" has both values and then both
 *  derivatives, which elsewhere is "FieldML-Hermite". To give a context the bases that a document defines,
 *  pass it to ensmap_context_load_plugin(). */
#ifndef ENSMAP_FIELDML_H
#define ENSMAP_FIELDML_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Gives elements the bases that a document's `<use-bases>` name, in place of those they had. What it
 *  defines is known to this call alone.
 *  @param[in,out] space An unfinished space.
 *  @param[in]     path  The document.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FILE   It cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT It is malformed, or lists an element twice.
 *  @retval ENSMAP_ERROR_INDEX  It lists an element that the mesh lacks.
 *  @retval ENSMAP_ERROR_NAME   No basis has one of its names on the shape of that element. */
ENSMAP_API ensmap_status ensmap_space_read_fieldml(ensmap_space *space, const char *path);

/** @brief Writes the bases of a space as a document, which defines all those that a reader need not know.
 *  @param[in] space The space, which is finished.
 *  @param[in] path  The file, which appears whole or not at all.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE It cannot be written. */
ENSMAP_API ensmap_status ensmap_space_write_fieldml(const ensmap_space *space, const char *path);

/** @brief Writes a document that gives every element one basis.
 *  @param[in] basis The basis.
 *  @param[in] path  The file, which appears whole or not at all.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE It cannot be written. */
ENSMAP_API ensmap_status ensmap_basis_write_fieldml(const ensmap_basis *basis, const char *path);

#ifdef __cplusplus
}
#endif
#endif
