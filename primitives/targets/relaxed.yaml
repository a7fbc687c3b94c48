target: relaxed
summary: WebAssembly's relaxed SIMD, where it keeps the meaning. Node 22 has it, and Node 20 behind a flag.
extends: simd128
rank: 30
features: [RelaxedSIMD]
probe: (drop (f32x4.relaxed_madd (v128.const i64x2 0 0) (v128.const i64x2 0 0) (v128.const i64x2 0 0)))
