target: neon
summary: Arm's Advanced SIMD, which every 64-bit Arm processor has.
extends: any-c
architecture: aarch64
toolchain: { macro: __aarch64__, triple: aarch64-linux-gnu, node: arm64, emulator: qemu-aarch64 }
constraints: { register: w, float: w }
rank: 35
bits: 128
includes: [arm_neon.h]
representation:
  register:
    { signed: "int{{bits}}x{{lanes}}_t", unsigned: "uint{{bits}}x{{lanes}}_t", floats: "float{{bits}}x{{lanes}}_t" }
  mask: "uint{{bits}}x{{lanes}}_t"

optional:
  dotprod: { features: [-march=armv8.2-a+dotprod], macro: __ARM_FEATURE_DOTPROD, probe: hasDotProduct() }
  pmull: { features: [-march=armv8-a+crypto], macro: __ARM_FEATURE_CRYPTO, probe: hasLongPolynomials() }

variables:
  # The register's type without `_t`, from which those of several registers are named: {{stem}}x3_t.
  stem: { signed: "int{{bits}}x{{lanes}}", unsigned: "uint{{bits}}x{{lanes}}", floats: "float{{bits}}x{{lanes}}" }
  # Suffixes of intrinsics: for the type, and for its masks.
  t: { signed: "s{{bits}}", unsigned: "u{{bits}}", floats: "f{{bits}}" }
  m: "u{{bits}}"
  # {{#toBits}}a{{/toBits}} is a register as unsigned lanes, the type of a mask. These casts cost nothing.
  toBits: { all: "vreinterpretq_{{m}}_{{t}}(@body)", unsigned: "@body" }
  fromBits: { all: "vreinterpretq_{{t}}_{{m}}(@body)", unsigned: "@body" }
  toBytes: { all: "vreinterpretq_u8_{{t}}(@body)", u8: "@body" }
  fromBytes: { all: "vreinterpretq_{{t}}_u8(@body)", u8: "@body" }
  # The first 128 bits of a register, and a register of them and then zeros, for bodies that x86 shares.
  firstBlock: "@body"
  fromFirstBlock: (uint8x16_t)@body
  # A mask as an integer.
  maskBits: "maskBits{{bits}}(@body)"
  # A mask as an integer with four bits for each byte, which takes fewer instructions than one bit for each lane.
  maskNibbles: "nibblesOf({{#Unsigned.toBytes}}@body{{/Unsigned.toBytes}})"
  # The bytes of `v` that a register of byte indexes names. An index from 16 up gives 0.
  lookUp: "{{#fromBytes}}vqtbl1q_u8({{#toBytes}}v{{/toBytes}}, @body){{/fromBytes}}"
  # `v` rotated by signed counts below the width. The parts are added: one instruction shifts by a constant and adds.
  rotateLeft: >-
    {{#fromBits}}vaddq_{{m}}(vshlq_{{m}}({{#toBits}}v{{/toBits}}, @body),
    vshlq_{{m}}({{#toBits}}v{{/toBits}}, vsubq_{{Signed.t}}(@body, vdupq_n_{{Signed.t}}({{bits}})))){{/fromBits}}

helpers:
  byteIndexes: |
    LS_INLINE uint8x16_t byteIndexes(void) {
      const uint8x16_t indexes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
      return indexes;
    }
  offsetsInLanes: |
    // Each byte's place within its lane of `size` bytes.
    LS_INLINE uint8x16_t offsetsInLanes(int size) { return vandq_u8(byteIndexes(), vdupq_n_u8((uint8_t)(size - 1))); }
  laneBits8: |
    // In each lane, the bit that it has in an imask, or in the imask's second byte.
    LS_INLINE uint8x16_t laneBits8(void) { return vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201)); }
  laneBits16: |
    LS_INLINE uint16x8_t laneBits16(void) { return vmovl_u8(vcreate_u8(0x8040201008040201)); }
  laneBits32: |
    LS_INLINE uint32x4_t laneBits32(void) { return vmovl_u16(vcreate_u16(0x0008000400020001)); }
  laneBits64: |
    LS_INLINE uint64x2_t laneBits64(void) { return vcombine_u64(vcreate_u64(1), vcreate_u64(2)); }
  maskBits8: |
    LS_INLINE uint32_t maskBits8(uint8x16_t mask) {
      const uint8x16_t bits = vandq_u8(mask, laneBits8());
      return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8(bits, bits, 8))));
    }
  maskBits16: |
    LS_INLINE uint32_t maskBits16(uint16x8_t mask) { return vaddvq_u16(vandq_u16(mask, laneBits16())); }
  maskBits32: |
    LS_INLINE uint32_t maskBits32(uint32x4_t mask) { return vaddvq_u32(vandq_u32(mask, laneBits32())); }
  maskBits64: |
    LS_INLINE uint32_t maskBits64(uint64x2_t mask) { return (uint32_t)vaddvq_u64(vandq_u64(mask, laneBits64())); }
  nibblesOf: |
    LS_INLINE uint64_t nibblesOf(uint8x16_t mask) {
      return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(mask), 4)), 0);
    }
  exchangeBytes: |
    // Swaps each byte with the one whose index differs by the bits of `distance`, which is a constant.
    LS_INLINE uint8x16_t exchangeBytes(uint8x16_t v, int distance) {
      switch (distance) {
        case 1: return vrev16q_u8(v);
        case 2: return vreinterpretq_u8_u16(vrev32q_u16(vreinterpretq_u16_u8(v)));
        case 3: return vrev32q_u8(v);
        case 4: return vreinterpretq_u8_u32(vrev64q_u32(vreinterpretq_u32_u8(v)));
        case 6: return vreinterpretq_u8_u16(vrev64q_u16(vreinterpretq_u16_u8(v)));
        case 7: return vrev64q_u8(v);
        case 8: return vextq_u8(v, v, 8);
        default: return vqtbl1q_u8(v, veorq_u8(byteIndexes(), vdupq_n_u8((uint8_t)distance)));
      }
    }
  setBitsOfByte: |
    // The positions of the bits that are set in a byte, in order, and then 16s, which are out of range as indexes.
    LS_INLINE uint8x8_t setBitsOfByte(uint32_t bits) {
      // Each macro lists the entries without one bit, and then those with its position put in front.
      #define LS_BIT_0(rest) rest, (rest) << 8
      #define LS_BIT_1(rest) LS_BIT_0(rest), LS_BIT_0((rest) << 8 | 1)
      #define LS_BIT_2(rest) LS_BIT_1(rest), LS_BIT_1((rest) << 8 | 2)
      #define LS_BIT_3(rest) LS_BIT_2(rest), LS_BIT_2((rest) << 8 | 3)
      #define LS_BIT_4(rest) LS_BIT_3(rest), LS_BIT_3((rest) << 8 | 4)
      #define LS_BIT_5(rest) LS_BIT_4(rest), LS_BIT_4((rest) << 8 | 5)
      #define LS_BIT_6(rest) LS_BIT_5(rest), LS_BIT_5((rest) << 8 | 6)
      #define LS_BIT_7(rest) LS_BIT_6(rest), LS_BIT_6((rest) << 8 | 7)
      static const uint64_t positions[256] = {LS_BIT_7(UINT64_C(0x1010101010101010))};
      return vcreate_u8(positions[bits]);
    }
  selectedWords: |
    // The indexes of the bytes of the 32-bit lanes that four bits select, in order, and then indexes out of range.
    LS_INLINE uint8x16_t selectedWords(uint32_t bits) {
      enum { a = 0x03020100, b = 0x07060504, c = 0x0b0a0908, d = 0x0f0e0d0c, _ = 0x10101010 };
      static const uint32_t indexes[16][4] = {
        {_, _, _, _}, {a, _, _, _}, {b, _, _, _}, {a, b, _, _}, {c, _, _, _}, {a, c, _, _}, {b, c, _, _}, {a, b, c, _},
        {d, _, _, _}, {a, d, _, _}, {b, d, _, _}, {a, b, d, _}, {c, d, _, _}, {a, c, d, _}, {b, c, d, _}, {a, b, c, d},
      };
      return vreinterpretq_u8_u32(vld1q_u32(indexes[bits]));
    }
  expandingIndexes: |
    // For each selected lane of `size` bytes, the indexes of the bytes of the lane with its rank among the selected.
    LS_INLINE uint8x16_t expandingIndexes(uint8x16_t mask, int size) {
      const uint8x16_t zero = vdupq_n_u8(0), step = vdupq_n_u8((uint8_t)size);
      uint8x16_t ends = vandq_u8(mask, step);
      if (size <= 1) ends = vaddq_u8(ends, vextq_u8(zero, ends, 15));
      if (size <= 2) ends = vaddq_u8(ends, vextq_u8(zero, ends, 14));
      if (size <= 4) ends = vaddq_u8(ends, vextq_u8(zero, ends, 12));
      ends = vaddq_u8(ends, vextq_u8(zero, ends, 8));
      return vornq_u8(vaddq_u8(ends, vsubq_u8(offsetsInLanes(size), step)), mask);
    }
  loadFirstBytes: |
    // From 1 to 16 bytes, and then zeros. The pieces overlap, so that no size needs more than three loads.
    LS_INLINE uint8x16_t loadFirstBytes(const uint8_t *from, int size) {
      if (size > 8) {
        const uint8x8_t last = vld1_u8(from + size - 8);
        return vcombine_u8(vld1_u8(from), vreinterpret_u8_u64(vshl_u64(vreinterpret_u64_u8(last), vdup_n_s64(8 * (size - 16)))));
      }
      uint64_t low;
      if (size >= 4) {
        uint32_t first, last;
        memcpy(&first, from, 4);
        memcpy(&last, from + size - 4, 4);
        low = first | (uint64_t)last << 8 * (size - 4);
      } else {
        low = from[0] | (uint64_t)from[size >> 1] << 8 * (size >> 1) | (uint64_t)from[size - 1] << 8 * (size - 1);
      }
      return vcombine_u8(vcreate_u8(low), vdup_n_u8(0));
    }
  storeFirstBytes: |
    // From 1 to 16 bytes, in pieces that overlap.
    LS_INLINE void storeFirstBytes(uint8_t *to, uint8x16_t v, int size) {
      const uint64_t low = vgetq_lane_u64(vreinterpretq_u64_u8(v), 0);
      if (size > 8) {
        vst1_u8(to, vget_low_u8(v));
        vst1_u8(to + size - 8, vqtbl1_u8(v, vadd_u8(vget_low_u8(byteIndexes()), vdup_n_u8((uint8_t)(size - 8)))));
      } else if (size >= 4) {
        const uint32_t first = (uint32_t)low, last = (uint32_t)(low >> 8 * (size - 4));
        memcpy(to, &first, 4);
        memcpy(to + size - 4, &last, 4);
      } else {
        to[0] = (uint8_t)low;
        to[size >> 1] = (uint8_t)(low >> 8 * (size >> 1));
        to[size - 1] = (uint8_t)(low >> 8 * (size - 1));
      }
    }
  hasDotProduct: |
    #ifdef __APPLE__
    static bool hasDotProduct(void) { return true; }
    #else
    #include <sys/auxv.h>
    static bool hasDotProduct(void) { return getauxval(AT_HWCAP) & HWCAP_ASIMDDP; }
    #endif
  hasLongPolynomials: |
    #ifdef __APPLE__
    static bool hasLongPolynomials(void) { return true; }
    #else
    #include <sys/auxv.h>
    static bool hasLongPolynomials(void) { return getauxval(AT_HWCAP) & HWCAP_PMULL; }
    #endif
