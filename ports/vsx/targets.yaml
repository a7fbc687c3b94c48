target: vsx
summary: AltiVec and VSX, as in IBM's POWER8 and later, little-endian.
extends: any-c
architecture: ppc64le
toolchain: { macro: __powerpc64__, triple: powerpc64le-linux-gnu, node: ppc64, emulator: qemu-ppc64le, cpu: power8 }
constraints: { register: v, mask: v, float: f }
rank: 33
bits: 128
features: [-mcpu=power8, -mvsx]
probe: isLittleEndianPower8()
includes: [altivec.h]
representation:
  register: "__vector {{laneType}}"
  mask: "{{Unsigned.register}}"

variables:
  # Vectors are declared with C's own words, not with those of stdint.h.
  word: { ints8: char, ints16: short, ints32: int, ints64: long long }
  laneType: { signed: "signed {{word}}", unsigned: "unsigned {{word}}", f32: float, f64: double }
  # Casts between vectors keep the bits. Signed lanes must not overflow in C, so sums are taken of unsigned ones.
  toBits: { all: "({{Unsigned.register}})(@body)", unsigned: "@body" }
  fromBits: { all: "({{register}})(@body)", unsigned: "@body" }
  toMask: "({{mask}})@body"
  splat: "vec_splats(({{laneType}})(@body))"
  iota: "(({{Unsigned.register}}){ {{#each laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} })"
  shiftRight: { signed: vec_sra, unsigned: vec_sr }
  maskBits: "topBits(({{u8.register}})@body, {{bytes}})"
  # The bytes of `a` and then `b` that a register of indexes names.
  pick: "({{register}})vec_perm(({{u8.register}})a, ({{u8.register}})b, @body)"
  pickOfOne: "({{register}})vec_perm(({{u8.register}})v, ({{u8.register}})v, @body)"
  # For floats that become integers of this type.
  truncation: { i32: xvcvspsxws, u32: xvcvspuxws, i64: xvcvdpsxds, u64: xvcvdpuxds }

helpers:
  byteIndexes: |
    LS_INLINE {{register}} byteIndexes(void) { return {{iota}}; }
  topBits: |
    // A bit from each lane of `size` bytes. The instruction counts bits from the far end, and gives 0 from 128 up.
    LS_INLINE uint32_t topBits({{register}} mask, int size) {
      #define LS_PLACE(lane) (unsigned char)(lane * size < 16 ? 120 - 8 * lane * size : 128)
      const {{register}} places = { {{#each laneIndexes}}LS_PLACE({{this}}){{#unless @last}}, {{/unless}}{{/each}} };
      #undef LS_PLACE
      return (uint32_t)(({{u64.register}})vec_vbpermq(mask, places))[1];
    }
  bytesOfLanes: |
    // The indexes of the bytes of the lanes, each of `size` bytes, that `lanes` names in the low byte of each of its own.
    LS_INLINE {{register}} bytesOfLanes({{register}} lanes, int size) {
      const {{register}} within = byteIndexes() & vec_splats((unsigned char)(size - 1));
      return vec_perm(lanes, lanes, byteIndexes() - within) * vec_splats((unsigned char)size) + within;
    }
  carrylessOfLane: |
    // The instruction adds the products of both lanes, so the other lane of `a` is cleared.
    LS_INLINE {{u64.register}} carrylessOfLane({{u64.register}} a, {{u64.register}} b, int lane) {
      a[1 - lane] = 0;
      // GCC and Clang have no name for it in common.
      __asm__("vpmsumd %0, %0, %1" : "+v"(a) : "v"(b));
      return a;
    }
  isLittleEndianPower8: |
    #if defined(__linux__) && defined(__LITTLE_ENDIAN__)
    #include <sys/auxv.h>
    static bool isLittleEndianPower8(void) {
      const unsigned long wanted = PPC_FEATURE2_ARCH_2_07 | PPC_FEATURE2_HAS_VEC_CRYPTO;
      return (getauxval(AT_HWCAP2) & wanted) == wanted;
    }
    #else
    static bool isLittleEndianPower8(void) { return false; }
    #endif
