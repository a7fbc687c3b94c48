target: avx2
summary: AVX2, with FMA and BMI2, as in Intel's Haswell and AMD's Zen.
extends: x86
rank: 50
bits: 256
features: [-mavx2, -mfma, -mbmi, -mbmi2, -mpopcnt]
probe: cpuHas(1, 0, bit_AVX | bit_FMA | bit_POPCNT) && cpuHas(7, bit_AVX2 | bit_BMI | bit_BMI2, 0) && systemSaves(0x06)

variables: { width: 256, mm: _mm256 }

helpers:
  maskBits16: |
    LS_INLINE uint32_t maskBits16(__m256i mask) {
      return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128(mask), _mm256_extracti128_si256(mask, 1)));
    }
  exchangeBytes: |
    // Swaps each byte with the one whose index differs by the bits of `distance`.
    LS_INLINE __m256i exchangeBytes(__m256i v, int distance) {
      if (distance & 16) v = _mm256_permute2x128_si256(v, v, 1);
      return distance & 15 ? _mm256_shuffle_epi8(v, _mm256_xor_si256(byteIndexes(), _mm256_set1_epi8((char)distance))) : v;
    }
