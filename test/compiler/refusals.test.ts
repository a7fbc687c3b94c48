import { expect, test } from "vitest";
import { tryBuild } from "../support/kernels.js";
import { placesOf } from "../support/workspace.js";

// In each source, ▸ marks where the error must point.
const body = (code) => `export function f(a: Float32Array, n: int): void { ${code} }`;

test.each([
  ["an object", body("const o = ▸{ n };"), "Kernels have no objects."],
  ["a string", body('a[0] = Number(▸"1");'), "Kernels have no strings"],
  ["var", body("▸var x = 1;"), "`let` or `const`"],
  ["try", body("▸try { a[0] = 1; } finally {}"), "cannot catch errors"],
  ["allocation", body("const b = ▸new Float32Array(n);"), "cannot allocate"],
  ["an array method", body("a.▸fill(0);"), "Write a loop over its elements."],
  ["a global", body("a[0] = ▸Date.now();"), "`Date` is not available in a kernel."],
  ["Math.random", body("a[0] = Math.▸random();"), "`Math.random` is not available"],
  ["recursion", body("if (n > 0) ▸f(a, n - 1);"), "cannot be recursive"],
  ["async", "▸export async function f(): Promise<void> {}", "Await outside it"],
  ["a captured mutable", `let calls = 0; ${body("▸calls++;")}`, "mutable variable outside the kernel"],
  ["a statement at the top", `▸if (f32.lanes) {} ${body("")}`, "A kernel file holds imports"],
  ["a vector in a signature", "export function f(v: ▸Vec<f32>): void {}", "A vector cannot cross"],
  ["a vector where a mask is due", body("const v = f32.zero(); f32.select(▸v, v, v);"), "must be a `Mask<f32>`"],
  ["a vector of another type", body("f32.store(a, 0, ▸i32.zero());"), "must be a `Vec<f32>`, not a `Vec<i32>`"],
  ["a mask as a condition", body("if (▸f32.firstN(n)) a[0] = 1;"), "`f32.any(mask)`"],
  ["an unknown primitive", body("f32.▸mulAd();"), "Did you mean `mulAdd`?"],
  ["a primitive of other types", body("f32.▸leadingZerosElement(1);"), "It exists for i8"],
  ["an internal primitive", body("f32.▸exchangeLanes(f32.zero(), 1);"), "There is no `f32.exchangeLanes`."],
  ["a lane chosen at run time", body("f32.extract(f32.zero(), ▸n);"), "known at compile time"],
  ["a lane that no target has", body("f32.extract(f32.zero(), ▸4);"), "must be from 0 to 3"],
  ["a wrong callback of a loop form", body("▸f32.map(a, a, (x) => f32.firstN(1));"), "must be a `Vec<f32>`"],
  [
    "an array chosen at run time",
    "export function f(a: Int8Array, b: Int8Array, n: int): void { (n ? a : ▸b)[0] = 1; }",
    "cannot be chosen at run time",
  ],
  ["a type error in unreached code", body("return; const ▸x: boolean = 1;"), "not assignable to type 'boolean'"],
])("%s is refused", async (_, marked, message) => {
  const { ok, diagnostics } = await tryBuild(marked.replace("▸", ""));
  expect(ok).toBe(false);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(placesOf(diagnostics[0])[0]).toBe(`2:${marked.indexOf("▸") + 1}`);
});
