target: avx512
summary: AVX-512 F, CD, BW, DQ and VL, as in Intel's Skylake servers and AMD's Zen 4.
extends: x86
rank: 60
bits: 512
features: [-mavx512f, -mavx512cd, -mavx512bw, -mavx512dq, -mavx512vl, -mfma, -mbmi, -mbmi2, -mpopcnt]
probe: |
  cpuHas(1, 0, bit_FMA | bit_POPCNT) &&
    cpuHas(7, bit_AVX512F | bit_AVX512CD | bit_AVX512BW | bit_AVX512DQ | bit_AVX512VL | bit_BMI | bit_BMI2, 0) &&
    systemSaves(0xe6)
representation: { mask: "__mmask{{lanes}}", imask: "__mmask{{lanes}}" }

optional:
  vbmi: { features: [-mavx512vbmi], macro: __AVX512VBMI__, probe: "cpuHas(7, 0, bit_AVX512VBMI)" }
  vbmi2: { features: [-mavx512vbmi2], macro: __AVX512VBMI2__, probe: "cpuHas(7, 0, bit_AVX512VBMI2)" }
  vnni: { features: [-mavx512vnni], macro: __AVX512VNNI__, probe: "cpuHas(7, 0, bit_AVX512VNNI)" }
  bitalg: { features: [-mavx512bitalg], macro: __AVX512BITALG__, probe: "cpuHas(7, 0, bit_AVX512BITALG)" }
  vpopcntdq: { features: [-mavx512vpopcntdq], macro: __AVX512VPOPCNTDQ__, probe: "cpuHas(7, 0, bit_AVX512VPOPCNTDQ)" }

variables:
  width: 512
  mm: _mm512
  splat: { ints64: "_mm512_set1_epi64((int64_t)(@body))" }
  maskBits: "@body"

helpers:
  exchangeBytes: |
    // Swaps each byte with the one whose index differs by the bits of `distance`.
    LS_INLINE __m512i exchangeBytes(__m512i v, int distance) {
      if (distance & 32) v = _mm512_shuffle_i32x4(v, v, 0x4e);
      if (distance & 16) v = _mm512_shuffle_i32x4(v, v, 0xb1);
      return distance & 15 ? _mm512_shuffle_epi8(v, _mm512_xor_si512(byteIndexes(), _mm512_set1_epi8((char)distance))) : v;
    }
