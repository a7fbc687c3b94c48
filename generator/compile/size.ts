import { basename } from "node:path";
import { MANIFEST_FILE } from "../load/manifest.js";
import { cached } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { error, Fault, type Location } from "../model/diagnostic.js";
import { labelOf } from "../model/library.js";
import { LIMITS, withCommas } from "../model/limits.js";
import { isBuiltIn } from "../model/paths.js";
import type { FunctionShape, KernelFunction, Routine } from "./ir/nodes.js";
import { forEachExpression } from "./ir/walk.js";

// Calls are inlined, by us or by the tools after us, so a few lines that each call the last twice can mean millions of
// operations. These limits are on the code itself, whatever the order in which it was lowered.

interface Size {
  /** With every call written out. */
  readonly inlined: number;
  /** With only the small ones written out, as Binaryen does. A call counts twice, since it costs Binaryen variables. */
  readonly own: number;
  /** The length of the longest chain of calls, counting this function. */
  readonly depth: number;
}

const SMALL_ROUTINE = 16;
const sizes = new WeakMap<FunctionShape, Size>();

function sizeOf(shape: FunctionShape): Size {
  return cached(sizes, shape, () => {
    const size = { inlined: 0, own: 0, depth: 1 };
    forEachExpression(shape.statements, (node) => {
      if (node.kind === "variable" || node.kind === "constant") return;
      const callee = node.kind === "call" ? sizeOf(node.routine) : undefined;
      const isInlined = node.kind === "call" && !isNeverInlined(node.routine);
      const inner = isInlined ? (callee?.inlined ?? 0) : 0;
      size.inlined += 1 + inner;
      size.own += callee ? 2 * (1 + Math.min(inner, SMALL_ROUTINE)) : 1;
      size.depth = Math.max(size.depth, 1 + (callee?.depth ?? 0));
    });
    return size;
  });
}

/** On a target that defines little, even a built-in body can pass the limit. Callers then share one copy of it. */
export function isNeverInlined(routine: Routine): boolean {
  return routine.instance.primitive.cold || sizeOf(routine).inlined > LIMITS.bodyOperations;
}

/** Only an author can shorten a body, and those of a package were accepted when it was generated. */
function isAuthors(location: Location): boolean {
  return !isBuiltIn(location) && basename(location.file) !== MANIFEST_FILE;
}

export function chainTooLong(location: Location): Fault {
  const message = `Portable bodies call each other past the limit of ${LIMITS.callDepth} deep. Shorten the chain.`;
  return new Fault(error("limit/nesting", message, location));
}

export function checkRoutineSize(routine: Routine): Routine {
  const { instance } = routine;
  const { inlined, depth } = sizeOf(routine);
  const location = (): Location => instance.primitive.portable?.locate(0) ?? instance.primitive.location;
  if (depth > LIMITS.callDepth) throw chainTooLong(location());
  if (inlined <= LIMITS.bodyOperations || !isAuthors(location())) return routine;
  const message = `With the bodies that it calls, \`${labelOf(instance)}\` is past the limit of ${withCommas(LIMITS.bodyOperations)} operations. Repeat code with a loop, or say \`cold: true\` on a large primitive that it calls.`;
  throw new Fault(error("limit/size", message, location()));
}

export function checkKernelSize(code: KernelFunction, { language }: Target, location: Location): KernelFunction {
  const { own, inlined } = sizeOf(code);
  const isPastWasm = language === "wat" && own > LIMITS.wasmOperations;
  if (!isPastWasm && inlined <= LIMITS.kernelOperations) return code;
  const limit = isPastWasm ? LIMITS.wasmOperations : LIMITS.kernelOperations;
  const message = `Once its calls are inlined and its loops unrolled, \`${code.name}\` is past the limit of ${withCommas(limit)} operations. Repeat code with a loop, or divide the kernel.`;
  throw new Fault(error("limit/size", message, location));
}
