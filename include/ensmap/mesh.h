/** @file
 *  @brief The mesh: elements, their geometry, named groups, and how the elements meet.
 *
 *  Elements meet where they share vertices, be it a face, an edge or one vertex, and where they are joined:
 *  by touching, by periodicity or by declaration. A face is an end of a line, an edge of a polygon or a side
 *  of a solid, and is given as two numbers: its element, then its place in the table of ::ensmap_shape_code.
 *
 *  A mesh is finished, and can no longer change, once ensmap_mesh_finish() is called or anything is made from
 *  it or asked of it; only ensmap_mesh_get_sizes(), ensmap_mesh_get_vertices(), ensmap_mesh_get_elements()
 *  and ensmap_mesh_get_coordinate_system() leave it open. */
#ifndef ENSMAP_MESH_H
#define ENSMAP_MESH_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Which elements meet: one of ::ensmap_join_code. */
typedef int32_t ensmap_join;

/** @brief The values of ::ensmap_join. */
enum ensmap_join_code {
  ENSMAP_JOIN_SHARED = 0,  /**< Those that share vertices. Faces that only touch earn a warning. */
  ENSMAP_JOIN_TOUCHING = 1 /**< Also those whose unshared faces overlap in space. */
};

/** @brief What the coordinates of a mesh mean: one of ::ensmap_system_code. */
typedef int32_t ensmap_system;

/** @brief The values of ::ensmap_system. Angles are in radians, and a is the focus. */
enum ensmap_system_code {
  ENSMAP_SYSTEM_CARTESIAN = 0,   /**< x, y, z. */
  ENSMAP_SYSTEM_CYLINDRICAL = 1, /**< r, θ and optionally z: (r cos θ, r sin θ, z). */
  ENSMAP_SYSTEM_SPHERICAL = 2,   /**< r, θ, φ: r (cos φ cos θ, cos φ sin θ, sin φ). */
  ENSMAP_SYSTEM_PROLATE = 3, /**< λ, μ, θ: a (cosh λ cos μ, sinh λ sin μ cos θ, sinh λ sin μ sin θ). */
  ENSMAP_SYSTEM_OBLATE = 4 /**< λ, μ, θ: a (cosh λ cos μ sin θ, sinh λ sin μ, cosh λ cos μ cos θ). */
};

/** @brief Starts a mesh from its vertices.
 *  @param[in]  context     The context.
 *  @param[in]  dimension   Coordinates of a vertex: 1 to 3, or 0 for a mesh without coordinates.
 *  @param[in]  n_vertices  Number of vertices. Some may go unused.
 *  @param[in]  coordinates @p dimension numbers for each vertex, vertex after vertex; optional with none.
 *  @param[out] mesh        The new mesh; release it with ensmap_mesh_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The dimension is out of range, or a coordinate is not finite or past 1e100. */
ENSMAP_API ensmap_status ensmap_mesh_create(const ensmap_context *context, int64_t dimension,
                                            int64_t n_vertices, const double *coordinates,
                                            ensmap_mesh **mesh);

/** @brief Starts a mesh as a box of equal lines, quadrilaterals or hexahedra, numbered with x fastest. Its
 *  sides are the groups of faces "xmin", "xmax", "ymin", "ymax", "zmin" and "zmax".
 *  @param[in]  context   The context.
 *  @param[in]  dimension 1 to 3: the length of each array.
 *  @param[in]  cells     Elements along each direction.
 *  @param[in]  low       The least coordinates; optional, 0 by default.
 *  @param[in]  high      The greatest coordinates; optional, 1 by default.
 *  @param[out] mesh      The new, unfinished mesh; release it with ensmap_mesh_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE A count is not positive, or the box is empty.
 *  @retval ENSMAP_ERROR_LIMIT There would be too many vertices. */
ENSMAP_API ensmap_status ensmap_mesh_create_grid(const ensmap_context *context, int64_t dimension,
                                                 const int64_t *cells, const double *low, const double *high,
                                                 ensmap_mesh **mesh);

/** @brief Releases a mesh.
 *  @param[in] mesh May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_mesh_destroy(ensmap_mesh *mesh);

/** @brief Appends elements of one shape, in any orientation. All the elements of a mesh have one dimension.
 *  Repeating a vertex collapses an edge or a face.
 *  @param[in,out] mesh      An unfinished mesh.
 *  @param[in]     shape     The shape.
 *  @param[in]     n_indices Length of @p vertices: a multiple of the shape's vertex count.
 *  @param[in]     vertices  Each element's vertices, in the order of ::ensmap_shape_code.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The length is no multiple of the vertex count.
 *  @retval ENSMAP_ERROR_INDEX A vertex does not exist.
 *  @retval ENSMAP_ERROR_VALUE The shape's dimension does not suit the mesh, or an element repeats a vertex
 *                             other than along its edges. */
ENSMAP_API ensmap_status ensmap_mesh_add_elements(ensmap_mesh *mesh, ensmap_shape shape, int64_t n_indices,
                                                  const int64_t *vertices);

/** @brief Adds elements to a group, which is made if it is new.
 *  @param[in,out] mesh       An unfinished mesh.
 *  @param[in]     name       The group's name: not empty, and not "all".
 *  @param[in]     n_elements Length of @p elements.
 *  @param[in]     elements   The elements.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  The name is not allowed, or belongs to a group of faces.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist. */
ENSMAP_API ensmap_status ensmap_mesh_add_element_group(ensmap_mesh *mesh, const char *name,
                                                       int64_t n_elements, const int64_t *elements);

/** @brief Adds faces to a group, which is made if it is new. A shared face brings both of its sides.
 *  @param[in,out] mesh      An unfinished mesh.
 *  @param[in]     name      The group's name: not empty, and not "all".
 *  @param[in]     n_indices Length of @p faces: twice the number of faces.
 *  @param[in]     faces     The element, then its face, for each.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  The name is not allowed, or belongs to a group of elements.
 *  @retval ENSMAP_ERROR_INDEX An element or face does not exist. */
ENSMAP_API ensmap_status ensmap_mesh_add_face_group(ensmap_mesh *mesh, const char *name, int64_t n_indices,
                                                    const int64_t *faces);

/** @brief Adds faces, given by their vertices in any order, to a group, which is made if it is new.
 *  Finishing fails if no element has such a face.
 *  @param[in,out] mesh      An unfinished mesh.
 *  @param[in]     name      The group's name: not empty, and not "all".
 *  @param[in]     n_corners Vertices of each face, 1 to 4.
 *  @param[in]     n_indices Length of @p vertices: a multiple of @p n_corners.
 *  @param[in]     vertices  The vertices, face after face.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  The name is not allowed, or belongs to a group of elements.
 *  @retval ENSMAP_ERROR_INDEX A vertex does not exist. */
ENSMAP_API ensmap_status ensmap_mesh_add_face_group_by_vertices(ensmap_mesh *mesh, const char *name,
                                                                int64_t n_corners, int64_t n_indices,
                                                                const int64_t *vertices);

/** @brief Chooses which elements meet. Touching covers hanging faces at any depth and ratio, duplicated
 *  vertices and blocks that were meshed apart, to within 1e-6 of the larger face.
 *  @param[in,out] mesh An unfinished mesh.
 *  @param[in]     join ::ENSMAP_JOIN_SHARED, the default, or ::ENSMAP_JOIN_TOUCHING.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE Touching needs coordinates, and the mesh has none. */
ENSMAP_API ensmap_status ensmap_mesh_set_join(ensmap_mesh *mesh, ensmap_join join);

/** @brief Joins the unshared faces that the motion x' = R x + t carries onto each other, whether they match
 *  or hang. Finishing fails if there are none. The motion is Cartesian in every coordinate system.
 *  @param[in,out] mesh          An unfinished mesh with coordinates.
 *  @param[in]     n_translation Length of @p translation: the coordinates of a vertex, or 0 for t = 0.
 *  @param[in]     translation   t.
 *  @param[in]     n_rotation    Length of @p rotation: the square of that, or 0 for the identity.
 *  @param[in]     rotation      R by rows, an orthogonal matrix.
 *  @param[in]     is_vector     1 if the components turn too, u(x') = R u(x); otherwise 0.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE R is not orthogonal, or the motion moves nothing.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_add_periodicity(ensmap_mesh *mesh, int64_t n_translation,
                                                     const double *translation, int64_t n_rotation,
                                                     const double *rotation, int64_t is_vector);

/** @brief Joins pairs of faces a and b with no search and no need of coordinates.
 *
 *  The point s of b, in that face's own coordinates, is the point o + s₁ p + s₂ q of a. Either face may be
 *  the smaller, and they need only overlap.
 *  @param[in,out] mesh      An unfinished mesh.
 *  @param[in]     n_indices Length of @p faces: four times the number of interfaces.
 *  @param[in]     faces     For each interface: a's element, its face, b's element, its face.
 *  @param[in]     n_maps    Length of @p maps: 0, 2 or 6 for each interface, as elements have dimension 1,
 *                           2 or 3.
 *  @param[in]     maps      For each interface o and p, or o₁, o₂, p₁, p₂, q₁ and q₂.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_INDEX    An element or face does not exist.
 *  @retval ENSMAP_ERROR_GEOMETRY A map is singular, or does not make its faces overlap. */
ENSMAP_API ensmap_status ensmap_mesh_add_interfaces(ensmap_mesh *mesh, int64_t n_indices,
                                                    const int64_t *faces, int64_t n_maps, const double *maps);

/** @brief Curves some elements, by giving their coordinates in any basis. Their vertices still say which
 *  elements meet, but no longer where they are.
 *  @param[in,out] mesh           An unfinished mesh with coordinates.
 *  @param[in]     basis          A basis on the shape of all those elements.
 *  @param[in]     n_elements     Length of @p elements.
 *  @param[in]     elements       The elements.
 *  @param[in]     n_coefficients Length of @p coefficients: elements × functions × coordinates.
 *  @param[in]     coefficients   Element after element, function after function, coordinate fastest.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An element has another shape, or a coefficient is not finite.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_set_geometry(ensmap_mesh *mesh, const ensmap_basis *basis,
                                                  int64_t n_elements, const int64_t *elements,
                                                  int64_t n_coefficients, const double *coefficients);

/** @brief Says what the coordinates of vertices and curved elements mean. They are interpolated as they are
 *  given, and then converted; every other position in the library is Cartesian.
 *  @param[in,out] mesh   An unfinished mesh with three coordinates, or two if cylindrical.
 *  @param[in]     system The system; Cartesian by default.
 *  @param[in]     focus  Positive for prolate and oblate coordinates; ignored otherwise.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The system or focus is not allowed, or the mesh has too few coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_set_coordinate_system(ensmap_mesh *mesh, ensmap_system system,
                                                           double focus);

/** @brief Finishes a mesh: finds how its elements meet. Doing so again is harmless.
 *  @param[in,out] mesh The mesh.
 *  @retval ENSMAP_OK             Done. Look at its warnings.
 *  @retval ENSMAP_ERROR_STATE    It has no elements.
 *  @retval ENSMAP_ERROR_GEOMETRY A periodicity joins nothing, or a group lists a face that no element has. */
ENSMAP_API ensmap_status ensmap_mesh_finish(ensmap_mesh *mesh);

/** @brief The sizes of a mesh. Each output is optional.
 *  @param[in]  mesh              The mesh.
 *  @param[out] dimension         Coordinates of a vertex.
 *  @param[out] element_dimension Local coordinates of an element; 0 while there is none.
 *  @param[out] n_vertices        Vertices.
 *  @param[out] n_elements        Elements.
 *  @param[out] n_indices         The sum of the elements' vertex counts.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_mesh_get_sizes(const ensmap_mesh *mesh, int64_t *dimension,
                                               int64_t *element_dimension, int64_t *n_vertices,
                                               int64_t *n_elements, int64_t *n_indices);

/** @brief The coordinates of the vertices, in the mesh's coordinate system.
 *  @param[in]  mesh          The mesh.
 *  @param[in]  n_coordinates Length of @p coordinates: vertices × dimension.
 *  @param[out] coordinates   Vertex after vertex.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_mesh_get_vertices(const ensmap_mesh *mesh, int64_t n_coordinates,
                                                  double *coordinates);

/** @brief The elements. A pyramid comes out as the hexahedron that it is.
 *  @param[in]  mesh       The mesh.
 *  @param[in]  n_elements Length of @p shapes: the number of elements, or 0 to go without.
 *  @param[out] shapes     Each element's shape.
 *  @param[in]  n_indices  Length of @p vertices, as ensmap_mesh_get_sizes() gives it, or 0 to go without.
 *  @param[out] vertices   Each element's vertices, element after element.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong. */
ENSMAP_API ensmap_status ensmap_mesh_get_elements(const ensmap_mesh *mesh, int64_t n_elements,
                                                  int64_t *shapes, int64_t n_indices, int64_t *vertices);

/** @brief What the coordinates mean. Each output is optional.
 *  @param[in]  mesh   The mesh.
 *  @param[out] system The system.
 *  @param[out] focus  Its focus; 1 if it has none.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_mesh_get_coordinate_system(const ensmap_mesh *mesh, ensmap_system *system,
                                                           double *focus);

/** @brief The names of the groups, one on each line, in the order in which they were made.
 *  @param[in]  mesh     The mesh.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The names.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_mesh_get_group_names(const ensmap_mesh *mesh, int64_t capacity, char *text,
                                                     int64_t *length);

/** @brief The members of a group, ascending.
 *  @param[in]  mesh      The mesh.
 *  @param[in]  name      The group.
 *  @param[in]  capacity  Room in @p members, or 0 to go without.
 *  @param[out] members   The elements or faces.
 *  @param[out] n_indices The numbers in @p members: one for each element, two for each face; optional.
 *  @param[out] of_faces  1 for a group of faces, 0 for one of elements; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such group.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_mesh_get_group(const ensmap_mesh *mesh, const char *name, int64_t capacity,
                                               int64_t *members, int64_t *n_indices, int64_t *of_faces);

/** @brief The boundary: the faces that are joined to nothing and not collapsed, ascending.
 *  @param[in]  mesh      The mesh.
 *  @param[in]  capacity  Room in @p faces, or 0 to go without.
 *  @param[out] faces     The element, then its face, for each.
 *  @param[out] n_indices Twice the number of those faces; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_mesh_get_boundary(const ensmap_mesh *mesh, int64_t capacity, int64_t *faces,
                                                  int64_t *n_indices);

/** @brief The interfaces that sharing vertices does not give: touching, periodic and declared ones, in the
 *  form of ensmap_mesh_add_interfaces(). Where one face holds the other, that one is a.
 *  @param[in]  mesh           The mesh.
 *  @param[in]  faces_capacity Room in @p faces, or 0 to go without.
 *  @param[out] faces          Four numbers for each interface.
 *  @param[in]  maps_capacity  Room in @p maps, or 0 to go without.
 *  @param[out] maps           0, 2 or 6 numbers for each; NaN where no affine map relates the two faces.
 *  @param[out] n_interfaces   How many there are; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A capacity is too small. */
ENSMAP_API ensmap_status ensmap_mesh_get_interfaces(const ensmap_mesh *mesh, int64_t faces_capacity,
                                                    int64_t *faces, int64_t maps_capacity, double *maps,
                                                    int64_t *n_interfaces);

/** @brief The warnings from reading and finishing a mesh, one on each line; empty if there is none.
 *  @param[in]  mesh     The mesh.
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     The warnings.
 *  @param[out] length   Their length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_mesh_get_warnings(const ensmap_mesh *mesh, int64_t capacity, char *text,
                                                  int64_t *length);

/** @brief Splits elements in half along every direction: into 2, 4 or 8 of their own shape.
 *
 *  The children take their parent's place in the numbering, and the vertices keep their numbers. Geometry,
 *  groups and every join carry over exactly, and the new hanging faces are joined with no search, so a mesh
 *  without coordinates can be refined too.
 *  @param[in]  mesh       The mesh.
 *  @param[in]  n_elements Length of @p elements.
 *  @param[in]  elements   The elements to split.
 *  @param[out] refined    The new, finished mesh; release it with ensmap_mesh_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist.
 *  @retval ENSMAP_ERROR_LIMIT There would be too many elements or vertices. */
ENSMAP_API ensmap_status ensmap_mesh_refine(const ensmap_mesh *mesh, int64_t n_elements,
                                            const int64_t *elements, ensmap_mesh **refined);

/** @brief Where the elements of a refined mesh lie in the mesh that it was refined from.
 *  @param[in]  mesh       A mesh made by refining another.
 *  @param[in]  n_elements Length of @p parents: the number of elements, or 0 to go without.
 *  @param[out] parents    Each element's parent.
 *  @param[in]  n_maps     Length of @p maps: d (d + 1) for each element of dimension d, or 0 to go without.
 *  @param[out] maps       For each element the vectors o, p₁, ..., p_d: its point ξ is its parent's
 *                         o + Σ ξᵢ pᵢ.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The mesh was not made by refining.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong. */
ENSMAP_API ensmap_status ensmap_mesh_get_parents(const ensmap_mesh *mesh, int64_t n_elements,
                                                 int64_t *parents, int64_t n_maps, double *maps);

#ifdef __cplusplus
}
#endif
#endif
