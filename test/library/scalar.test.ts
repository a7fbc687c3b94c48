import * as scalar from "lanesmith/scalar";
import { Project } from "ts-morph";
import { beforeAll, expect, test } from "vitest";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES } from "../../generator/model/element-types.js";
import { workspace } from "../support/workspace.js";

const NAMESPACES = { ...scalar };
const { u8, i8, i16, i32, u64, f32 } = NAMESPACES;

const USAGE = `
  import * as scalar from "lanesmith/scalar";
  export const { ${ELEMENT_TYPES} } = scalar;
  const sum: number = u8.add(1, 2);
  const wide: bigint = u64.add(1n, 2n);
  const both: boolean = u8.and(true, false);
  const converted: bigint = f64.convert(1.5, i64);
  // @ts-expect-error The register's overload owns the name, and gives an element.
  const count: number = u64.leadingZeros(1n);
  const ownCount: number = u64.leadingZerosElement(1n);
  // @ts-expect-error A count of lanes is no element of 64 bits.
  u64.add(1n, 2);
  // @ts-expect-error A declared hole is absent.
  u8.widenHigh(1);
  // @ts-expect-error So is a second type that is one.
  u8.reinterpret(1, i16);
  // @ts-expect-error Integers have no square root.
  i32.sqrt(4);
  // @ts-expect-error An internal primitive is not offered.
  u8.shuffleBlocks(1, 0);
`;

let usage;
beforeAll(() => {
  const compilerOptions = { strict: true, skipLibCheck: true, types: [], lib: ["es2022"], module: "nodenext" };
  const files = workspace({ "usage.ts": USAGE, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  usage = new Project({ tsConfigFilePath: files.path("tsconfig.json") }).getSourceFileOrThrow("usage.ts");
});

/** A value of a declared type. 0 is in range as an index, a lane and an integer mask. */
function sampleOf(type) {
  const namespace = /type: "(\w+)"/.exec(type)?.[1];
  const array = Object.values(ARRAY_CONSTRUCTORS).find(({ name }) => type.startsWith(name));
  if (namespace) return NAMESPACES[namespace];
  return array ? new array(4) : { number: 0, bigint: 0n, boolean: true }[type.replace("[]", "")];
}

test("the type checker accepts the calls that work, and no others", () => {
  expect(usage.getPreEmitDiagnostics().map((one) => `${one.getLineNumber()}: ${one.getMessageText()}`)).toEqual([]);
});

test.each(ELEMENT_TYPES)("each declared overload of %s takes and gives what it says", (type) => {
  const members = usage.getVariableDeclarations()[0].getNameNode().getElements();
  const namespace = members[ELEMENT_TYPES.indexOf(type)].getType();
  const overloads = namespace.getProperties().flatMap((symbol) => {
    const declarations = symbol.getDeclarations().filter((node) => node.getKindName() === "FunctionDeclaration");
    return declarations.map((declaration) => ({ name: symbol.getName(), declaration }));
  });
  expect(overloads.length).toBeGreaterThan(200);
  for (const { name, declaration } of overloads) {
    const args = declaration.getParameters().map((parameter) => sampleOf(parameter.getTypeNode().getText()));
    const declared = declaration.getReturnTypeNode().getText().replace("void", "undefined");
    expect(typeof NAMESPACES[type][name](...args), declaration.getText()).toBe(declared);
  }
});

test("arguments and results are wrapped or rounded to the element type", () => {
  expect([u8.add(1, 2), u8.add(255, 2), u8.add(false, 1, 2), u8.max(256, 1)]).toEqual([3, 1, 1, 1]);
  expect([u64.sub(0n, 1n), f32.add(0.1, 0), f32.convert(3e9, i32)]).toEqual([
    2n ** 64n - 1n,
    Math.fround(0.1),
    2 ** 31 - 1,
  ]);
});

test("a shared name reaches its owner, and each other overload is reached by its functor", () => {
  expect([u8.leadingZeros(1), u8.leadingZerosElement(1), u8.leadingZerosIMask(1)]).toEqual([7, 7, 0]);
  expect([i8.shiftRight(-8, 9), i8.shiftRightByLanes(-8, 2), i8.shiftRightIMask(1, 1)]).toEqual([-4, -2, 0]);
  expect([u8.not(1), u8.notIMask(1), u8.not(true)]).toEqual([254, 0, false]);
  expect([u8.dot(2, 255), u8.dotMixed(2, 255)]).toEqual([510, -2]);
});

test("operations on integer masks pass on no bit but bit 0", () => {
  const calls = (a, b) => [
    ...["andIMasks", "orIMasks", "xorIMasks", "andNotIMasks"].map((name) => u8[name](a, b)),
    ...["notIMask", "toInt", "toMask", "countIMask", "leadingZerosIMask"].map((name) => u8[name](a)),
    ...[u8.shiftLeftIMask(a, 0), u8.shiftRightIMask(a, 0), u8.insertBits(a, 0, 0, 1), u8.insertBit(a, 1, true)],
  ];
  const masks = [0, 1, 2, 255, -1, -2];
  for (const a of masks) for (const b of masks) expect(calls(a, b), `${a} and ${b}`).toEqual(calls(a & 1, b & 1));
});

test("a wrong call throws", () => {
  expect(() => u8.load(new Uint8Array(1), 1)).toThrow(RangeError);
  expect(() => f32.gather(new Float32Array(1), -1)).toThrow(RangeError);
  expect(() => u8.reinterpret(1, i16)).toThrow("No overload of u8.reinterpret");
  expect(() => u64.add(1n, 2)).toThrow(TypeError);
});
