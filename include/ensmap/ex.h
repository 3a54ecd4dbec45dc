/** @file
 *  @brief Documents in the EX format of Zinc and OpenCMISS: reading versions 1 to 3, and writing version 3.
 *
 *  A document holds regions, each with nodes, data points, elements of up to three dimensions, fields and
 *  groups. The calls below act on one region and one dimension of it; see ensmap_ex_select(). Identifiers
 *  are the file's own numbers, which the index base does not change. Lists of names have one on each line. */
#ifndef ENSMAP_EX_H
#define ENSMAP_EX_H

#include "audit.h"
#include "mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ensmap_ex ensmap_ex; /**< The content of EX files. */

/** @brief A set of things in a region: one of ::ensmap_ex_set_code. */
typedef int32_t ensmap_ex_set;

/** @brief The values of ::ensmap_ex_set. */
enum ensmap_ex_set_code {
  ENSMAP_EX_NODES = 0,      /**< The nodes. */
  ENSMAP_EX_LINES = 1,      /**< The elements of dimension 1. */
  ENSMAP_EX_SURFACES = 2,   /**< The elements of dimension 2. */
  ENSMAP_EX_SOLIDS = 3,     /**< The elements of dimension 3. */
  ENSMAP_EX_DATA_POINTS = 4 /**< The data points. */
};

/** @brief What a field means to Zinc: one of ::ensmap_ex_role_code. */
typedef int32_t ensmap_ex_role;

/** @brief The values of ::ensmap_ex_role. */
enum ensmap_ex_role_code {
  ENSMAP_EX_ROLE_FIELD = 0,      /**< Any quantity. */
  ENSMAP_EX_ROLE_COORDINATE = 1, /**< A position. */
  ENSMAP_EX_ROLE_ANATOMICAL = 2  /**< Fibre angles. */
};

/** @brief What a field's values are: one of ::ensmap_ex_type_code. */
typedef int32_t ensmap_ex_type;

/** @brief The values of ::ensmap_ex_type. */
enum ensmap_ex_type_code {
  ENSMAP_EX_TYPE_REAL = 0,    /**< Real numbers. */
  ENSMAP_EX_TYPE_INTEGER = 1, /**< Whole numbers, which are given as reals. */
  ENSMAP_EX_TYPE_TEXT = 2,    /**< Text. */
  ENSMAP_EX_TYPE_LOCATION = 3 /**< An element's identifier (-1 for none), then its local coordinates. */
};

/** @brief Makes an empty document.
 *  @param[in]  context The context.
 *  @param[out] ex      The new document; release it with ensmap_ex_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_ex_create(const ensmap_context *context, ensmap_ex **ex);

/** @brief Reads a document. Either file of a pair NAME.exnode and NAME.exelem brings the other with it.
 *  Fields that vary in time, are grid-based or are indexed are left out, each with a warning.
 *  @param[in]  context The context.
 *  @param[in]  path    The file. The nodes of NAME.exdata are data points, unless it says otherwise.
 *  @param[out] ex      The new document; release it with ensmap_ex_destroy().
 *  @retval ENSMAP_OK                Done. Look at its warnings.
 *  @retval ENSMAP_ERROR_FILE        The file cannot be read.
 *  @retval ENSMAP_ERROR_FORMAT      It is malformed or cut short; the message gives the line.
 *  @retval ENSMAP_ERROR_UNSUPPORTED It has polygons, or a basis or version that the library does not read. */
ENSMAP_API ensmap_status ensmap_ex_read(const ensmap_context *context, const char *path, ensmap_ex **ex);

/** @brief Adds the content of one more file, which overrides what it repeats. Fails as ensmap_ex_read().
 *  @param[in,out] ex   The document.
 *  @param[in]     path The file; no other is read with it.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_ex_merge(ensmap_ex *ex, const char *path);

/** @brief Releases a document. Meshes and fields made from it keep working.
 *  @param[in] ex May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_ex_destroy(ensmap_ex *ex);

/** @brief The paths of the regions, such as "/" and "/heart".
 *  @param[in]  ex       The document.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The paths.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_region_names(const ensmap_ex *ex, int64_t capacity, char *text,
                                                    int64_t *length);

/** @brief Chooses what later calls act on.
 *  @param[in,out] ex          The document.
 *  @param[in]     region      A path; optional. The default is the first region with elements, or else nodes.
 *  @param[in]     dimension   Of the mesh's elements; 0 for the highest that defines the coordinates.
 *  @param[in]     coordinates The field that gives the geometry; optional. The default is "coordinates", or
 *                             else the first coordinate field that elements define.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such region or field.
 *  @retval ENSMAP_ERROR_VALUE The dimension is not 0 to 3, or the field cannot be a position. */
ENSMAP_API ensmap_status ensmap_ex_select(ensmap_ex *ex, const char *region, int64_t dimension,
                                          const char *coordinates);

/** @brief The mesh, with its curved geometry and groups. It has the elements of ensmap_ex_get_members() for
 *  the coordinate field, in that order. A wedge whose triangle is not in ξ1 and ξ2 is turned: our local
 *  coordinates are the file's (ξ2, ξ3, ξ1) or (ξ3, ξ1, ξ2), the triangle's first.
 *  @param[in]  ex   The document.
 *  @param[out] mesh The new mesh, not yet finished; release it with ensmap_mesh_destroy().
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_STATE  No element defines a field.
 *  @retval ENSMAP_ERROR_FORMAT An element uses a node or a parameter that no file defines. */
ENSMAP_API ensmap_status ensmap_ex_get_mesh(const ensmap_ex *ex, ensmap_mesh **mesh);

/** @brief The names of the fields.
 *  @param[in]  ex       The document.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The names.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_field_names(const ensmap_ex *ex, int64_t capacity, char *text,
                                                   int64_t *length);

/** @brief How a field is declared. Each output is optional.
 *  @param[in]  ex         The document.
 *  @param[in]  name       The field.
 *  @param[out] role       What it means to Zinc.
 *  @param[out] type       What its values are.
 *  @param[out] components Its values at a point.
 *  @param[out] system     Its coordinate system; Cartesian for fibre angles.
 *  @param[out] focus      Of a spheroidal system.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such field. */
ENSMAP_API ensmap_status ensmap_ex_get_field_properties(const ensmap_ex *ex, const char *name,
                                                        ensmap_ex_role *role, ensmap_ex_type *type,
                                                        int64_t *components, ensmap_system *system,
                                                        double *focus);

/** @brief A field over the elements, with the file's map. Its ensemble parameters are the node parameters
 *  that elements use, under names such as "x d/ds1(2) of node 7". Multiples of 2π that make an angle run the
 *  right way are in u_c. Components with different bases are converted, exactly, to one that holds them all.
 *  If only some elements define the field, its mesh has just those.
 *  @param[in]  ex        The document.
 *  @param[in]  name      The field.
 *  @param[in]  component The name of one component, to have it alone in its own bases; NULL or empty for all.
 *  @param[out] field     The new field; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_NAME        There is no such field or component.
 *  @retval ENSMAP_ERROR_STATE       No element of the mesh defines it.
 *  @retval ENSMAP_ERROR_FORMAT      An element uses a node or a parameter that no file defines.
 *  @retval ENSMAP_ERROR_UNSUPPORTED The field was left out when it was read. */
ENSMAP_API ensmap_status ensmap_ex_get_field(const ensmap_ex *ex, const char *name, const char *component,
                                             ensmap_field **field);

/** @brief Audits a field of a document, or its map, knowing its coordinate system: the values of a
 *  curvilinear field are compared as Cartesian positions, and multiples of 2π in u_c are no jump. Fails as
 *  ensmap_ex_get_field().
 *  @param[in]  ex     The document.
 *  @param[in]  name   The field.
 *  @param[in]  of_map 1 to audit its map as ensmap_audit_create() does, 0 to audit its values.
 *  @param[in]  order  The highest derivative to compare, 0 to 2.
 *  @param[out] audit  The findings; release them with ensmap_audit_destroy().
 *  @retval ENSMAP_OK Done, whatever was found. */
ENSMAP_API ensmap_status ensmap_audit_create_from_ex(const ensmap_ex *ex, const char *name, int64_t of_map,
                                                     int64_t order, ensmap_audit **audit);

/** @brief The names of the groups.
 *  @param[in]  ex       The document.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The names.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_group_names(const ensmap_ex *ex, int64_t capacity, char *text,
                                                   int64_t *length);

/** @brief The identifiers of nodes, data points or elements, ascending.
 *  @param[in]  ex          The document.
 *  @param[in]  set         Which of them.
 *  @param[in]  group       Only those in this group; optional.
 *  @param[in]  field       Only those that define this field; optional.
 *  @param[in]  capacity    Room in @p identifiers, or 0 to go without.
 *  @param[out] identifiers The identifiers.
 *  @param[out] n_members   How many there are; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such group or field.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_members(const ensmap_ex *ex, ensmap_ex_set set, const char *group,
                                               const char *field, int64_t capacity, int64_t *identifiers,
                                               int64_t *n_members);

/** @brief The identifier of each element of the mesh, or of the mesh of one field.
 *  @param[in]  ex          The document.
 *  @param[in]  field       The field; NULL or empty for the mesh of ensmap_ex_get_mesh().
 *  @param[in]  capacity    Room in @p identifiers, or 0 to go without.
 *  @param[out] identifiers The identifiers, which ascend.
 *  @param[out] n_elements  How many there are; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such field.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_elements(const ensmap_ex *ex, const char *field, int64_t capacity,
                                                int64_t *identifiers, int64_t *n_elements);

/** @brief The numbers that nodes or data points hold for a field.
 *  @param[in]  ex            The document.
 *  @param[in]  set           ::ENSMAP_EX_NODES or ::ENSMAP_EX_DATA_POINTS.
 *  @param[in]  field         The field.
 *  @param[in]  label         As in the file, such as "d/ds1" or "d/ds1(2)"; NULL or empty for "value".
 *  @param[in]  n_identifiers Length of @p identifiers.
 *  @param[in]  identifiers   The nodes or data points.
 *  @param[in]  n_values      Length of @p values: the components times @p n_identifiers.
 *  @param[out] values        The numbers, point after point.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such field or label.
 *  @retval ENSMAP_ERROR_INDEX A point does not exist, or does not hold that parameter.
 *  @retval ENSMAP_ERROR_VALUE The field holds text. */
ENSMAP_API ensmap_status ensmap_ex_get_values(const ensmap_ex *ex, ensmap_ex_set set, const char *field,
                                              const char *label, int64_t n_identifiers,
                                              const int64_t *identifiers, int64_t n_values, double *values);

/** @brief The text that a node or data point holds for a field, a line for each component.
 *  @param[in]  ex         The document.
 *  @param[in]  set        ::ENSMAP_EX_NODES or ::ENSMAP_EX_DATA_POINTS.
 *  @param[in]  field      The field.
 *  @param[in]  identifier The node or data point.
 *  @param[in]  capacity   Room in @p text, or 0 to ask for the length.
 *  @param[out] text       The text.
 *  @param[out] length     Its length; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX The point does not exist, or does not define the field.
 *  @retval ENSMAP_ERROR_VALUE The field holds numbers. */
ENSMAP_API ensmap_status ensmap_ex_get_text(const ensmap_ex *ex, ensmap_ex_set set, const char *field,
                                            int64_t identifier, int64_t capacity, char *text,
                                            int64_t *length);

/** @brief Gives a region without elements those of a mesh, with its groups, and its geometry as the field
 *  "coordinates". Elements are numbered from 1, and so are the vertices, as nodes, after any there are.
 *  @param[in,out] ex   The document.
 *  @param[in]     mesh The mesh, which is finished.
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_STATE       The region has elements.
 *  @retval ENSMAP_ERROR_UNSUPPORTED The geometry has a degree above 3. */
ENSMAP_API ensmap_status ensmap_ex_add_mesh(ensmap_ex *ex, const ensmap_mesh *mesh);

/** @brief Adds a field, or replaces one, with ν as general linear maps. Each ensemble parameter becomes a
 *  node parameter, and u_c multiplies one that holds 1, in the group "constant term". A basis that Zinc lacks
 *  is converted exactly. A region without elements first gets the field's mesh; otherwise that mesh must have
 *  the elements of ensmap_ex_get_mesh().
 *  @param[in,out] ex     The document.
 *  @param[in]     name   The name, without a comma or line break.
 *  @param[in]     field  The field.
 *  @param[in]     role   Its role. A position or fibre field has up to three components.
 *  @param[in]     system What the components of a position mean.
 *  @param[in]     focus  Of a spheroidal system; otherwise ignored.
 *  @retval ENSMAP_OK                Done. Look at the warnings.
 *  @retval ENSMAP_ERROR_VALUE       The meshes differ, or the name, role or system is not allowed.
 *  @retval ENSMAP_ERROR_UNSUPPORTED A basis has a degree above 3, which Zinc cannot hold. */
ENSMAP_API ensmap_status ensmap_ex_add_field(ensmap_ex *ex, const char *name, const ensmap_field *field,
                                             ensmap_ex_role role, ensmap_system system, double focus);

/** @brief Writes every region as version 3. The file appears whole or not at all.
 *  @param[in] ex   The document.
 *  @param[in] path The file.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_FILE   The file cannot be written.
 *  @retval ENSMAP_ERROR_FORMAT An element uses a node that no file defines. */
ENSMAP_API ensmap_status ensmap_ex_write(const ensmap_ex *ex, const char *path);

/** @brief The warnings from reading and from adding fields, one on each line; empty if there is none.
 *  @param[in]  ex       The document.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The warnings.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_ex_get_warnings(const ensmap_ex *ex, int64_t capacity, char *text,
                                                int64_t *length);

#ifdef __cplusplus
}
#endif
#endif
