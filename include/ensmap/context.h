/** @file
 *  @brief The context, which holds every setting, and the message of the last failure.
 *
 *  A setting applies to every later call on the context and on the handles made from it. Do not change one
 *  while another thread is inside such a call. Separate contexts share nothing. */
#ifndef ENSMAP_CONTEXT_H
#define ENSMAP_CONTEXT_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Receives each warning as it arises, in the thread that called the library.
 *  @param[in] data    The pointer given with the function.
 *  @param[in] message The warning; valid during the call alone. */
typedef void (*ensmap_log_function)(void *data, const char *message);

/** @brief Hears how far a long call has come, in the thread that called the library.
 *  @param[in] data     The pointer given with the function.
 *  @param[in] stage    What is being done; valid during the call alone.
 *  @param[in] fraction How much of that stage is done, 0 to 1.
 *  @return 0 to go on; anything else makes the call fail with ::ENSMAP_ERROR_CANCELLED. */
typedef int32_t (*ensmap_progress_function)(void *data, const char *stage, double fraction);

/** @brief The message of this thread's last failed call.
 *  @return Never NULL, and empty before any failure. Valid until this thread's next failure. */
ENSMAP_API const char *ensmap_error_message(void);

/** @brief The version of the library that is running. Each output is optional.
 *  @param[out] major Stays 1 for as long as programs keep working.
 *  @param[out] minor Grows when functions are added.
 *  @param[out] patch Grows with corrections.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_version(int64_t *major, int64_t *minor, int64_t *patch);

/** @brief Makes a context with index base 0, one thread and the default tolerance. It loads the basis
 *  families that ship with the library, then the plugins named by `ENSMAP_PLUGIN_PATH`.
 *  @param[out] context The new context; release it with ensmap_context_destroy().
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_PLUGIN One of those plugins is faulty. */
ENSMAP_API ensmap_status ensmap_context_create(ensmap_context **context);

/** @brief Releases a context. Handles made from it keep working.
 *  @param[in] context May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_context_destroy(ensmap_context *context);

/** @brief Chooses whether indices, in arguments and in messages, count from 0 or from 1.
 *  @param[in,out] context The context.
 *  @param[in]     base    0 or 1.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE Any other base. */
ENSMAP_API ensmap_status ensmap_context_set_index_base(ensmap_context *context, int64_t base);

/** @brief Sets the most threads that one call may use. Results do not depend on it.
 *  @param[in,out] context The context.
 *  @param[in]     threads 1 to 1024, or 0 for every processor.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE Any other count. */
ENSMAP_API ensmap_status ensmap_context_set_threads(ensmap_context *context, int64_t threads);

/** @brief Sets the size below which a scaled equation counts as zero when ranks are decided.
 *  @param[in,out] context   The context.
 *  @param[in]     tolerance From 1e-15 to 1e-3; the default is 1e-9.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE Outside that range. */
ENSMAP_API ensmap_status ensmap_context_set_tolerance(ensmap_context *context, double tolerance);

/** @brief Reads the settings. Each output is optional.
 *  @param[in]  context   The context.
 *  @param[out] base      The index base.
 *  @param[out] threads   The thread count.
 *  @param[out] tolerance The tolerance.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_context_get_settings(const ensmap_context *context, int64_t *base,
                                                     int64_t *threads, double *tolerance);

/** @brief Has warnings passed to a function. They are kept with the mesh or map in any case.
 *  @param[in,out] context The context.
 *  @param[in]     log     NULL for none.
 *  @param[in]     data    Passed to @p log; optional.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_context_set_log(ensmap_context *context, ensmap_log_function log, void *data);

/** @brief Has the progress of long calls passed to a function, which can cancel them.
 *  @param[in,out] context  The context.
 *  @param[in]     progress NULL for none.
 *  @param[in]     data     Passed to @p progress; optional.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_context_set_progress(ensmap_context *context,
                                                     ensmap_progress_function progress, void *data);

#ifdef __cplusplus
}
#endif
#endif
