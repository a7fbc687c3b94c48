// These give the same bits as the JavaScript, on the benchmark's inputs. Nothing is checked.
#include "loops.h"

void crossfade(float *out, const float *a, const float *b, double share, int n) {
  for (int i = 0; i < n; i++) out[i] = a[i] * (1 - share) + b[i] * share;
}

void contrast(uint8_t *out, const uint8_t *grey, int gain, int n) {
  for (int i = 0; i < n; i++) {
    const int level = (((grey[i] - 128) * gain) >> 6) + 128;
    out[i] = level < 0 ? 0 : level > 255 ? 255 : level;
  }
}

void premultiply(uint8_t *out, const uint8_t *rgba, int n) {
  for (int i = 0; i < n; i += 4) {
    const int alpha = rgba[i + 3];
    out[i] = (rgba[i] * alpha + 127) / 255;
    out[i + 1] = (rgba[i + 1] * alpha + 127) / 255;
    out[i + 2] = (rgba[i + 2] * alpha + 127) / 255;
    out[i + 3] = alpha;
  }
}

double total(const int32_t *a, int n) {
  int64_t sum = 0;
  for (int i = 0; i < n; i++) sum += a[i];
  return sum;
}

int firstOutside(const int32_t *a, int low, int high, int n) {
  for (int i = 0; i < n; i++)
    if (a[i] < low || a[i] > high) return i;
  return -1;
}

int keepPositive(float *out, const float *a, int n) {
  int kept = 0;
  for (int i = 0; i < n; i++)
    if (a[i] > 0) out[kept++] = a[i];
  return kept;
}
