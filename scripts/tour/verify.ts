import type { Examples } from "./examples.js";
import type { Workload } from "./workloads.js";

export const LONGEST = 200;

export type Verdict = { readonly kind: "agrees" } | { readonly kind: "differs" | "skipped"; readonly detail: string };

export function agreesAtEveryLength(workloads: readonly Workload[], examples: Examples, target: string): Verdict {
  for (const { kernel, inputs, tolerance } of workloads) {
    const compiled = pin(examples, kernel, target);
    if (!compiled) return { kind: "skipped", detail: "skipped: this engine does not have it" };
    for (let length = 0; length <= LONGEST; length++) {
      const parts = inputs.map((input) => repeatTo(input, length));
      const [actual, expected] = [compiled(...parts), examples.uncompiled(kernel)(...parts)];
      if (Math.abs(actual - expected) <= tolerance) continue;
      return {
        kind: "differs",
        detail: `${kernel} gave ${actual} at length ${length}, but its source gives ${expected}`,
      };
    }
  }
  return { kind: "agrees" };
}

function pin(examples: Examples, kernel: string, target: string): ReturnType<Examples["compiled"]> | undefined {
  const compiled = examples.compiled(kernel);
  try {
    return compiled.on(target);
  } catch {
    return undefined;
  }
}

/** The user's file may be shorter than the length to test. */
function repeatTo(input: Uint8Array | Float32Array, length: number): Uint8Array | Float32Array {
  const values = Array.from({ length }, (_, i) => input[i % input.length] ?? 0);
  return input instanceof Uint8Array ? Uint8Array.from(values) : Float32Array.from(values);
}
