// The loops of `src/loops/everyday.simd.ts`. Each takes the same arguments, and then the lengths that it needs.
#include <stdint.h>

void crossfade(float *out, const float *a, const float *b, double share, int n);
void contrast(uint8_t *out, const uint8_t *grey, int gain, int n);
void premultiply(uint8_t *out, const uint8_t *rgba, int n);
double total(const int32_t *a, int n);
int firstOutside(const int32_t *a, int low, int high, int n);
int keepPositive(float *out, const float *a, int n);
void fir(float *out, const float *signal, const float *taps, int n, int tapCount);
float dot(const float *a, const float *b, int n);
