// Hand-written AVX-512 intrinsics behind Node-API: the peer for the native targets. Nothing is checked.
#include <immintrin.h>
#include <math.h>
#include <stdint.h>

#include "arguments.h"

static __mmask16 first16(size_t n) { return n >= 16 ? 0xffff : (__mmask16)((1u << n) - 1); }

static napi_value dot(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 2);
  size_t n, i = 0;
  const float *a = array_at(&args, 0, &n), *b = array_at(&args, 1, NULL);
  __m512 s0 = _mm512_setzero_ps(), s1 = s0, s2 = s0, s3 = s0;
  for (; i + 64 <= n; i += 64) {
    s0 = _mm512_fmadd_ps(_mm512_loadu_ps(a + i), _mm512_loadu_ps(b + i), s0);
    s1 = _mm512_fmadd_ps(_mm512_loadu_ps(a + i + 16), _mm512_loadu_ps(b + i + 16), s1);
    s2 = _mm512_fmadd_ps(_mm512_loadu_ps(a + i + 32), _mm512_loadu_ps(b + i + 32), s2);
    s3 = _mm512_fmadd_ps(_mm512_loadu_ps(a + i + 48), _mm512_loadu_ps(b + i + 48), s3);
  }
  for (; i < n; i += 16) {
    const __mmask16 live = first16(n - i);
    s0 = _mm512_fmadd_ps(_mm512_maskz_loadu_ps(live, a + i), _mm512_maskz_loadu_ps(live, b + i), s0);
  }
  return number(env, _mm512_reduce_add_ps((s0 + s1) + (s2 + s3)));
}

static napi_value cosine(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 2);
  size_t n, i = 0;
  const float *a = array_at(&args, 0, &n), *b = array_at(&args, 1, NULL);
  __m512 ab0 = _mm512_setzero_ps(), ab1 = ab0, aa0 = ab0, aa1 = ab0, bb0 = ab0, bb1 = ab0;
  for (; i + 32 <= n; i += 32) {
    const __m512 x0 = _mm512_loadu_ps(a + i), y0 = _mm512_loadu_ps(b + i);
    const __m512 x1 = _mm512_loadu_ps(a + i + 16), y1 = _mm512_loadu_ps(b + i + 16);
    ab0 = _mm512_fmadd_ps(x0, y0, ab0), aa0 = _mm512_fmadd_ps(x0, x0, aa0), bb0 = _mm512_fmadd_ps(y0, y0, bb0);
    ab1 = _mm512_fmadd_ps(x1, y1, ab1), aa1 = _mm512_fmadd_ps(x1, x1, aa1), bb1 = _mm512_fmadd_ps(y1, y1, bb1);
  }
  for (; i < n; i += 16) {
    const __m512 x = _mm512_maskz_loadu_ps(first16(n - i), a + i), y = _mm512_maskz_loadu_ps(first16(n - i), b + i);
    ab0 = _mm512_fmadd_ps(x, y, ab0), aa0 = _mm512_fmadd_ps(x, x, aa0), bb0 = _mm512_fmadd_ps(y, y, bb0);
  }
  const double norms = (double)_mm512_reduce_add_ps(aa0 + aa1) * _mm512_reduce_add_ps(bb0 + bb1);
  return number(env, 1 - _mm512_reduce_add_ps(ab0 + ab1) / sqrt(norms));
}

static napi_value sum(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 1);
  size_t n, i = 0;
  const float *a = array_at(&args, 0, &n);
  __m512 s0 = _mm512_setzero_ps(), s1 = s0, s2 = s0, s3 = s0;
  for (; i + 64 <= n; i += 64) {
    s0 += _mm512_loadu_ps(a + i), s1 += _mm512_loadu_ps(a + i + 16);
    s2 += _mm512_loadu_ps(a + i + 32), s3 += _mm512_loadu_ps(a + i + 48);
  }
  for (; i < n; i += 16) s0 += _mm512_maskz_loadu_ps(first16(n - i), a + i);
  return number(env, _mm512_reduce_add_ps((s0 + s1) + (s2 + s3)));
}

static napi_value add(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 3);
  size_t n, i = 0;
  float *out = array_at(&args, 0, &n);
  const float *a = array_at(&args, 1, NULL), *b = array_at(&args, 2, NULL);
#pragma GCC unroll 4
  for (; i + 16 <= n; i += 16) _mm512_storeu_ps(out + i, _mm512_loadu_ps(a + i) + _mm512_loadu_ps(b + i));
  const __mmask16 live = first16(n - i);
  _mm512_mask_storeu_ps(out + i, live, _mm512_maskz_loadu_ps(live, a + i) + _mm512_maskz_loadu_ps(live, b + i));
  return NULL;
}

// exp(x) = 2^k * exp(r), with a minimax polynomial for r.
static inline __m512 exp16(__m512 x) {
  x = _mm512_min_ps(_mm512_set1_ps(89), _mm512_max_ps(_mm512_set1_ps(-105), x));
  const __m512 k = _mm512_roundscale_ps(x * (float)M_LOG2E, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
  const __m512 r = (x - k * 0.693359375f) + k * 2.1219444e-4f;
  const __m512 p = (((r * 0.0013821184f + 0.008368667f) * r + 0.04166826f) * r + 0.16666521f) * r + 0.49999994f;
  return _mm512_scalef_ps(p * (r * r) + r + 1.0f, k);
}

static napi_value exponential(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 2);
  size_t n, i = 0;
  float *out = array_at(&args, 0, &n);
  const float *a = array_at(&args, 1, NULL);
  for (; i + 16 <= n; i += 16) _mm512_storeu_ps(out + i, exp16(_mm512_loadu_ps(a + i)));
  if (i < n) _mm512_mask_storeu_ps(out + i, first16(n - i), exp16(_mm512_maskz_loadu_ps(first16(n - i), a + i)));
  return NULL;
}

static napi_value count(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 2);
  size_t n, i = 0, found = 0;
  const uint8_t *a = array_at(&args, 0, &n);
  const __m512i wanted = _mm512_set1_epi8((char)number_at(&args, 1));
#pragma GCC unroll 4
  for (; i + 64 <= n; i += 64) found += _mm_popcnt_u64(_mm512_cmpeq_epi8_mask(_mm512_loadu_si512(a + i), wanted));
  const __mmask64 live = (UINT64_C(1) << (n - i)) - 1;
  found += _mm_popcnt_u64(_mm512_mask_cmpeq_epi8_mask(live, _mm512_maskz_loadu_epi8(live, a + i), wanted));
  return number(env, (double)found);
}

// Stores whole vectors, so it may write past the elements that it keeps, though never past `n`.
static napi_value filter(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 4);
  size_t n, kept = 0, i = 0;
  float *out = array_at(&args, 0, &n);
  const float *a = array_at(&args, 1, NULL);
  const __m512 low = _mm512_set1_ps((float)number_at(&args, 2)), high = _mm512_set1_ps((float)number_at(&args, 3));
  for (; i + 16 <= n; i += 16) {
    const __m512 x = _mm512_loadu_ps(a + i);
    const __mmask16 keep = _mm512_mask_cmp_ps_mask(_mm512_cmp_ps_mask(x, low, _CMP_GE_OQ), x, high, _CMP_LE_OQ);
    _mm512_storeu_ps(out + kept, _mm512_maskz_compress_ps(keep, x));
    kept += _mm_popcnt_u32(keep);
  }
  for (; i < n; i++) {
    if (a[i] >= low[0] && a[i] <= high[0]) out[kept++] = a[i];
  }
  return number(env, (double)kept);
}

static inline __m512 squared_length(__m512 dx, __m512 dy, __m512 dz) {
  return _mm512_fmadd_ps(dx, dx, _mm512_fmadd_ps(dy, dy, dz * dz));
}

static inline __m512 add_energy(__m512 energy, __mmask16 near, __m512 squared) {
  const __m512 inverse = 1.0f / squared, sixth = inverse * inverse * inverse;
  return _mm512_mask3_fmadd_ps(sixth, sixth - 1.0f, energy, near);
}

static napi_value particles(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 4);
  size_t n;
  const float *x = array_at(&args, 0, &n), *y = array_at(&args, 1, NULL), *z = array_at(&args, 2, NULL);
  const double cutoff = number_at(&args, 3);
  const __m512 limit = _mm512_set1_ps((float)(cutoff * cutoff));
  double total = 0;
  for (size_t i = 0; i < n; i++) {
    const __m512 own_x = _mm512_set1_ps(x[i]), own_y = _mm512_set1_ps(y[i]), own_z = _mm512_set1_ps(z[i]);
    __m512 energy = _mm512_setzero_ps();
    size_t j = 0;
    for (; j + 32 <= i; j += 32) {
      const __m512 first = squared_length(_mm512_loadu_ps(x + j) - own_x, _mm512_loadu_ps(y + j) - own_y,
                                          _mm512_loadu_ps(z + j) - own_z);
      const __m512 second = squared_length(_mm512_loadu_ps(x + j + 16) - own_x, _mm512_loadu_ps(y + j + 16) - own_y,
                                           _mm512_loadu_ps(z + j + 16) - own_z);
      const __mmask16 first_near = _mm512_cmp_ps_mask(first, limit, _CMP_LT_OQ);
      const __mmask16 second_near = _mm512_cmp_ps_mask(second, limit, _CMP_LT_OQ);
      if (_kortestz_mask16_u8(first_near, second_near)) continue;
      energy = add_energy(add_energy(energy, first_near, first), second_near, second);
    }
    for (; j < i; j += 16) {
      const __mmask16 live = first16(i - j);
      const __m512 squared =
          squared_length(_mm512_maskz_loadu_ps(live, x + j) - own_x, _mm512_maskz_loadu_ps(live, y + j) - own_y,
                         _mm512_maskz_loadu_ps(live, z + j) - own_z);
      energy = add_energy(energy, _mm512_mask_cmp_ps_mask(live, squared, limit, _CMP_LT_OQ), squared);
    }
    total += _mm512_reduce_add_ps(energy);
  }
  return number(env, 4 * total);
}

// Tiles of four rows by two vectors. `m` is a multiple of 4.
static napi_value matmul(napi_env env, napi_callback_info info) {
  Arguments args = arguments_of(env, info, 6);
  float *c = array_at(&args, 0, NULL);
  const float *a = array_at(&args, 1, NULL), *b = array_at(&args, 2, NULL);
  const size_t m = number_at(&args, 3), k = number_at(&args, 4), n = number_at(&args, 5);
  for (size_t row = 0; row < m; row += 4) {
    for (size_t column = 0; column < n; column += 32) {
      const __mmask16 in_left = first16(n - column), in_right = n - column > 16 ? first16(n - column - 16) : 0;
      __m512 lefts[4] = {0}, rights[4] = {0};
      for (size_t p = 0; p < k; p++) {
        const __m512 left = _mm512_maskz_loadu_ps(in_left, b + p * n + column);
        const __m512 right = _mm512_maskz_loadu_ps(in_right, b + p * n + column + 16);
#pragma GCC unroll 4
        for (size_t r = 0; r < 4; r++) {
          const __m512 factor = _mm512_set1_ps(a[(row + r) * k + p]);
          lefts[r] = _mm512_fmadd_ps(factor, left, lefts[r]), rights[r] = _mm512_fmadd_ps(factor, right, rights[r]);
        }
      }
#pragma GCC unroll 4
      for (size_t r = 0; r < 4; r++) {
        _mm512_mask_storeu_ps(c + (row + r) * n + column, in_left, lefts[r]);
        _mm512_mask_storeu_ps(c + (row + r) * n + column + 16, in_right, rights[r]);
      }
    }
  }
  return NULL;
}

NAPI_MODULE_INIT() {
  const napi_property_descriptor functions[] = {
      {"dot", .method = dot},         {"cosine", .method = cosine},       {"sum", .method = sum},
      {"add", .method = add},         {"exp", .method = exponential},     {"count", .method = count},
      {"filter", .method = filter},   {"particles", .method = particles}, {"matmul", .method = matmul},
  };
  napi_define_properties(env, exports, sizeof functions / sizeof *functions, functions);
  return exports;
}
