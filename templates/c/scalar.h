#ifndef LANESMITH_SCALAR_H
#define LANESMITH_SCALAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define LS_INLINE static inline __attribute__((always_inline, unused))
#define LS_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

// Integer arithmetic with a result for all operands: it wraps, division by zero gives 0, and shift counts are taken
// modulo the width.
#define LS_INTEGER_OPERATIONS(name, T, U, is_signed)                                                       \
  LS_INLINE T ls_##name##_add(T a, T b) { return (T)((U)a + (U)b); }                                       \
  LS_INLINE T ls_##name##_sub(T a, T b) { return (T)((U)a - (U)b); }                                       \
  LS_INLINE T ls_##name##_mul(T a, T b) { return (T)((U)a * (U)b); }                                       \
  LS_INLINE T ls_##name##_div(T a, T b) { return !b ? 0 : is_signed && b == (T)-1 ? (T)-(U)a : a / b; }    \
  LS_INLINE T ls_##name##_rem(T a, T b) { return !b || (is_signed && b == (T)-1) ? 0 : a % b; }            \
  LS_INLINE T ls_##name##_shl(T a, T b) { return (T)((U)a << ((U)b % (8 * sizeof a))); }                   \
  LS_INLINE T ls_##name##_shr(T a, T b) { return a >> ((U)b % (8 * sizeof a)); }                           \
  LS_INLINE T ls_##name##_min(T a, T b) { return a < b ? a : b; }                                          \
  LS_INLINE T ls_##name##_max(T a, T b) { return a > b ? a : b; }
LS_INTEGER_OPERATIONS(i32, int32_t, uint32_t, true)
LS_INTEGER_OPERATIONS(u32, uint32_t, uint32_t, false)
LS_INTEGER_OPERATIONS(i64, int64_t, uint64_t, true)
LS_INTEGER_OPERATIONS(u64, uint64_t, uint64_t, false)
#undef LS_INTEGER_OPERATIONS

LS_INLINE int32_t ls_i32_clz(int32_t a) { return a ? __builtin_clz((uint32_t)a) : 32; }

// JavaScript's Math.min and Math.max: NaN wins, and -0 is less than +0.
LS_INLINE double ls_f64_min(double a, double b) {
  return a < b ? a : b < a ? b : a != b ? a + b : __builtin_signbit(a) ? a : b;
}
LS_INLINE double ls_f64_max(double a, double b) {
  return a > b ? a : b > a ? b : a != b ? a + b : __builtin_signbit(a) ? b : a;
}

// Written as one expression, `0.0 - (double)n` is taken by GCC 12 for a negation, which gives -0 where n is 0.
LS_INLINE double ls_f64_add(double a, double b) { return a + b; }
LS_INLINE double ls_f64_sub(double a, double b) { return a - b; }

// Safe integers are much quicker to divide as such.
LS_INLINE double ls_f64_rem(double a, double b) {
  const bool is_safe = __builtin_fabs(a) + __builtin_fabs(b) < 9007199254740992.0 && b != 0;
  if (!is_safe || (double)(int64_t)a != a || (double)(int64_t)b != b) return __builtin_fmod(a, b);
  return __builtin_copysign((double)((int64_t)a % (int64_t)b), a);
}

// The same, for operands that are known to be 32-bit integers.
LS_INLINE double ls_f64_rem_of_ints(double a, double b) {
  return b == 0 ? __builtin_nan("") : __builtin_copysign(ls_i32_rem((int32_t)a, (int32_t)b), a);
}

// Halves round up, and the sign of zero is kept: ceil does both, unless it went more than half a step.
LS_INLINE double ls_f64_round(double a) {
  const double up = __builtin_ceil(a);
  return up - (up - 0.5 > a);
}

// From 0 to 2^52, where the sum has no room for a fraction.
LS_INLINE double ls_f64_nearest(double a) { return a + 4503599627370496.0 - 4503599627370496.0; }

// JavaScript gives NaN for 1 to the power of NaN or of an infinity, where C gives 1.
LS_INLINE double ls_f64_pow(double a, double b) {
  return __builtin_fabs(a) == 1 && !__builtin_isfinite(b) ? __builtin_nan("") : __builtin_pow(a, b);
}

// Truncates, modulo 2^64. NaN and the infinities give 0, as they do for JavaScript's bit operators.
LS_INLINE uint64_t ls_f64_wrap(double a) {
  if (__builtin_expect(__builtin_fabs(a) < 9223372036854775808.0, 1)) return (uint64_t)(int64_t)a;
  if (!__builtin_isfinite(a)) return 0;
  const uint64_t magnitude = (uint64_t)__builtin_fmod(__builtin_fabs(a), 18446744073709551616.0);
  return a < 0 ? -magnitude : magnitude;
}

#endif
