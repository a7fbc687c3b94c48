target: x86
summary: What SSE4, AVX2 and AVX-512 share. A definition for it serves all three widths.
abstract: true
extends: any-c
architecture: x86_64
toolchain: { macro: __x86_64__, triple: x86_64-linux-gnu, node: x64, emulator: qemu-x86_64 }
constraints: { register: v, float: v }
includes: [immintrin.h]
representation:
  register: { ints: "__m{{width}}i", f32: "__m{{width}}", f64: "__m{{width}}d" }
  mask: "{{register}}"

# Each width adds:
#   width, mm            its number of bits, and the prefix of its intrinsics
#   halfWidth, halfMm    the same for the register that holds half of one, which is 128 bits at least
#   lowHalf, highHalf    half of an integer register, as such a register
#   firstBlock           its lowest 128 bits
#   fromFirstBlock       a register of such 128 bits, and then zeros
#   inEachBlock          an __m128i in each 128-bit block, since most shuffles and packs stay inside blocks
#   inOrder, spread      the 64-bit parts in order after two registers were packed block by block, and the inverse
variables:
  # Suffixes of intrinsics: where the sign does not matter, where it does, and for the register as a whole.
  t: { ints: "epi{{bits}}", f32: ps, f64: pd }
  signedT: { all: "{{t}}", unsigned: "epu{{bits}}" }
  whole: { ints: "si{{width}}", floats: "{{t}}" }
  # {{#toBits}}a{{/toBits}} is a register as an integer register. These casts cost nothing.
  toBits: { ints: "@body", floats: "{{mm}}_cast{{t}}_si{{width}}(@body)" }
  fromBits: { ints: "@body", floats: "{{mm}}_castsi{{width}}_{{t}}(@body)" }
  # A register of 32-bit or 64-bit lanes as floats, for the instructions that only they have.
  toFloats: { ints32: &toFloats "{{mm}}_castsi{{width}}_{{Float.t}}(@body)", ints64: *toFloats, floats: "@body" }
  fromFloats: { ints32: &fromFloats "{{mm}}_cast{{Float.t}}_si{{width}}(@body)", ints64: *fromFloats, floats: "@body" }
  splat:
    ints: "{{mm}}_set1_{{t}}((int{{bits}}_t)(@body))"
    ints64: "{{mm}}_set1_epi64x((int64_t)(@body))"
    floats: "{{mm}}_set1_{{t}}(@body)"
  # Counts modulo the lane width: a register of them, and one as the shifts of a whole register take it.
  moduloBits: "{{mm}}_and_{{whole}}(@body, {{splat (sub bits 1)}})"
  shiftCount: "_mm_cvtsi32_si128(@body & {{sub bits 1}})"
  shiftRightEach: { signed: "{{mm}}_srav", unsigned: "{{mm}}_srlv" }
  # With GFNI, each byte of `v` times a matrix of bits. Byte 7 - k of that selects the bits whose xor becomes bit k.
  timesBitMatrix: "{{mm}}_gf2p8affine_epi64_epi8(v, {{#u64.splat}}@body{{/u64.splat}}, 0)"
  identityBitMatrix: UINT64_C(0x0102040810204080)
  # From a pointer, which need not be aligned.
  load: { ints: "{{mm}}_loadu_{{whole}}((const {{register}} *)(@body))", floats: "{{mm}}_loadu_{{t}}(@body)" }
  # A mask as an integer.
  maskBits:
    all: "(uint32_t){{mm}}_movemask_{{Float.t}}({{#toFloats}}@body{{/toFloats}})"
    ints8: "(uint32_t){{mm}}_movemask_epi8(@body)"
    ints16: "maskBits16(@body)"
  # The register as a type that can be subscripted: (({{laneArray}})v)[3].
  laneArray: "{{type}}Lanes"
  # Each lane's index, as unsigned lanes of that kind. Arithmetic on them folds to a constant.
  iota: "laneIndexes{{bits}}()"

helpers:
  i8Lanes: typedef int8_t i8Lanes __attribute__((vector_size({{lanes}})));
  u8Lanes: typedef uint8_t u8Lanes __attribute__((vector_size({{lanes}})));
  i16Lanes: typedef int16_t i16Lanes __attribute__((vector_size({{lanes}})));
  u16Lanes: typedef uint16_t u16Lanes __attribute__((vector_size({{lanes}})));
  i32Lanes: typedef int32_t i32Lanes __attribute__((vector_size({{lanes}})));
  u32Lanes: typedef uint32_t u32Lanes __attribute__((vector_size({{lanes}})));
  i64Lanes: typedef int64_t i64Lanes __attribute__((vector_size({{lanes}})));
  u64Lanes: typedef uint64_t u64Lanes __attribute__((vector_size({{lanes}})));
  f32Lanes: typedef float f32Lanes __attribute__((vector_size({{lanes}})));
  f64Lanes: typedef double f64Lanes __attribute__((vector_size({{lanes}})));
  laneIndexes8: |
    LS_INLINE u8Lanes laneIndexes8(void) {
      const u8Lanes indexes = { {{#each laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
      return indexes;
    }
  byteIndexes: |
    LS_INLINE {{register}} byteIndexes(void) { return ({{register}})laneIndexes8(); }
  laneIndexes16: |
    LS_INLINE u16Lanes laneIndexes16(void) {
      const u16Lanes indexes = { {{#each u16.laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
      return indexes;
    }
  laneIndexes32: |
    LS_INLINE u32Lanes laneIndexes32(void) {
      const u32Lanes indexes = { {{#each u32.laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
      return indexes;
    }
  laneIndexes64: |
    LS_INLINE u64Lanes laneIndexes64(void) {
      const u64Lanes indexes = { {{#each u64.laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
      return indexes;
    }
  lookUpNibbles: |
    // Looks up the low four bits of each byte in a table of 16.
    LS_INLINE {{register}} lookUpNibbles(__m128i table, {{register}} v) {
      return {{mm}}_shuffle_epi8({{#inEachBlock}}table{{/inEachBlock}}, {{mm}}_and_{{whole}}(v, {{mm}}_set1_epi8(15)));
    }
  popcountBytes: |
    LS_INLINE {{register}} popcountBytes({{register}} v) {
      const __m128i table = _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
      return {{mm}}_add_epi8(lookUpNibbles(table, v), lookUpNibbles(table, {{mm}}_srli_epi16(v, 4)));
    }
  setBitsOfByte: |
    // The positions of the bits that are set in a byte, in order, one in each byte of the result.
    LS_INLINE __m128i setBitsOfByte(uint32_t bits) {
      static const uint32_t ofNibble[16] = {0x00, 0x00,   0x01,   0x0100,   0x02,   0x0200,   0x0201,   0x020100,
                                            0x03, 0x0300, 0x0301, 0x030100, 0x0302, 0x030200, 0x030201, 0x03020100};
      const uint64_t high = ofNibble[bits >> 4] + 0x04040404;
      return _mm_cvtsi64_si128((int64_t)(ofNibble[bits & 15] | high << 8 * __builtin_popcount(bits & 15)));
    }
  cpuHas: |
    #include <cpuid.h>

    // Whether the CPU reports all of these bits in EBX and in ECX.
    static bool cpuHas(unsigned leaf, unsigned in_ebx, unsigned in_ecx) {
      unsigned eax, ebx, ecx, edx;
      return __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx) && (ebx & in_ebx) == in_ebx && (ecx & in_ecx) == in_ecx;
    }
  systemSaves: |
    #ifdef __APPLE__
    #include <sys/sysctl.h>
    #endif

    // Whether the operating system saves these registers, given as bits of XCR0, when it switches threads.
    static bool systemSaves(unsigned registers) {
      if (!cpuHas(1, 0, bit_OSXSAVE)) return false;
      unsigned low, high;
      __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    #ifdef __APPLE__
      // macOS sets AVX-512's bits only once a thread has used it.
      int has_avx512 = 0;
      size_t size = sizeof has_avx512;
      sysctlbyname("hw.optional.avx512f", &has_avx512, &size, NULL, 0);
      low = has_avx512 ? low | 0xe0 : low & ~0xe0u;
    #endif
      return (low & registers) == registers;
    }
  carrylessOfLanes: |
    // The whole product of the low 64-bit lanes, or of the high ones.
    LS_INLINE __m128i carrylessOfLanes(__m128i a, __m128i b, bool high) {
      return high ? _mm_clmulepi64_si128(a, b, 0x11) : _mm_clmulepi64_si128(a, b, 0);
    }
