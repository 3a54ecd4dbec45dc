/** @file
 *  @brief Reading a model file or a mesh file.
 *
 *  Files number everything from 1, and so do the messages about them, whatever the context's index base.
 *  Text may be UTF-8, UTF-16 or Latin-1, with any line ends. */
#ifndef ENSMAP_MODEL_H
#define ENSMAP_MODEL_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Reads a model file (JSON). Pass the space and the constraints to ensmap_map_create().
 *  The bases that the file defines stay its own: the context does not learn them. A model never loads code.
 *  @param[in]  context     The context.
 *  @param[in]  path        The file.
 *  @param[out] mesh        The finished mesh; release it with ensmap_mesh_destroy(). Optional.
 *  @param[out] space       The finished space; release it with ensmap_space_destroy(). Optional.
 *  @param[out] constraints The model's constraints, parameters and way of solving, to which more can be
 *                          added; release it with ensmap_constraints_destroy(). Optional.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FILE   The file, or one that it names, cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT It is malformed. For this and any other fault in the model, the message gives
 *                              the place, such as `constraints[2].terms[1].at`. */
ENSMAP_API ensmap_status ensmap_model_read(const ensmap_context *context, const char *path,
                                           ensmap_mesh **mesh, ensmap_space **space,
                                           ensmap_constraints **constraints);

/** @brief Reads a mesh: Gmsh 2.2 or 4.1 (ASCII or binary), EX, or the mesh of a model file. The content tells
 *  which. From Gmsh come the elements of the highest dimension in file order, with their curved geometry, and
 *  the physical groups of elements and of faces.
 *  @param[in]  context  The context.
 *  @param[in]  path     The file.
 *  @param[in]  periodic 1 to join the faces that a Gmsh file's `$Periodic` section pairs, 0 to leave them.
 *  @param[out] mesh     The new mesh, not yet finished unless a model refines it; release it with
 *                       ensmap_mesh_destroy().
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_FILE        The file cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT      It is malformed or cut short; the message gives the line.
 *  @retval ENSMAP_ERROR_UNSUPPORTED It has a version or a kind of element that the library does not read. */
ENSMAP_API ensmap_status ensmap_mesh_read(const ensmap_context *context, const char *path, int64_t periodic,
                                          ensmap_mesh **mesh);

/** @brief What a file holds: one of ::ensmap_format_code. */
typedef int32_t ensmap_format;

/** @brief The values of ::ensmap_format. */
enum ensmap_format_code {
  ENSMAP_FORMAT_UNKNOWN = 0,       /**< None of these; perhaps a table. */
  ENSMAP_FORMAT_MODEL = 1,         /**< A model file. */
  ENSMAP_FORMAT_GMSH = 2,          /**< A Gmsh mesh. */
  ENSMAP_FORMAT_EX = 3,            /**< The EX format of Zinc and OpenCMISS. */
  ENSMAP_FORMAT_MATRIX_MARKET = 4, /**< A Matrix Market matrix or array. */
  ENSMAP_FORMAT_SAVED = 5          /**< A saved map or field. */
};

/** @brief Tells a file's format from how it starts, or failing that from its name.
 *  @param[in]  context The context.
 *  @param[in]  path    The file. A pipe is not read, and is known by its name alone.
 *  @param[out] format  The format.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE The file cannot be read. */
ENSMAP_API ensmap_status ensmap_file_get_format(const ensmap_context *context, const char *path,
                                                ensmap_format *format);

#ifdef __cplusplus
}
#endif
#endif
