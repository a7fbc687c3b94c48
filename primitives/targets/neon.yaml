target: neon
summary: Arm's Advanced SIMD, which every 64-bit Arm processor has.
language: c
architecture: aarch64
rank: 35
bits: 128
includes: [arm_neon.h]
representation:
  register:
    { signed: "int{{bits}}x{{lanes}}_t", unsigned: "uint{{bits}}x{{lanes}}_t", floats: "float{{bits}}x{{lanes}}_t" }
  mask: "uint{{bits}}x{{lanes}}_t"
  imask: uint32_t

optional:
  dotprod: { features: [-march=armv8.2-a+dotprod], macro: __ARM_FEATURE_DOTPROD, probe: hasDotProduct() }

variables:
  element: { signed: "int{{bits}}_t", unsigned: "uint{{bits}}_t", f32: float, f64: double }
  # Suffixes of intrinsics: for the type, and for its masks.
  t: { signed: "s{{bits}}", unsigned: "u{{bits}}", floats: "f{{bits}}" }
  m: "u{{bits}}"
  # {{#toBits}}a{{/toBits}} is a register as unsigned lanes, the type of a mask. These casts cost nothing.
  toBits: { all: "vreinterpretq_{{m}}_{{t}}(@body)", unsigned: "@body" }
  fromBits: { all: "vreinterpretq_{{t}}_{{m}}(@body)", unsigned: "@body" }
  toBytes: { all: "vreinterpretq_u8_{{t}}(@body)", u8: "@body" }
  fromBytes: { all: "vreinterpretq_{{t}}_u8(@body)", u8: "@body" }
  # A mask as an integer, and that integer with every lane selected.
  maskBits: "maskBits{{bits}}(@body)"
  allLanes: "(UINT32_MAX >> (32 - {{lanes}}))"

helpers:
  byteIndexes: |
    LS_INLINE uint8x16_t byteIndexes(void) {
      const uint8x16_t indexes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
      return indexes;
    }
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
  hasDotProduct: |
    #ifdef __APPLE__
    static bool hasDotProduct(void) { return true; }
    #else
    #include <sys/auxv.h>
    static bool hasDotProduct(void) { return getauxval(AT_HWCAP) & HWCAP_ASIMDDP; }
    #endif
