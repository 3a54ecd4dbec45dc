/** @file
 *  @brief Saving a map or a field in one file, and loading it again.
 *
 *  The file holds the mesh, the bases, the continuity rules, the map and its report, so loading needs no
 *  plugin or other file. It is versioned and checksummed, and appears whole or not at all. */
#ifndef ENSMAP_STORAGE_H
#define ENSMAP_STORAGE_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Saves a map, with or without a mesh.
 *  @param[in] map  The map.
 *  @param[in] path The file; by custom its name ends in `.ensmap`.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE The file cannot be written. */
ENSMAP_API ensmap_status ensmap_map_save(const ensmap_map *map, const char *path);

/** @brief Loads a saved map, or the map of a saved field.
 *  @param[in]  context The context.
 *  @param[in]  path    The file.
 *  @param[out] map     The new map; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_FILE        The file cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT      It is damaged, or no such file as we write.
 *  @retval ENSMAP_ERROR_UNSUPPORTED A later version of the library wrote it, in a newer format. */
ENSMAP_API ensmap_status ensmap_map_load(const ensmap_context *context, const char *path, ensmap_map **map);

/** @brief Saves a field with its map.
 *  @param[in] field The field.
 *  @param[in] path  The file; by custom its name ends in `.ensmap`.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_FILE The file cannot be written. */
ENSMAP_API ensmap_status ensmap_field_save(const ensmap_field *field, const char *path);

/** @brief Loads a saved field. It fails as ensmap_map_load() does.
 *  @param[in]  context The context.
 *  @param[in]  path    The file.
 *  @param[out] field   The new field; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The file holds a map alone. */
ENSMAP_API ensmap_status ensmap_field_load(const ensmap_context *context, const char *path,
                                           ensmap_field **field);

#ifdef __cplusplus
}
#endif
#endif
