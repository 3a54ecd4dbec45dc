#include <ensmap/context.h>

#include "capi/arguments.hpp"
#include "core/parallel/loops.hpp"
#include "io/plugin_files.hpp"

using namespace ensmap;

ensmap_status ensmap_version(int64_t *major, int64_t *minor, int64_t *patch) {
  optional_output(major, ENSMAP_MAJOR);
  optional_output(minor, ENSMAP_MINOR);
  optional_output(patch, ENSMAP_PATCH);
  return ENSMAP_OK;
}

ensmap_status ensmap_context_create(ensmap_context **context) {
  return guarded(__func__, [&] {
    required(context, "context");
    auto state = std::make_shared<Context>();
    state->registry = initial_registry();
    *context = new ensmap_context{std::move(state)};
  });
}

ensmap_status ensmap_context_destroy(ensmap_context *context) { return destroy(context); }

ensmap_status ensmap_context_set_index_base(ensmap_context *context, int64_t base) {
  return guarded(__func__, context, [&] {
    context->context->settings.index_base = flag_argument(base, "the index base") ? 1 : 0;
  });
}

ensmap_status ensmap_context_set_threads(ensmap_context *context, int64_t threads) {
  return guarded(__func__, context, [&] {
    if (threads < 0 || threads > 1024) {
      fail(ENSMAP_ERROR_VALUE, "the thread count is ", threads,
           ", but must be 1 to 1024, or 0 for all processors.");
    }
    context->context->settings.threads = threads == 0 ? processor_count() : static_cast<int>(threads);
  });
}

ensmap_status ensmap_context_set_tolerance(ensmap_context *context, double tolerance) {
  return guarded(__func__, context, [&] {
    if (!is_usable_tolerance(tolerance)) {
      fail(ENSMAP_ERROR_VALUE, "the tolerance is ", tolerance, ", but must be from 1e-15 to 1e-3.");
    }
    context->context->settings.tolerance = tolerance;
    context->context->settings.tolerance_is_set = true;
  });
}

ensmap_status ensmap_context_get_settings(const ensmap_context *context, int64_t *base, int64_t *threads,
                                          double *tolerance) {
  return guarded(__func__, context, [&] {
    optional_output(base, settings().index_base);
    optional_output(threads, context->context->settings.threads);
    optional_output(tolerance, settings().tolerance);
  });
}

ensmap_status ensmap_context_set_log(ensmap_context *context, ensmap_log_function log, void *data) {
  return guarded(__func__, context, [&] {
    context->context->settings.log = log;
    context->context->settings.log_data = data;
  });
}

ensmap_status ensmap_context_set_progress(ensmap_context *context, ensmap_progress_function progress,
                                          void *data) {
  return guarded(__func__, context, [&] {
    context->context->settings.progress = progress;
    context->context->settings.progress_data = data;
  });
}
