/** @file
 *  @brief Basis families as plugins: how to write one, load one, and list what is loaded.
 *
 *  A family is data: for a shape and a number n, a table of monomial coefficients. A compiled plugin
 *  includes this header, defines ensmap_plugin_entry() and links nothing of ours. Its family "Name" is
 *  then used as "Name-n", "cubic-Name" and so on. A family that has a table on a line has the products of
 *  those tables on quadrilaterals and hexahedra; with a triangle too, on wedges. */
#ifndef ENSMAP_PLUGIN_H
#define ENSMAP_PLUGIN_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief The versions of the plugin interface. */
enum ensmap_plugin_abi {
  ENSMAP_PLUGIN_ABI_VERSION = 1 /**< The one that this header describes. */
};

/** @brief Says whether a family has a table, and how large it is. It is called often, so keep it cheap.
 *  @param[in]  data        The family's pointer.
 *  @param[in]  shape       Any shape but a pyramid.
 *  @param[in]  n           Functions along one direction, 1 to 21.
 *  @param[out] n_functions Rows of the table, at most 2048; on a line, n.
 *  @param[out] degree      A bound, at most 20, on the total degree on each factor of the shape.
 *  @return 0 if the family has this table, and anything else if not. */
typedef int32_t (*ensmap_measure_function)(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions,
                                           int64_t *degree);

/** @brief Fills in a table, the first time that a context needs it. Function i has
 *  (coefficients[k] + corrections[k]) / denominators[k] times monomial j, where k = i n_monomials + j counts
 *  from 0. Doubles alone lose about a digit with each degree, so past degree 4 give integers over integers,
 *  or in @p corrections what rounding to a double left out.
 *  @param[in]     data         The family's pointer.
 *  @param[in]     shape        A shape that the family has accepted with this n.
 *  @param[in]     n            Functions along one direction.
 *  @param[in]     n_functions  As the family gave it.
 *  @param[in]     n_monomials  All the monomials up to the family's degree, the power of x varying fastest.
 *                              On a line they are 1, x, x², ...
 *  @param[in]     exponents    Three for each monomial: the powers of x, y and z.
 *  @param[in,out] coefficients All 0 on entry.
 *  @param[in,out] corrections  All 0 on entry.
 *  @param[in,out] denominators All 1 on entry.
 *  @return 0, or anything else to report failure: ::ENSMAP_ERROR_MEMORY if memory ran out. */
typedef int32_t (*ensmap_fill_function)(void *data, ensmap_shape shape, int64_t n, int64_t n_functions,
                                        int64_t n_monomials, const int64_t *exponents, double *coefficients,
                                        double *corrections, double *denominators);

/** @brief One family. Its functions may be called from any thread that uses a context, and from several at
 *  once. They must not call the library. */
typedef struct ensmap_family {
  int64_t size;                    /**< sizeof(ensmap_family). */
  const char *name;                /**< Without commas. Letter case does not matter. */
  const char *description;         /**< One line for people to read; may be NULL. */
  ensmap_measure_function measure; /**< Which tables there are. */
  ensmap_fill_function fill;       /**< What is in them. */
  void *data;                      /**< Passed to both; may be NULL. */
} ensmap_family;

/** @brief The descriptor of a plugin. */
typedef struct ensmap_plugin {
  int64_t size;                  /**< sizeof(ensmap_plugin). */
  int64_t abi_version;           /**< ::ENSMAP_PLUGIN_ABI_VERSION. */
  int64_t n_families;            /**< Length of `families`, 1 to 1024. */
  const ensmap_family *families; /**< The families. */
} ensmap_plugin;

/** @brief The one function that a compiled plugin defines. The library itself has no such function.
 *  @return The descriptor, which must last as long as the plugin is loaded. */
ENSMAP_API const ensmap_plugin *ensmap_plugin_entry(void);

/** @brief Loads a plugin from a file, or all the plugins in a folder.
 *
 *  A file is a shared library, whose code is run, or tables in JSON or FieldML. In a folder the files that
 *  end in .so, .dylib, .json, .xml or .fieldml are loaded in order of name. Each family's small tables are
 *  checked at once, and the others on first use. Loading the same plugin again is harmless.
 *  @param[in,out] context The context; unchanged if any of the files fails.
 *  @param[in]     path    The file or folder.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_PLUGIN The message names the file and the cause. */
ENSMAP_API ensmap_status ensmap_context_load_plugin(ensmap_context *context, const char *path);

/** @brief Adds the families of a descriptor in memory, as ensmap_context_load_plugin() does for a file.
 *  @param[in,out] context The context; unchanged on failure.
 *  @param[in]     plugin  Copied, with its texts. The functions and their data must last as long as the
 *                         context and the handles made from it.
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_PLUGIN The message names the family and the cause. */
ENSMAP_API ensmap_status ensmap_context_add_plugin(ensmap_context *context, const ensmap_plugin *plugin);

/** @brief How many families and defined tables a context has.
 *  @param[in]  context    The context.
 *  @param[out] n_families Their number.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_context_get_family_count(const ensmap_context *context, int64_t *n_families);

/** @brief A text about a family: one of ::ensmap_family_item_code. */
typedef int32_t ensmap_family_item;

/** @brief The values of ::ensmap_family_item. */
enum ensmap_family_item_code {
  ENSMAP_FAMILY_NAME = 0,        /**< Its name. */
  ENSMAP_FAMILY_DESCRIPTION = 1, /**< What its author says of it. */
  ENSMAP_FAMILY_FILE = 2,        /**< The file that it came from; empty if there is none. */
  ENSMAP_FAMILY_TABLES = 3       /**< The tables that it has, such as "line: n = 2, 4, 6". */
};

/** @brief Describes a family or defined table. They are numbered in order of loading.
 *  @param[in]  context  The context.
 *  @param[in]  family   Its number.
 *  @param[in]  item     Which text.
 *  @param[in]  capacity Bytes that @p text can hold, or 0 to ask for the length alone.
 *  @param[out] text     The text.
 *  @param[out] length   Its length; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX There is no such family. */
ENSMAP_API ensmap_status ensmap_context_get_family(const ensmap_context *context, int64_t family,
                                                   ensmap_family_item item, int64_t capacity, char *text,
                                                   int64_t *length);

#ifdef __cplusplus
}
#endif
#endif
