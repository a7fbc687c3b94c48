target: sse4
summary: SSE up to 4.2, with POPCNT, which x86-64 processors have had since about 2010.
extends: x86
rank: 40
bits: 128
features: [-msse4.2, -mpopcnt]
probe: cpuHas(1, 0, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT)

optional:
  # Its instructions have AVX's encoding, so the flag turns that on too.
  f16c: { features: [-mf16c], macro: __F16C__, probe: "cpuHas(1, 0, bit_AVX | bit_F16C) && systemSaves(0x06)" }
  pclmul: { features: [-mpclmul], macro: __PCLMUL__, probe: "cpuHas(1, 0, bit_PCLMUL)" }
  gfni: { features: [-mgfni], macro: __GFNI__, probe: "cpuHas(7, 0, bit_GFNI)" }

variables:
  width: 128
  mm: _mm
  halfWidth: 128
  halfMm: _mm
  lowHalf: "@body"
  highHalf: _mm_shuffle_epi32(@body, 0xee)
  firstBlock: "@body"
  fromFirstBlock: (__m128i)@body
  inEachBlock: "@body"
  inOrder: "@body"
  spread: "@body"

helpers:
  maskBits16: |
    LS_INLINE uint32_t maskBits16(__m128i mask) {
      return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(mask, _mm_setzero_si128()));
    }
  exchangeBytes: |
    // Swaps each byte with the one whose index differs by the bits of `distance`.
    LS_INLINE __m128i exchangeBytes(__m128i v, int distance) {
      return _mm_shuffle_epi8(v, _mm_xor_si128(byteIndexes(), _mm_set1_epi8((char)distance)));
    }
  joinHalves: |
    LS_INLINE __m128i joinHalves(__m128i low, __m128i high) { return _mm_unpacklo_epi64(low, high); }
  permuteBytes: |
    // The addition sets the top bit of each index from 16 up, for which the shuffle gives 0.
    LS_INLINE __m128i permuteBytes(__m128i v, __m128i indexes) {
      return _mm_shuffle_epi8(v, _mm_adds_epu8(indexes, _mm_set1_epi8(0x70)));
    }
  loadLowPart: |
    LS_INLINE __m128i loadLowPart(const void *from, bool quarter) {
      if (!quarter) return _mm_loadl_epi64((const __m128i *)from);
      int32_t part;
      memcpy(&part, from, sizeof part);
      return _mm_cvtsi32_si128(part);
    }
  loadSelectedBytes: |
    // All that lies between two selected bytes is inside the array, so a span of 4 or more takes two loads that overlap.
    LS_INLINE __m128i loadSelectedBytes(const uint8_t *from, __m128i mask) {
      const uint32_t selected = (uint32_t)_mm_movemask_epi8(mask);
      if (!selected) return mask;
      const int start = __builtin_ctz(selected), end = 32 - __builtin_clz(selected);
      const int size = end - start >= 8 ? 8 : end - start >= 4 ? 4 : 1;
      __m128i v = _mm_setzero_si128();
      for (int next = start; next < end; next += size) {
        const int at = next + size < end ? next : end - size;
        const __m128i part = size == 1 ? _mm_cvtsi32_si128(from[at]) : loadLowPart(from + at, size == 4);
        v = _mm_or_si128(v, _mm_shuffle_epi8(part, _mm_sub_epi8(byteIndexes(), _mm_set1_epi8((char)at))));
      }
      return _mm_and_si128(v, mask);
    }
