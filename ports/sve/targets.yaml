target: sve
summary: What Arm's Scalable Vector Extension is at every length. A definition for it serves all three.
abstract: true
extends: any-c
architecture: aarch64
toolchain: { macro: __aarch64__, triple: aarch64-linux-gnu, node: arm64, emulator: qemu-aarch64 }
constraints: { register: w, mask: Upa, float: w }
predicates: true
features: [-march=armv8.2-a+sve]
includes: [arm_sve.h]
representation:
  register: { signed: "svint{{bits}}_t", unsigned: "svuint{{bits}}_t", floats: "svfloat{{bits}}_t" }
  mask: svbool_t
  imask: uint64_t

optional:
  sve2: { features: [-march=armv8.2-a+sve2], macro: __ARM_FEATURE_SVE2, probe: hasSve2() }

variables:
  # Suffixes of intrinsics: for the type, and for unsigned lanes of its width.
  t: { signed: "s{{bits}}", unsigned: "u{{bits}}", floats: "f{{bits}}" }
  m: "u{{bits}}"
  # The predicate of every lane. A predicate has a bit for each byte, and all here keep only a lane's first.
  all: "svptrue_b{{bits}}()"
  firstN: "svwhilelt_b{{bits}}_s32(0, @body)"
  toBits: { all: "svreinterpret_{{m}}(@body)", unsigned: "@body" }
  fromBits: { all: "svreinterpret_{{t}}(@body)", unsigned: "@body" }
  splat: "svdup_n_{{t}}(({{element}})(@body))"
  iota: "svindex_{{m}}(0, 1)"
  # A count modulo the lane width, and a register of them.
  shiftCount: "({{Unsigned.element}})(@body & {{sub bits 1}})"
  shiftCounts: "svand_n_{{m}}_x({{all}}, {{#toBits}}@body{{/toBits}}, {{sub bits 1}})"
  shiftRight: { signed: svasr, unsigned: svlsr }
  # How a load that widens names its elements.
  narrowly: { i8: sb, u8: ub, i16: sh, u16: uh, i32: sw, u32: uw }
  # The elements of a strided access. They wrap in 32 bits, so those that are inside the array come out right.
  strided: "svindex_{{Signed.t}}(({{Signed.element}})index, stride)"

helpers:
  SizedPredicate: typedef svbool_t SizedPredicate __attribute__((arm_sve_vector_bits({{mul lanes 8}})));
  bitsOfPredicate: |
    // One bit for each lane of `size` bytes.
    LS_INLINE uint64_t bitsOfPredicate(svbool_t mask, int size) {
      if (size > 1) mask = svuzp1_b8(mask, svpfalse_b());
      if (size > 2) mask = svuzp1_b8(mask, svpfalse_b());
      if (size > 4) mask = svuzp1_b8(mask, svpfalse_b());
      const SizedPredicate sized = mask;
      uint64_t bits = 0;
      memcpy(&bits, &sized, sizeof sized);
      return bits;
    }
  predicateOfBits: |
    LS_INLINE svbool_t predicateOfBits(uint64_t bits, int size) {
      SizedPredicate sized;
      memcpy(&sized, &bits, sizeof sized);
      svbool_t mask = sized;
      if (size > 1) mask = svzip1_b8(mask, svpfalse_b());
      if (size > 2) mask = svzip1_b8(mask, svpfalse_b());
      if (size > 4) mask = svzip1_b8(mask, svpfalse_b());
      return mask;
    }
  compact16: |
    // The instruction takes only wider lanes. So each half is widened and compacted, and the two are joined.
    LS_INLINE svuint16_t compact16(svbool_t mask, svuint16_t v) {
      const svbool_t inLow = svunpklo_b(mask);
      const svuint16_t low = svreinterpret_u16(svcompact(inLow, svunpklo(v))), zero = svdup_n_u16(0);
      const svuint16_t high = svreinterpret_u16(svcompact(svunpkhi_b(mask), svunpkhi(v)));
      return svsplice(svwhilelt_b16_u64(0, svcntp_b32(inLow, inLow)), svuzp1(low, zero), svuzp1(high, zero));
    }
  compact8: |
    LS_INLINE svuint8_t compact8(svbool_t mask, svuint8_t v) {
      const svbool_t inLow = svunpklo_b(mask);
      const svuint8_t low = svreinterpret_u8(compact16(inLow, svunpklo(v))), zero = svdup_n_u8(0);
      const svuint8_t high = svreinterpret_u8(compact16(svunpkhi_b(mask), svunpkhi(v)));
      return svsplice(svwhilelt_b8_u64(0, svcntp_b16(inLow, inLow)), svuzp1(low, zero), svuzp1(high, zero));
    }
  hasThisLength: |
    #ifdef __linux__
    #include <sys/prctl.h>
    // Without SVE, the call gives -1.
    static bool hasThisLength(void) { return (prctl(PR_SVE_GET_VL) & PR_SVE_VL_LEN_MASK) == {{lanes}}; }
    #else
    static bool hasThisLength(void) { return false; }
    #endif
  hasSve2: |
    #ifdef __linux__
    #include <sys/auxv.h>
    static bool hasSve2(void) { return getauxval(AT_HWCAP2) & HWCAP2_SVE2; }
    #else
    static bool hasSve2(void) { return false; }
    #endif
---
target: sve128
summary: Arm's SVE with vectors of 128 bits, as in Graviton 4 and Grace.
extends: sve
rank: 36
bits: 128
features: [-msve-vector-bits=128]
probe: hasThisLength()
toolchain: { cpu: "max,sve-default-vector-length=16" }
---
target: sve256
summary: Arm's SVE with vectors of 256 bits, as in Graviton 3.
extends: sve
rank: 51
bits: 256
features: [-msve-vector-bits=256]
probe: hasThisLength()
toolchain: { cpu: "max,sve-default-vector-length=32" }
---
target: sve512
summary: Arm's SVE with vectors of 512 bits, as in A64FX.
extends: sve
rank: 61
bits: 512
features: [-msve-vector-bits=512]
probe: hasThisLength()
toolchain: { cpu: "max,sve-default-vector-length=64" }
