import { describe, expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { readProgram } from "../../generator/build/program.js";
import { createEnvironment } from "../../generator/compile/environment.js";
import { calleesOf } from "../../generator/compile/ir/usage.js";
import { kernelsOf, lowerKernel } from "../../generator/compile/kernels.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { IMPORTS } from "../support/kernels.js";
import { workspace } from "../support/workspace.js";

const SOURCE = `const TABLE = Uint8Array.from({ length: 16 }, (_, i) => i * i);
const Four = f32.withLanes(4);
export const anyIndex = (a: Uint8Array) => u8.store(a, 0, u8.lookup(TABLE, u8.load(a, 0)));
export const lowNibble = (a: Uint8Array) => u8.store(a, 0, u8.lookup(TABLE, u8.load(a, 0).and(15)));
export const highNibble = (a: Uint8Array) => u8.store(a, 0, u8.lookup(TABLE, u8.load(a, 0).shiftRight(4)));
export const fiveBits = (a: Uint8Array) => u8.store(a, 0, u8.lookup(TABLE, u8.load(a, 0).shiftRight(3)));
export const shiftIn = (a: Uint8Array) => u8.store(a, 0, u8.shiftIn(u8.load(a, 0), u8.load(a, 64), 3));
export const loadHalves = (a: Float32Array, bits: Uint16Array) => f32.store(a, 0, f32.loadF16(bits, 0));
export const storeHalves = (a: Float32Array, bits: Uint16Array) => f32.storeF16(bits, 0, f32.load(a, 0));
export const shuffle = (a: Float32Array) => Four.store(a, 0, Four.shuffle(Four.load(a, 0), Four.load(a, 4), [0, 4, 1, 7]));`;

const library = readLibrary(BUILTIN_PACKAGE);
const kernels = kernelsOf(readProgram(workspace({ "kernels.ts": IMPORTS + SOURCE }).path("kernels.ts")).entry).value;

/** The definitions that a kernel is made of, once for each call. It needs no compiler, so it sees every target. */
function codeOf(name, target) {
  const environment = createEnvironment(
    library,
    library.targets.find((one) => one.name === target),
    "kernel",
  );
  const textOf = (shape) => shape.native?.text ?? calleesOf(shape).map(textOf).join("\n");
  return textOf(
    lowerKernel(
      kernels.find((kernel) => kernel.name === name),
      environment,
    ),
  );
}

const MOVES = /[\w.]*(swizzle|shuffle|permute|alignr|adds_epu8|vqtbl|vext|cvtph|cvtps_ph|vcvt|extract_lane|vget)\w*/g;

const x86 = (mm) => ({
  anyIndex: [`${mm}_shuffle_epi8`, `${mm}_adds_epu8`],
  fiveBits: [`${mm}_shuffle_epi8`, `${mm}_adds_epu8`],
  lowNibble: [`${mm}_shuffle_epi8`],
  highNibble: [`${mm}_shuffle_epi8`],
  loadHalves: [`${mm}_cvtph_ps`],
});

describe.each(
  Object.entries({
    simd128: {
      anyIndex: ["i8x16.swizzle"],
      lowNibble: ["i8x16.swizzle"],
      shiftIn: ["i8x16.shuffle"],
      shuffle: ["i8x16.shuffle"],
    },
    avx2: {
      ...x86("_mm256"),
      shiftIn: ["_mm256_permute2x128_si256", "_mm256_alignr_epi8"],
      storeHalves: ["_mm256_cvtps_ph"],
    },
    avx512: {
      ...x86("_mm512"),
      shiftIn: ["_mm512_alignr_epi64", "_mm512_alignr_epi8"],
      storeHalves: ["_mm512_mask_cvtps_ph"],
    },
    neon: {
      anyIndex: ["vqtbl1q_u8"],
      shiftIn: ["vextq_u8"],
      loadHalves: ["vcvt_f32_f16"],
      storeHalves: ["vcvt_f16_f32"],
    },
  }),
)("on %s", (target, expected) => {
  test.each(Object.entries(expected))("%s moves its lanes with %j alone", (name, instructions) => {
    const found = codeOf(name, target).match(MOVES);
    // On x86, `shiftIn` names an instruction in both arms of a constant condition.
    expect(name === "shiftIn" && target.startsWith("avx") ? [...new Set(found)] : found).toEqual(instructions);
  });
});
