import { basename } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { build } from "../../generator/index.js";
import { IMPORTS } from "../support/kernels.js";
import { placesOf, workspace } from "../support/workspace.js";

// In each source, ▸ marks where the error must point.
const body = (code) => `export function f(a: Float32Array, n: int): void { ${code} }`;

const CHAIN = Array.from({ length: 2000 }, (_, i) => `function g${i + 1}(): number { return g${i}(); }`).join(" ");

const REFUSED = [
  ["a string", body('a[0] = Number(▸"1");'), "Pass other text as bytes"],
  ["var", body("▸var x = 1;"), "`let` or `const`"],
  ["try", body("▸try { a[0] = 1; } finally {}"), "cannot catch errors"],
  ["allocation", body("const b = ▸new Float32Array(n);"), "cannot allocate"],
  ["an array method", body("a.▸sort();"), "Write a loop over its elements."],
  ["a method that allocates", body("a.▸map((x) => x);"), "Write the results to an array parameter."],
  ["at", body("a.▸at(-1);"), "`a[a.length - 1]`"],
  ["a number where a vector is due", body("f32.max(▸0, f32.zero());"), "Write `f32.splat(…)` around it."],
  ["a tuple as a result", "export function f(): ▸[int, int] { return [1, 2]; }", "Write other results to an array"],
  ["a global", body("a[0] = ▸Date.now();"), "`Date` is not available in a kernel."],
  ["Math.random", body("a[0] = Math.▸random();"), "`Math.random` is not available"],
  ["recursion", body("if (n > 0) ▸f(a, n - 1);"), "cannot be recursive"],
  ["async", "▸export async function f(): Promise<void> {}", "Await outside it"],
  ["a captured mutable", `let calls = 0; ${body("▸calls++;")}`, "mutable variable outside the kernel"],
  ["a vector in a signature", "export function f(v: ▸Vec<f32>): void {}", "A vector cannot cross"],
  ["a vector where a mask is due", body("const v = f32.zero(); f32.select(▸v, v, v);"), "must be a `Mask<f32>`"],
  ["a vector of another type", body("f32.store(a, 0, ▸i32.zero());"), "must be a `Vec<f32>`, not a `Vec<i32>`"],
  ["a mask as a condition", body("if (▸f32.firstN(n)) a[0] = 1;"), "`f32.any(mask)`"],
  ["an unknown primitive", body("f32.▸mulAd();"), "Did you mean `mulAdd`?"],
  ["a primitive of other types", body("f32.▸leadingZerosElement(1);"), "It exists for i8"],
  ["an internal primitive", body("u8.▸shuffleBlocks();"), "There is no `u8.shuffleBlocks`."],
  ["a lane chosen at run time", body("f32.extract(f32.zero(), ▸n);"), "known at compile time"],
  ["a lane that no target has", body("f32.extract(f32.zero(), ▸4);"), "must be from 0 to 3"],
  [
    "an array chosen at run time",
    "export function f(a: Int8Array, b: Int8Array, n: int): void { (n ? a : ▸b)[0] = 1; }",
    "cannot be chosen at run time",
  ],
  ["a type error in unreached code", body("return; const ▸x: boolean = 1;"), "not assignable to type 'boolean'"],
  ["a class", body("▸class Point {}"), "Use an object literal"],
  ["new", body("const e = ▸new Number(1);"), "Use an object literal"],
  ["delete", body("▸delete a[0];"), "Assign a value"],
  ["a template", body("a[0] = Number(▸String.raw`1`);"), "Pass other text as bytes"],
  ["a regular expression", body("const r = ▸/a/;"), "Pass other text as bytes"],
  ["typeof", body('if (▸typeof n === "number") a[0] = 1;'), "Test `V.isFloat`"],
  ["null", body("const x = ▸null;"), "Use a number such as -1"],
  ["for…in", body("▸for (const k in a) a[0] = 1;"), "Count with `for"],
  ["for…of without a declaration", body("for (▸n of a) a[0] = n;"), "Write `for (const item of items)`."],
  ["an enum inside a kernel", body("▸enum Mode { A }"), "at the top of the file"],
  ["an enum of strings", `enum Mode { A = ▸"a" } ${body("Mode.A;")}`, "is a constant number"],
  ["a quoted member of an enum", `enum Mode { A, ▸"b-c" } ${body("Mode.A;")}`, "a plain name"],
  ["an exported enum", `export enum ▸Mode { A } ${body("")}`, "Export its members as constants."],
  ["a generator", body("▸function* g() {} g();"), "cannot be a generator"],
  ["in", body("if (n ▸in [1]) a[0] = 1;"), "Compare an index with the length"],
  [
    "mutual recursion",
    `const g = (n: int): int => h(n); const h = (n: int): int => ▸g(n); ${body("g(n);")}`,
    "Write it as a loop.",
  ],
  ["a thrown number", body("throw ▸n;"), "throws a new `Error`"],
  ["push", body("[1].▸push(n);"), "A tuple has a fixed size"],
  ["a spread array", body("Math.max(▸...a);"), "Loop over its elements."],
  ["an operator on vectors", body("const v = f32.zero(); if (▸v < v) a[0] = 1;"), "Use a primitive"],
  ["an indexed vector", body("const v = f32.zero(); a[0] = ▸v[0];"), "use `f32.extract(v, lane)`"],
  ["arms of two types", body("const x = n ? 1 : ▸true;"), "Give them one type."],
  ["a variable that changes its type", body("let x: number | boolean = 1; x = ▸n > 0;"), "Use another variable."],
  [
    "an array that is swapped",
    "export function f(a: Int8Array, b: Int8Array): void { ▸a = b; }",
    "Pass each one to a helper",
  ],
  [
    "a variable that may have no value",
    body("let x; if (n) x = 1; if (▸x === undefined) a[0] = 1;"),
    "may be used before it has a value",
  ],
  ["a tuple that grows", body("let t = [1]; t = ▸[1, n];"), "its size is fixed"],
  ["a write to a module's tuple", `const T = [1, 2]; ${body("▸T[0] = n;")}`, "Copy it inside the kernel"],
  ["a write to a table", `const T = Int8Array.of(1); ${body("▸T[0] = n;")}`, "A constant table cannot be written to."],
  [
    "a changed tuple chosen at run time",
    body("const t = [1]; t[0] = n; const u = n ? ▸t : [2];"),
    "Copy it: `[...tuple]`.",
  ],
  ["a changed tuple in a variable", body("const t = [1]; t[0] = n; let u = ▸t; u = [2];"), "Copy it: `[...tuple]`."],
  ["a length that is not a constant", body("Array.from({ length: ▸n }, () => 0);"), "this must be a constant"],
  [
    "a constant that throws",
    `const N = ▸((): int => { throw new Error("No."); })(); ${body("")}`,
    "must be known at compile time",
  ],
  [
    "a kernel that unrolls without end",
    `▸${body("const t = Array.from({ length: 99 }); for (const p of t) for (const q of t) for (const r of t) {}")}`,
    "is too large",
  ],
  [
    "a huge switch",
    body(`▸switch (n) { ${Array.from({ length: 257 }, (_, i) => `case ${i}:`).join(" ")} }`),
    "Use a constant table",
  ],
  ["nesting without end", `▸${body(`${"if (n-- > 0) a[0]++; else ".repeat(301)} a[1] = n;`)}`, "Use early returns"],
  ["a rest of members", body("const { ▸...all } = f32;"), "Name each member"],
  ["a bigint past 64 bits", body("a[0] = Number(BigInt(n) % ▸(1n << 64n));"), "use `BigInt.asUintN(64, …)`"],
  ["a bigint power", body("a[0] = Number(▸2n ** BigInt(n));"), "shift `1n` left"],
  ["a bigint beside a fraction", body("if (▸BigInt(n) < a[0]) a[0] = 1;"), "Convert one with"],
  [
    "a negative bigint among unsigned ones",
    "export function f(a: BigUint64Array): bigint { let most = ▸-1n; for (const x of a) if (x > most) most = x; return most; }",
    "BigInt.asIntN(64, …)",
  ],
  ["a vector as a result", "export function f(): ▸Vec<f32> { return f32.zero(); }", "A vector cannot cross"],
  ["a string parameter", "export function f(s: ▸string): void {}", "Declare `s` as a typed array"],
  ["a plain array parameter", "export function f(a: ▸number[]): void {}", "Declare `a` as a typed array"],
  ["an optional parameter", "export function f(▸n?: number): void {}", "give it a default"],
  [
    "a default that reads an array",
    "export function f(a: Int8Array, n = ▸a[0]): void {}",
    "Compute anything else inside",
  ],
  ["a default that depends on the target", "export function f(n = ▸f32.lanes): void {}", "This depends on the target"],
  [
    "an exported constant that depends on the target",
    `export const ▸N = f32.lanes; ${body("")}`,
    "Export a function that returns it.",
  ],
  ["an exported mutable", `export let ▸calls = 0; ${body("")}`, "mutable variable outside the kernel"],
  [
    "an exported generic",
    `export function ▸g<T extends Float>(V: Simd<T>): void {} ${body("")}`,
    "Export a function for each type",
  ],
  ["a default export by name", `${body("")} export { f as ▸default };`, "names that a function could have"],
  ["a string as an exported name", `${body("")} export { f as ▸"f-g" };`, "names that a function could have"],
  [
    "a function in the head of a loop",
    body("for (let i = 0, ▸g = () => i; i < n; i++) a[i] = g();"),
    "Declare it in the body",
  ],
  ["a default that hides its type", "export function f(n: int, on = ▸n > 0): void {}", "Declare the parameter's type"],
  [
    "a chain of calls that exhausts the stack",
    `▸export function f(): number { return g2000(); } function g0(): number { return 0; } ${CHAIN}`,
    "too long a chain",
  ],
  ["a new field", body("const o: { x?: int } = {}; ▸o.x = n;"), "Give it a value in the object's literal."],
  ["a method", body("const o = { ▸g() {} };"), "Write a function that takes the object."],
  ["a write to a module's object", `const O = { x: 1 }; ${body("▸O.x = n;")}`, "Copy that inside the kernel"],
  ["a changed object in a variable", body("const o = { n }; o.n++; let p = ▸o; p = { n };"), "`{ ...object }`"],
  ["an object that changes after it is chosen", body("const o = { n }, p = n ? o : { n }; ▸o.n++;"), "`{ ...object }`"],
  ["an object that changes its shape", body("let o: object = { n }; o = ▸{ a: 1 };"), "its shape is fixed"],
  [
    "a field that cannot cross",
    "export function f(o: { s: ▸string }): void { o.s; }",
    "Declare `o.s` as a typed array",
  ],
  ["an optional field", "export function f(o: { ▸n?: int }): int { return o.n ?? 1; }", "`{ gain = 1 }: Options`"],
  ["a write to a part of a table", `const T = Int8Array.of(1); ${body("▸T.subarray(n)[0] = n;")}`, "A constant table"],
  ["the size of a buffer", body("a.buffer.▸byteLength;"), "only to make a view"],
  ["an offset as a number", body("a[0] = ▸a.byteOffset;"), "only to make a view"],
  ["a method that writes to a table", `const T = Int8Array.of(1); ${body("▸T.fill(n);")}`, "Declare the array inside"],
  ["a copy of a parameter", body("▸a.slice();"), "fill it with `set`"],
  [
    "local arrays past the limit",
    `▸${body("for (const k of [1, 2, 3]) new Float64Array(65536)[n] = k;")}`,
    "Pass some in",
  ],
  ["a message with an array", body('throw new Error("Not " + ▸a);'), "Show a number from it."],
  ["a class at the top", `▸class A {} ${body("")}`, "A kernel file holds imports"],
  ["output at the top", `▸console.log(1); ${body("")}`, "`console` is not available"],
  [
    "a table filled past its end",
    `const T = new Int8Array(2); ▸for (let i = 0; i < 3; i++) T[i] = 1; ${body("")}`,
    "outside `T`",
  ],
  [
    "a variable that filled a table",
    `let k = 0; k++; const g = () => ▸k; ${body("a[0] = g();")}`,
    "mutable variable outside",
  ],
  [
    "a wrong result in a loop form",
    body("f32.map(a, a, ▸(x) => f32.firstN(1));"),
    "Argument 3 of `f32.map` must return a `Vec<f32>`",
  ],
  ["a wrong array in a loop form", body("i32.map(▸a, a, (x) => x);"), "Argument 1 of `i32.map` must be a `Int32Array`"],
  [
    "a wrong start in a loop form",
    body("f32.fold(a, ▸0, f32.add, f32.add);"),
    "Argument 2 of `f32.fold` must be a `Vec<f32>`",
  ],
  [
    "a wrong result in apply",
    body("f32.apply(a, a, ▸(x) => x > 0);"),
    "Argument 3 of `f32.apply` must return a `number`",
  ],
  ["a wrong argument of a method", body("▸a.indexOf(1n);"), "`indexOf` of a `Float32Array` cannot take a `bigint`."],
  ["an optional array", "export function f(▸a?: Int8Array): void {}", "pass an empty array"],
  [
    "a replaced array of a parameter",
    "export function f(o: { a: Int8Array }): void { ▸o.a = o.a.subarray(1); }",
    "Make another object.",
  ],
  [
    "a bigint field of a parameter",
    "export function f(o: { n: bigint }): void { ▸o.n++; }",
    "keep it in a typed array",
  ],
  ["an array that moves", body("let rest = a; ▸rest = rest.subarray(1);"), "keep an offset"],
  ["a character chosen at run time", body('a[0] = "ab"[▸n].charCodeAt(0);'), "use `charCodeAt(index)`"],
  [
    "a table that grows",
    `const T: number[] = []; for (let i = 0; i < 9; i++) ▸T[i] = i; ${body("")}`,
    "or use a typed array",
  ],
  ["a long tuple of variables", body("const t = new Array(99).fill(n); a[0] = t[▸n];"), "`new Float64Array(99)`"],
  ["an indexed mask", body("a[0] = ▸f32.firstN(n)[0];"), "`f32.toInt(f32.toIMask(mask))`"],
  ["a number in another base", body("throw new Error(n.▸toString(16));"), "Put the number itself"],
  ["a default export", "▸export default function f(): void {}", "Export the function by name."],
];

// The same code, after doing what the message says.
const FOLLOWED = {
  "a string": "export function f(text: Uint8Array): number { return text[0] - '0'.charCodeAt(0); }",
  allocation: body("const b = new Float32Array(16); b.set(a.subarray(0, n)); a[0] = b[n];"),
  "a copy of a parameter": body("const b = a.subarray(1); b[0] = n;"),
  at: body("a[0] = a[a.length - 1];"),
  "a number where a vector is due": body("f32.max(f32.zero(), f32.splat(0));"),
  "a captured mutable": body("let calls = 0; calls++;"),
  "a mask as a condition": body(
    "const m = f32.firstN(n); if (f32.any(m) || f32.all(m)) f32.select(m, f32.zero(), f32.zero());",
  ),
  "an indexed mask": body("a[0] = f32.toInt(f32.toIMask(f32.firstN(n))) & 1;"),
  "an indexed vector": body("a[0] = f32.extract(f32.zero(), 0);"),
  "a lane chosen at run time": body("for (const lane of f32.laneIndexes) a[lane] = f32.extract(f32.zero(), lane);"),
  "an array chosen at run time":
    "const g = (c: Int8Array) => { c[0] = 1; }; export function f(a: Int8Array, b: Int8Array, n: int): void { if (n) g(a); else g(b); }",
  "an array that moves": body("let at = 0; while (at < a.length) { const rest = a.subarray(at); at += rest[0] + 1; }"),
  "a class": `const norm = (p: { x: number }) => p.x; ${body("a[0] = norm({ x: n });")}`,
  typeof: `const g = <T extends ElementType>(V: Simd<T>) => V.isFloat && V.bits > 8 && V.type === "f32"; ${body("a[0] = +g(f32);")}`,
  "an enum inside a kernel": `enum Mode { A } ${body("a[0] = Mode.A;")}`,
  "an exported enum": `enum Mode { A } export const A = Mode.A; ${body("")}`,
  "a thrown number": body('throw new RangeError("Not " + n);'),
  push: body("const t = new Int32Array(8); let count = 0; t[count++] = n; a[0] = t[0];"),
  "a write to a module's tuple": `const T = [[1], [2]]; ${body("const copy = [[...T[0]], T[1]]; copy[0][0] = n;")}`,
  "a write to a table": body("const T = Int8Array.of(1); T[0] = n; a[0] = T[n];"),
  "a changed tuple chosen at run time": body("const t = [1]; t[0] = n; const u = n ? [...t] : [2];"),
  "a changed tuple in a variable": body("const t = [1]; t[0] = n; let u = [...t]; u = [2];"),
  "a long tuple of variables": body("const t = new Float64Array(99).fill(n); a[0] = t[n];"),
  "a table that grows": `const T = new Array(9).fill(0); for (let i = 0; i < 9; i++) T[i] = i; ${body("a[0] = T[n];")}`,
  "a rest of members": body("const { add, lanes } = f32;"),
  "a bigint past 64 bits": body("a[0] = Number(BigInt.asUintN(64, BigInt(n)));"),
  "a bigint power": body("a[0] = Number(1n << BigInt(n));"),
  "a bigint beside a fraction": body("if (Number(BigInt(n)) < a[0]) a[0] = 1;"),
  "a negative bigint among unsigned ones":
    "export function f(a: BigUint64Array): bigint { let most = -1n; for (const x of a) if (BigInt.asIntN(64, x) > most) most = BigInt.asIntN(64, x); return most; }",
  "an optional parameter": "export function f(n: number = 1): void {}",
  "a default that depends on the target": "export function f(n = -1): int { return n < 0 ? f32.lanes : n; }",
  "an exported constant that depends on the target": "export const lanes = (): int => f32.lanes;",
  "a function in the head of a loop": body("for (let i = 0; i < n; i++) { const g = () => i; a[i] = g(); }"),
  "a default that hides its type": "export function f(n: int, on: boolean = n > 0): void {}",
  "a new field": body("const o = { x: 0 }; o.x = n;"),
  "a write to a module's object": `const O = { at: { x: 1 } }; ${body("const copy = { ...O, at: { ...O.at } }; copy.at.x = n;")}`,
  "a changed object in a variable": body("const o = { n }; o.n++; let p = { ...o }; p = { n };"),
  "an object that changes after it is chosen": body("const o = { n }, p = n ? { ...o } : { n }; o.n++;"),
  "an optional field": "export function f({ n = 1 }: { n?: int }): int { return n; }",
  "a replaced array of a parameter":
    "export function f(o: { a: Int8Array }): void { const p = { ...o, a: o.a.subarray(1) }; p.a[0] = 1; }",
  "the size of a buffer": body("a[0] = new DataView(a.buffer, a.byteOffset, a.byteLength).byteLength;"),
  "a character chosen at run time": body('a[0] = "ab".charCodeAt(n);'),
  "a wrong start in a loop form": body("f32.fold(a, f32.splat(0), (p, q) => f32.add(p, q), (p, q) => f32.add(p, q));"),
};

// One build takes all the files, so that TypeScript's checker starts once.
let diagnostics;
beforeAll(async () => {
  const sources = Object.fromEntries(REFUSED.map(([, marked], id) => [`${id}.ts`, IMPORTS + marked.replace("▸", "")]));
  for (const [id, source] of Object.values(FOLLOWED).entries()) sources[`followed${id}.ts`] = IMPORTS + source;
  const project = workspace({
    ...sources,
    "caller.ts": `${IMPORTS}import { g } from "./callee.js"; ${body("f32.map(a, a, (x) => g(x));")}`,
    "callee.ts": `${IMPORTS}export function g(x: Vec<f32>) { var y = x; return y; }`,
  });
  const files = [...Object.keys(sources), "caller.ts"].map((name) => project.path(name));
  ({ diagnostics } = await build({ files, out: project.path("out") }));
});

const faultsIn = (name) => diagnostics.filter(({ locations }) => basename(locations[0].file) === name);

test.each(REFUSED.map((entry, id) => [...entry, id]))("%s is refused", (_, marked, message, id) => {
  const faults = faultsIn(`${id}.ts`);
  expect(faults).toMatchObject([{ severity: "error", message: expect.stringContaining(message) }]);
  expect(placesOf(faults[0])[0]).toBe(`2:${marked.indexOf("▸") + 1}`);
});

test.each(Object.keys(FOLLOWED).map((name, id) => [name, id]))("the advice on %s works", (name, id) => {
  expect(REFUSED.map(([refused]) => refused)).toContain(name);
  expect(faultsIn(`followed${id}.ts`)).toEqual([]);
});

test("a fault in another file's helper is reported there, even from inside a loop form", () => {
  expect(faultsIn("callee.ts").map(placesOf)).toEqual([["2:34"]]);
});
