import { beforeAll, expect, test } from "vitest";
import { ARRAY_CONSTRUCTORS, bitsOf, holdsBigInt, relativeOf } from "../../generator/model/element-types.js";
import { compile, TARGETS } from "../support/kernels.js";

const CASES = [
  ...[1, 16, 17, 33, 64].map((length) => ["u8", length]),
  ...[
    ["i8", 11],
    ["u16", 8],
    ["i16", 32],
    ["f32", 3],
    ["u32", 16],
    ["f64", 8],
  ],
].map(([type, length]) => {
  const indexType = relativeOf(type, type[0] === "i" ? "Signed" : "Unsigned");
  const table = Array.from({ length }, (_, i) => 101 - i);
  return { name: `${type}Of${length}`, type, indexType, table };
});

const kernelOf = ({ name, type, indexType, table }) => {
  const [Out, In] = [type, indexType].map((one) => ARRAY_CONSTRUCTORS[one].name);
  return `const ${name}Table = ${Out}.of(${table});
    export function ${name}(out: ${Out}, indexes: ${In}): void {
      for (let i = 0; i < out.length; i += ${type}.lanes) ${type}.store(out, i, ${type}.lookup(${name}Table, ${indexType}.load(indexes, i)));
    }`;
};

let kernels;
beforeAll(async () => {
  const passed = `export function passed(out: Uint8Array, table: Uint8Array): void {
    u8.map(out, out, (v) => u8.lookup(table, v));
  }`;
  kernels = await compile([passed, ...CASES.map(kernelOf)].join("\n"));
});

test.each(CASES)("$name gives the element, or 0 outside the table", ({ name, type, indexType, table }) => {
  const far = (i) => (i < 256 ? BigInt(i) : (1n << BigInt(i % bitsOf(type))) + BigInt(i & 1));
  const indexes = ARRAY_CONSTRUCTORS[indexType].from({ length: 384 }, (_, i) =>
    holdsBigInt(indexType) ? far(i) : Number(far(i)),
  );
  const expected = ARRAY_CONSTRUCTORS[type].from([...indexes], (index) => table[index] ?? 0);
  for (const kernel of [kernels.uncompiled[name], ...TARGETS.map((target) => kernels.compiled[name].on(target))]) {
    const out = expected.map(() => 1);
    kernel(out, indexes);
    expect(out).toEqual(expected);
  }
});

test("only a table that is not a small constant is warned of, and it works too", () => {
  expect(kernels.diagnostics).toMatchObject([{ code: "kernel/lane-by-lane", locations: [{ line: 3 }] }]);
  const bytes = Uint8Array.of(0, 99, 100, 255);
  kernels.compiled.passed(
    bytes,
    Uint8Array.from({ length: 100 }, (_, i) => i + 1),
  );
  expect([...bytes]).toEqual([1, 100, 0, 0]);
});
