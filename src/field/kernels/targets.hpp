#pragma once

// The 128-bit x86 sets have no fused multiply-add, and SVE's and RISC-V's vectors cannot be held in arrays.
// What x86 added after AVX-512, which has the bits below HWY_AVX3, does nothing for doubles.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | (HWY_AVX3 - 1) | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
