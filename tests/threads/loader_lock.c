/* The dynamic loader runs dlopen, dlclose and a plugin's constructors under one lock, which ThreadSanitizer
 * cannot see. This repeats that lock where it can, so that no report has to be suppressed. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <dlfcn.h>
#include <pthread.h>

static pthread_mutex_t loader = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;

void *dlopen(const char *path, int flags) {
  void *(*next)(const char *, int) = NULL;
  *(void **)&next = dlsym(RTLD_NEXT, "dlopen");
  pthread_mutex_lock(&loader);
  void *handle = next(path, flags);
  pthread_mutex_unlock(&loader);
  return handle;
}

int dlclose(void *handle) {
  int (*next)(void *) = NULL;
  *(void **)&next = dlsym(RTLD_NEXT, "dlclose");
  pthread_mutex_lock(&loader);
  const int outcome = next(handle);
  pthread_mutex_unlock(&loader);
  return outcome;
}
