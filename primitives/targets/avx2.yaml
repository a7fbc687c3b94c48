target: avx2
summary: AVX2, with FMA, F16C and BMI2, as in Intel's Haswell and AMD's Zen.
extends: x86
rank: 50
bits: 256
features: [-mavx2, -mfma, -mf16c, -mpclmul, -mbmi, -mbmi2, -mpopcnt]
probe: |
  cpuHas(1, 0, bit_AVX | bit_FMA | bit_F16C | bit_PCLMUL | bit_POPCNT) &&
    cpuHas(7, bit_AVX2 | bit_BMI | bit_BMI2, 0) && systemSaves(0x06)

optional:
  vpclmulqdq: { features: [-mvpclmulqdq], macro: __VPCLMULQDQ__, probe: "cpuHas(7, 0, bit_VPCLMULQDQ)" }
  gfni: { features: [-mgfni], macro: __GFNI__, probe: "cpuHas(7, 0, bit_GFNI)" }

variables:
  width: 256
  mm: _mm256
  halfWidth: 128
  halfMm: _mm
  lowHalf: _mm256_castsi256_si128(@body)
  highHalf: _mm256_extracti128_si256(@body, 1)
  firstBlock: _mm256_castsi256_si128(@body)
  fromFirstBlock: _mm256_zextsi128_si256((__m128i)@body)
  inEachBlock: _mm256_broadcastsi128_si256(@body)
  inOrder: _mm256_permute4x64_epi64(@body, 0xd8)
  spread: _mm256_permute4x64_epi64(@body, 0xd8)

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
  joinHalves: |
    LS_INLINE __m256i joinHalves(__m128i low, __m128i high) {
      return _mm256_inserti128_si256(_mm256_castsi128_si256(low), high, 1);
    }
  permuteBytes: |
    // Each block answers for its own 16 indexes. The addition sets the top bit of the others, for which it gives 0.
    LS_INLINE __m256i permuteBytes(__m256i v, __m256i indexes) {
      const __m256i bias = _mm256_set1_epi8(0x70), inHigh = _mm256_sub_epi8(indexes, _mm256_set1_epi8(16));
      return _mm256_or_si256(
        _mm256_shuffle_epi8(_mm256_permute2x128_si256(v, v, 0x00), _mm256_adds_epu8(indexes, bias)),
        _mm256_shuffle_epi8(_mm256_permute2x128_si256(v, v, 0x11), _mm256_adds_epu8(inHigh, bias)));
    }
  loadLowPart: |
    LS_INLINE __m256i loadLowPart(const void *from, bool quarter) {
      return _mm256_zextsi128_si256(quarter ? _mm_loadl_epi64((const __m128i *)from) : _mm_loadu_si128((const __m128i *)from));
    }
  compressWords: |
    // The selected 32-bit parts in the lowest places, and anything in the rest.
    LS_INLINE __m256i compressWords(__m256i mask, __m256i v) {
      const __m128i positions = setBitsOfByte((uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(mask)));
      return _mm256_permutevar8x32_epi32(v, _mm256_cvtepu8_epi32(positions));
    }
  carrylessInBlocks: |
    LS_INLINE __m256i carrylessInBlocks(__m256i a, __m256i b, bool high) {
      return joinHalves(
        carrylessOfLanes({{lowHalf "a"}}, {{lowHalf "b"}}, high),
        carrylessOfLanes({{highHalf "a"}}, {{highHalf "b"}}, high));
    }
  loadSelectedBytes: |
    // All that lies between two selected bytes is inside the array, so the whole words there take one masked load.
    LS_INLINE __m256i loadSelectedBytes(const uint8_t *from, __m256i mask) {
      uint32_t rest = (uint32_t)_mm256_movemask_epi8(mask);
      if (!rest) return mask;
      const int start = (__builtin_ctz(rest) + 3) / 4, end = (32 - __builtin_clz(rest)) / 4;
      const __m256i isWhole = (__m256i)(((i32Lanes)laneIndexes32() >= start) & ((i32Lanes)laneIndexes32() < end));
      __m256i v = _mm256_and_si256(_mm256_maskload_epi32((const int *)from, isWhole), mask);
      for (rest &= ~(uint32_t)_mm256_movemask_epi8(isWhole); rest; rest &= rest - 1) {
        const int at = __builtin_ctz(rest);
        v = _mm256_blendv_epi8(v, _mm256_set1_epi8((char)from[at]), _mm256_cmpeq_epi8(byteIndexes(), _mm256_set1_epi8((char)at)));
      }
      return v;
    }
