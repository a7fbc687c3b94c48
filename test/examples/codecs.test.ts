import { isUtf8 } from "node:buffer";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../generator/index.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { EMULATED_TARGETS, withEmulated } from "../support/emulated.js";
import { TARGETS } from "../support/kernels.js";
import { IS_THOROUGH, NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const NAMES = ["base64", "utf8", "csv", "crc32", "quantized", "transforms"];
const ALL_TARGETS = IS_THOROUGH ? [...TARGETS, ...NATIVE_TARGETS] : ["scalar", "simd128"];
const LENGTHS = [0, 1, 2, 3, 15, 16, 17, 47, 48, 63, 64, 65, 128, 191, 700];
const kernels = {};

/** From 0 to below `limit`, and the same on every run. */
const noise = (i, limit) => Math.floor(Math.abs((Math.sin(i * 12.9898 + 1) * 43758.5453) % 1) * limit);
const bytesOf = (length) => Uint8Array.from({ length }, (_, i) => noise(i + length, 256));

beforeAll(async () => {
  const project = workspace();
  const files = NAMES.map((name) => `${PACKAGE_ROOT}/examples/${name}.simd.ts`);
  const result = await build({ files, out: project.path("out"), targets: ALL_TARGETS });
  expect(result.diagnostics).toEqual([]);
  for (const { name, skipped } of result.kernels) expect(skipped, name).toEqual([]);
  for (const { output } of result.modules)
    Object.assign(kernels, await project.import(output.slice(project.dir.length)));
  Object.assign(kernels, await withEmulated(kernels, files));
}, 200_000);

describe.each([...ALL_TARGETS, ...EMULATED_TARGETS])("on %s", (target) => {
  test("base64 is that of Buffer, both ways", () => {
    for (const bytes of LENGTHS.map(bytesOf)) {
      const expected = Buffer.from(bytes).toString("base64");
      const text = new Uint8Array(expected.length);
      expect(kernels.encodeBase64.on(target)(text, bytes)).toBe(text.length);
      expect(Buffer.from(text).toString()).toBe(expected);
      for (const input of [text, text.filter((code) => code !== 61)]) {
        const decoded = new Uint8Array(bytes.length);
        expect([kernels.decodeBase64.on(target)(decoded, input), decoded]).toEqual([bytes.length, bytes]);
      }
    }
  });

  test("base64 takes the characters of its alphabet, and no other", () => {
    const decode = kernels.decodeBase64.on(target);
    for (let code = 0; code < 256; code++) {
      const text = new Uint8Array(200).fill(65).with(code % 197, code);
      expect(decode(new Uint8Array(150), text), `${code}`).toBe(
        /[A-Za-z\d+/]/.test(String.fromCharCode(code)) ? 150 : -1,
      );
    }
  });

  test("UTF-8 is judged as Node judges it, wherever a sequence lies", () => {
    const validate = kernels.isUtf8.on(target);
    const edges = [0x41, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc2, 0xe1];
    const tails = [[], [0x80], [0xbf, 0x80], [0x80, 0x80, 0x80], [0x41, 0x80]];
    const wrong = [];
    let round = 0;
    for (let first = 0x7f; first < 256; first++) {
      for (const sequence of edges.flatMap((second) => tails.map((tail) => [first, second, ...tail]))) {
        const start = [0, 13, 62, 253, 508][noise(round, 5)] + noise(++round, 4);
        const bytes = new Uint8Array(start + sequence.length + [0, 600][round % 2]).fill(32);
        bytes.set(sequence, start);
        if (validate(bytes) !== isUtf8(bytes)) wrong.push({ start, sequence });
      }
    }
    expect(wrong).toEqual([]);
    const text = Buffer.from("aé€😀".repeat(60));
    for (let end = 0; end <= text.length; end++)
      expect(validate(text.subarray(0, end))).toBe(isUtf8(text.subarray(0, end)));
  });

  test("the CSV index has the separators that are outside quotes", () => {
    for (const length of LENGTHS) {
      const text = Array.from({ length }, (_, i) => 'abc,,,\n"'[noise(i + length, 8)]).join("");
      const expected = Array.from(text.matchAll(/"[^"]*"?|([,\n])/g)).flatMap((match) => (match[1] ? match.index : []));
      const positions = new Int32Array(expected.length);
      expect([kernels.indexCsv.on(target)(positions, Buffer.from(text)), ...positions]).toEqual([
        expected.length,
        ...expected,
      ]);
    }
  });

  test("the CRC-32 is the one that gzip writes", () => {
    for (const bytes of LENGTHS.map(bytesOf)) {
      const zipped = gzipSync(bytes);
      expect(kernels.crc32.on(target)(bytes)).toBe(zipped.readUInt32LE(zipped.length - 8));
    }
  });

  test("the 4-bit dot product is that of the numbers that it stands for", () => {
    const scales = [
      [0x3c00, 1],
      [0xb800, -0.5],
      [0x4200, 3],
    ];
    for (const blocks of [0, 1, 4, 11]) {
      const [weights, inputs] = [bytesOf(16 * blocks), new Int8Array(bytesOf(32 * blocks))];
      const [a, b] = [1, 2].map((seed) => Array.from({ length: blocks }, (_, i) => scales[noise(seed * i, 3)]));
      const weightAt = (i) => ((weights[16 * (i >> 5) + (i & 15)] >> (i & 16 ? 4 : 0)) & 15) - 8;
      const expected = inputs.reduce((sum, x, i) => sum + x * weightAt(i) * a[i >> 5][1] * b[i >> 5][1], 0);
      const bitsOf = (list) => Uint16Array.from(list, ([bits]) => bits);
      expect(kernels.dot4Bit.on(target)(weights, bitsOf(a), inputs, bitsOf(b))).toBe(expected);
    }
  });

  test("each transform is the product of the matrices", () => {
    const [parent, locals] = [16, 48].map((length) => Float32Array.from(bytesOf(length)));
    const term = (i, k) => parent[4 * k + (i & 3)] * locals[(i & ~3) + k];
    const out = new Float32Array(locals.length);
    kernels.transformAll.on(target)(out, parent, locals);
    expect(out).toEqual(out.map((_, i) => term(i, 0) + term(i, 1) + term(i, 2) + term(i, 3)));
  });
});
