import { ts } from "ts-morph";
import { expect } from "vitest";
import { build } from "../../generator/index.js";
import { workspace } from "./workspace.js";

export const TARGETS = ["scalar", "simd128", "relaxed"];

/** One line, so that a test's own code starts at line 2. */
export const IMPORTS =
  'import { i8, u8, i16, u16, i32, u32, i64, u64, f32, f64, checkRange, type int, type Simd, type Vec, type Mask, type Float, type ElementType, type ArrayOf } from "lanesmith/simd";\n';

export async function tryBuild(source, { files = {}, ...options } = {}) {
  const project = workspace({ "kernels.ts": IMPORTS + source, ...files });
  const result = await build({ files: [project.path("kernels.ts")], out: project.path("out"), ...options });
  return { project, ...result };
}

/** The kernels, compiled and as plain JavaScript on the reference target. */
export async function compile(source, options = {}) {
  const { project, diagnostics, kernels, loops } = await tryBuild(source, options);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  for (const [name, text] of Object.entries({ "kernels.ts": IMPORTS + source, ...options.files })) {
    const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
    project.write(name.replace(/\.ts$/, ".js"), ts.transpileModule(text, { compilerOptions }).outputText);
  }
  const [compiled, uncompiled] = [await project.import("out/kernels.js"), await project.import("kernels.js")];
  return { project, report: kernels, loops, diagnostics, compiled, uncompiled };
}

/** A kernel's own function on `simd128`, from a build with `emit`. Binaryen has not yet seen it. */
export function emittedCode({ project }, name) {
  return project.read(`out/kernels.${name}.simd128.wat`).split("(func $kernel.run")[1];
}

/** Calls a kernel on copies of the arguments, and gives all that a caller could observe. */
export function observe(kernel, args) {
  const copies = args.map((arg) => (ArrayBuffer.isView(arg) ? arg.slice() : arg));
  try {
    return { result: kernel(...copies), args: copies };
  } catch (thrown) {
    return { thrown: thrown.constructor.name, args: copies };
  }
}

export function expectSameAsSource({ compiled, uncompiled }, name, calls, targets = TARGETS) {
  for (const target of targets) {
    const kernel = compiled[name].on(target);
    for (const args of calls) {
      expect(observe(kernel, args), `${name}(${args.join("; ")}) on ${target}`).toEqual(
        observe(uncompiled[name], args),
      );
    }
  }
}
