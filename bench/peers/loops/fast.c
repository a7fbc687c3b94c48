// The loops that have `@fastMath`. This file is compiled with `-ffast-math`.
#include "loops.h"

void fir(float *out, const float *signal, const float *taps, int n, int tapCount) {
  for (int i = 0; i < n; i++) {
    float sum = 0;
    for (int k = 0; k < tapCount; k++) sum += signal[i + k] * taps[k];
    out[i] = sum;
  }
}

float dot(const float *a, const float *b, int n) {
  float sum = 0;
  for (int i = 0; i < n; i++) sum += a[i] * b[i];
  return sum;
}
