import type Binaryen from "binaryen";
import { error, Fault } from "../model/diagnostic.js";
import { didYouMean, messageOf } from "../model/wording.js";
import type { WasmTarget } from "./wasm-target.js";

let complaints: string[] | undefined;

/** Binaryen tells why a module is invalid only to the `console.error` that it finds as it loads. */
async function loadBinaryen(): Promise<typeof Binaryen> {
  const original = console.error;
  console.error = (...words: unknown[]) => (complaints ? complaints.push(words.join(" ")) : original(...words));
  try {
    return (await import("binaryen")).default;
  } finally {
    console.error = original;
  }
}

export const binaryen = await loadBinaryen();
export type WasmModule = Binaryen.Module;

/** Every engine that has SIMD has these too. */
const BASE_FEATURES = ["SignExt", "NontrappingFPToInt", "BulkMemory", "BulkMemoryOpt"];
const FEATURES = new Map(
  Object.entries(binaryen.Features).filter((entry): entry is [string, number] => typeof entry[1] === "number"),
);

export type WatProblem =
  | { readonly kind: "syntax"; readonly message: string; readonly offset: number }
  | { readonly kind: "invalid"; readonly message: string; readonly instruction: string | undefined };

/** Parses and validates a module, and lends it to `use`. */
export function withWat<T>(
  text: string,
  target: WasmTarget,
  use: (module: WasmModule) => T,
  fail: (problem: WatProblem) => T,
): T {
  const features = featuresOf(target);
  let module: WasmModule;
  try {
    module = binaryen.parseText(text);
  } catch (thrown) {
    return fail(syntaxProblem(text, messageOf(thrown)));
  }
  try {
    module.setFeatures(features);
    const problem = validate(module);
    return problem ? fail(problem) : use(module);
  } finally {
    module.dispose();
  }
}

function syntaxProblem(text: string, report: string): WatProblem {
  const [, line = "1", column = "0", message = report] = /^(\d+):(\d+): error: (.*)/s.exec(report) ?? [];
  const before = text.split("\n", Number(line) - 1);
  return { kind: "syntax", message, offset: before.reduce((sum, { length }) => sum + length + 1, Number(column)) };
}

function validate(module: WasmModule): WatProblem | undefined {
  complaints = [];
  try {
    if (module.validate()) return undefined;
    const [, message = "a type is wrong, or a feature is missing", instruction] =
      /\] (?:unexpected \w+: )?(.*?), on\s*\(?([\w.]+)?/.exec(complaints.join("\n")) ?? [];
    return { kind: "invalid", message, instruction };
  } finally {
    complaints = undefined;
  }
}

function featuresOf(target: WasmTarget): number {
  return [...BASE_FEATURES, ...target.features].reduce((all, name) => {
    const feature = FEATURES.get(name);
    if (feature !== undefined) return all | feature;
    const message = `Unknown WebAssembly feature \`${name}\`.${didYouMean(name, FEATURES.keys())}`;
    throw new Fault(error("target/feature", message, target.location));
  }, 0);
}

/** As in `f32x4.add`. */
export function instructionNames(): readonly string[] {
  const module = new binaryen.Module();
  const names = Object.entries(module).flatMap(([prefix, group]) =>
    Object.entries(group ?? {}).flatMap(([name, builder]) =>
      typeof builder === "function" ? `${prefix}.${name}` : [],
    ),
  );
  module.dispose();
  return names;
}
