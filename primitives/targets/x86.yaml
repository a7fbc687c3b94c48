target: x86
summary: What SSE4, AVX2 and AVX-512 share. A definition for it serves all three widths.
abstract: true
language: c
architecture: x86_64
bits: 128
includes: [immintrin.h]
representation:
  register: { ints: "__m{{width}}i", f32: "__m{{width}}", f64: "__m{{width}}d" }
  mask: "{{register}}"
  imask: uint32_t

# Each width adds `width`, and `mm`, the prefix of its intrinsics.
variables:
  element: { signed: "int{{bits}}_t", unsigned: "uint{{bits}}_t", f32: float, f64: double }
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
  # From a pointer, which need not be aligned.
  load: { ints: "{{mm}}_loadu_{{whole}}((const {{register}} *)(@body))", floats: "{{mm}}_loadu_{{t}}(@body)" }
  # `array + index` for a masked access, where it may lie outside the array.
  address: "({{element}} *)((uintptr_t)array + (uintptr_t)index * {{bytes}})"
  # A mask as an integer, and that integer with every lane selected.
  maskBits:
    all: "(uint32_t){{mm}}_movemask_{{Float.t}}({{#toFloats}}@body{{/toFloats}})"
    ints8: "(uint32_t){{mm}}_movemask_epi8(@body)"
    ints16: "maskBits16(@body)"
  allLanes: "(UINT64_MAX >> (64 - {{lanes}}))"
  # The register as a type that can be subscripted: (({{laneArray}})v)[3].
  laneArray: "{{type}}Lanes"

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
  byteIndexes: |
    LS_INLINE {{register}} byteIndexes(void) {
      const u8Lanes indexes = { {{#each laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
      return ({{register}})indexes;
    }
  cpuHas: |
    #include <cpuid.h>

    // Whether the CPU reports all of these bits in EBX and in ECX.
    static bool cpuHas(unsigned leaf, unsigned in_ebx, unsigned in_ecx) {
      unsigned eax, ebx, ecx, edx;
      return __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx) && (ebx & in_ebx) == in_ebx && (ecx & in_ecx) == in_ecx;
    }
  systemSaves: |
    // Whether the operating system saves these registers, given as bits of XCR0, when it switches threads.
    static bool systemSaves(unsigned registers) {
      if (!cpuHas(1, 0, bit_OSXSAVE)) return false;
      unsigned low, high;
      __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
      return (low & registers) == registers;
    }
