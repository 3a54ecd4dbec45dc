#include <hwy/targets.h>

#include <cstdio>
#include <cstring>

#include "ensmap/field.h"

extern "C" int for_each_target(int (*run)()) {
  int failures = 0;
  int runs = 0;
  for (int64_t left = hwy::SupportedTargets(); left != 0; left &= left - 1) {
    const int64_t target = left & -left;
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().DeInit();
    char name[32] = "";
    ensmap_vector_target(sizeof name, name, nullptr);
    if (std::strcmp(name, hwy::TargetName(target)) != 0) continue;  // The library has no kernels for it.
    std::printf("With %s:\n", name);
    failures += run();
    ++runs;
  }
  return runs == 0 ? 1 : failures;
}
