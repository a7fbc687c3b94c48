target: avx512
summary: AVX-512 F, CD, BW, DQ and VL, as in Intel's Skylake servers and AMD's Zen 4.
extends: x86
rank: 60
bits: 512
features: [-mavx512f, -mavx512cd, -mavx512bw, -mavx512dq, -mavx512vl, -mfma, -mf16c, -mpclmul, -mbmi, -mbmi2, -mpopcnt]
probe: |
  cpuHas(1, 0, bit_FMA | bit_F16C | bit_PCLMUL | bit_POPCNT) &&
    cpuHas(7, bit_AVX512F | bit_AVX512CD | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL | bit_BMI | bit_BMI2, 0) &&
    systemSaves(0xe6)
representation: { mask: "__mmask{{lanes}}", imask: "__mmask{{lanes}}" }

optional:
  vbmi: { features: [-mavx512vbmi], macro: __AVX512VBMI__, probe: "cpuHas(7, 0, bit_AVX512VBMI)" }
  vbmi2: { features: [-mavx512vbmi2], macro: __AVX512VBMI2__, probe: "cpuHas(7, 0, bit_AVX512VBMI2)" }
  vnni: { features: [-mavx512vnni], macro: __AVX512VNNI__, probe: "cpuHas(7, 0, bit_AVX512VNNI)" }
  bitalg: { features: [-mavx512bitalg], macro: __AVX512BITALG__, probe: "cpuHas(7, 0, bit_AVX512BITALG)" }
  vpopcntdq: { features: [-mavx512vpopcntdq], macro: __AVX512VPOPCNTDQ__, probe: "cpuHas(7, 0, bit_AVX512VPOPCNTDQ)" }
  vpclmulqdq: { features: [-mvpclmulqdq], macro: __VPCLMULQDQ__, probe: "cpuHas(7, 0, bit_VPCLMULQDQ)" }
  gfni: { features: [-mgfni], macro: __GFNI__, probe: "cpuHas(7, 0, bit_GFNI)" }
  bf16: { features: [-mavx512bf16], macro: __AVX512BF16__, probe: cpuHasBfloat16() }

variables:
  width: 512
  mm: _mm512
  halfWidth: 256
  halfMm: _mm256
  lowHalf: _mm512_castsi512_si256(@body)
  highHalf: _mm512_extracti64x4_epi64(@body, 1)
  firstBlock: _mm512_castsi512_si128(@body)
  fromFirstBlock: _mm512_zextsi128_si512((__m128i)@body)
  inEachBlock: _mm512_broadcast_i32x4(@body)
  inOrder: _mm512_permutexvar_epi64(_mm512_set_epi64(7, 5, 3, 1, 6, 4, 2, 0), @body)
  spread: _mm512_permutexvar_epi64(_mm512_set_epi64(7, 3, 6, 2, 5, 1, 4, 0), @body)
  splat: { ints64: "_mm512_set1_epi64((int64_t)(@body))" }
  maskBits: "@body"

helpers:
  cpuHasBfloat16: |
    #include <cpuid.h>

    static bool cpuHasBfloat16(void) {
      unsigned eax, ebx, ecx, edx;
      return __get_cpuid_count(7, 1, &eax, &ebx, &ecx, &edx) && eax >> 5 & 1;
    }
  exchangeBytes: |
    // Swaps each byte with the one whose index differs by the bits of `distance`.
    LS_INLINE __m512i exchangeBytes(__m512i v, int distance) {
      if (distance & 32) v = _mm512_shuffle_i32x4(v, v, 0x4e);
      if (distance & 16) v = _mm512_shuffle_i32x4(v, v, 0xb1);
      return distance & 15 ? _mm512_shuffle_epi8(v, _mm512_xor_si512(byteIndexes(), _mm512_set1_epi8((char)distance))) : v;
    }
  joinHalves: |
    LS_INLINE __m512i joinHalves(__m256i low, __m256i high) { return _mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1); }
  permuteBytes: |
    // Without VBMI only 16-bit lanes cross blocks. Each byte fetches the pair that holds its source, and picks from it.
    LS_INLINE __m512i permuteBytes(__m512i v, __m512i indexes) {
      const __m512i forEven = _mm512_permutexvar_epi16(_mm512_srli_epi16(indexes, 1), v);
      const __m512i forOdd = _mm512_permutexvar_epi16(_mm512_srli_epi16(indexes, 9), v);
      const __m512i picks = (__m512i)((laneIndexes8() & 14) | ((u8Lanes)indexes & 1));
      const __mmask64 inRange = _mm512_cmplt_epu8_mask(indexes, _mm512_set1_epi8(64));
      return _mm512_mask_shuffle_epi8(
        _mm512_maskz_shuffle_epi8(inRange, forEven, picks), inRange & 0xaaaaaaaaaaaaaaaa, forOdd, picks);
    }
  loadLowPart: |
    LS_INLINE __m512i loadLowPart(const void *from, bool quarter) {
      if (quarter) return _mm512_zextsi128_si512(_mm_loadu_si128((const __m128i *)from));
      return _mm512_zextsi256_si512(_mm256_loadu_si256((const __m256i *)from));
    }
  carrylessInBlocks: |
    LS_INLINE __m512i carrylessInBlocks(__m512i a, __m512i b, bool high) {
      #define LS_BLOCK(k) carrylessOfLanes(_mm512_extracti32x4_epi32(a, k), _mm512_extracti32x4_epi32(b, k), high)
      return joinHalves(_mm256_set_m128i(LS_BLOCK(1), LS_BLOCK(0)), _mm256_set_m128i(LS_BLOCK(3), LS_BLOCK(2)));
      #undef LS_BLOCK
    }
