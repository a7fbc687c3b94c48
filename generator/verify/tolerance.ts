import type { Lane } from "../../runtime/lanes.js";
import type { Layout, Slot } from "../../templates/testing/protocol.js";
import { routinesUsedBy } from "../compile/ir/usage.js";
import type { LibraryCode } from "../compile/library-code.js";
import type { Tolerance } from "../model/definitions.js";
import { type Float, isFloat } from "../model/element-types.js";
import type { Instance } from "../model/library.js";
import { copyOf, elementsIn, type Frame, isMask, readLanes, readMask } from "./frames.js";
import type { Evaluate } from "./oracle.js";
import { FLOAT_FORMATS } from "./values.js";

/** `inherited`: the meaning is a portable body, over primitives whose own tolerances add up to this relative error. */
export type Leeway = Tolerance | { readonly inherited: number };

/** One call, for judging how far its result may be from the reference's. */
export interface Call {
  readonly layout: Layout;
  readonly input: Frame;
  readonly evaluate: Evaluate;
}

/** What the primitive declares or else, if its only meaning is its portable body, what that body's calls declare. */
export function leewayOf(instance: Instance, reference: LibraryCode): Leeway | undefined {
  const [routine] = reference.routines.get(instance) ?? [];
  if (instance.primitive.tolerance || !routine || routine.native) return instance.primitive.tolerance;
  const errors = routinesUsedBy([routine]).map(({ instance: { type, primitive } }) => {
    const { tolerance } = primitive;
    if (!tolerance || !isFloat(type)) return 0;
    if (typeof tolerance === "string") return 4 * FLOAT_FORMATS[type].epsilon;
    return "ulps" in tolerance ? tolerance.ulps * FLOAT_FORMATS[type].epsilon : tolerance.relative;
  });
  const inherited = errors.reduce((sum, one) => sum + one, 0);
  return inherited > 0 ? { inherited } : undefined;
}

/** Whether the result depends on the order of operations, and so on where an intermediate result overflows. */
export function dependsOnOrder(leeway: Leeway | undefined): boolean {
  return typeof leeway === "string" || (leeway !== undefined && "inherited" in leeway);
}

/** Whether a lane of a result that differs from the reference's is near enough to it. */
export function isTolerated(
  leeway: Leeway,
  call: Call,
  slot: Slot,
  lane: number,
  expected: Lane,
  actual: Lane,
): boolean {
  const type = slot.element;
  if (!isFloat(type) || isMask(slot)) {
    // Integers are exact, unless they are made from floats that are not.
    return dependsOnOrder(leeway) && nudgedResults(call, slot, lane, 4).flat().includes(actual);
  }
  const [wanted, got] = [Number(expected), Number(actual)];
  if (Number.isNaN(wanted) || Number.isNaN(got) || (wanted === 0 && got === 0)) return false;
  const { epsilon, leastNormal, greatest } = FLOAT_FORMATS[type];
  if (typeof leeway !== "string" && "ulps" in leeway) return ulpsBetween(type, wanted, got) <= leeway.ulps;
  if (typeof leeway !== "string" && "relative" in leeway) {
    const finite = (value: number): number => Math.max(-greatest, Math.min(greatest, value));
    const allowed = Math.abs(wanted) < leastNormal ? leastNormal : leeway.relative * Math.abs(finite(wanted));
    return Math.abs(finite(got) - finite(wanted)) <= allowed;
  }
  if (!Number.isFinite(wanted) || !Number.isFinite(got)) return false;

  // Rounding less often, or in another order, is the same as changing each input in its last places. So the result
  // may move as far as those changes move the reference.
  const moves = nudgedResults(call, slot, lane, 2).map((results) =>
    Math.max(0, ...results.map((result) => Math.abs(Number(result) - wanted)).filter(Number.isFinite)),
  );
  const sensitivity = moves.reduce((sum, move) => sum + move, 0);
  const floats = floatOperands(call.layout).flatMap((operand) => readLanes(call.input, operand).map(Number));
  const rounding = sensitivity + epsilon * Math.abs(wanted);
  if (leeway === "fused") return Math.abs(got - wanted) <= rounding;
  const scale = Math.max(Math.abs(wanted), ...floats.map(Math.abs).filter(Number.isFinite));
  // A lane that is far smaller than the sum does not move it, and yet is rounded along with the rest.
  if (leeway === "reassociated") return Math.abs(got - wanted) <= floats.length * rounding;
  return Math.abs(got - wanted) <= 4 * leeway.inherited * (sensitivity / epsilon + Math.max(1, scale));
}

function floatOperands({ params }: Layout): readonly Slot[] {
  return params.filter((slot) => isFloat(slot.element) && !isMask(slot));
}

/** For each float among the inputs, one lane of the reference's result with that float made smaller, and larger. */
function nudgedResults({ layout, input, evaluate }: Call, slot: Slot, lane: number, ulps: number): Lane[][] {
  return floatOperands(layout).flatMap((operand) =>
    readLanes(input, operand).map((value, position) =>
      [-ulps, ulps].map((steps) => {
        const frame = copyOf(input);
        const { epsilon } = FLOAT_FORMATS[operand.element === "f32" ? "f32" : "f64"];
        elementsIn(frame, operand)[position] = Number(value) * (1 + steps * epsilon);
        evaluate(frame);
        return isMask(slot) ? BigInt(readMask(frame, slot)[lane] ?? 0) : (readLanes(frame, slot)[lane] ?? NaN);
      }),
    ),
  );
}

/** How many steps lead from one float to the other. Infinity is one step after the greatest. */
export function ulpsBetween(type: Float, a: number, b: number): number {
  const rankOf = (value: number): bigint => {
    const magnitude = Math.abs(value);
    const [bits = 0] =
      type === "f32"
        ? new Uint32Array(Float32Array.of(magnitude).buffer)
        : new BigUint64Array(Float64Array.of(magnitude).buffer);
    return value < 0 ? -BigInt(bits) : BigInt(bits);
  };
  return Math.abs(Number(rankOf(a) - rankOf(b)));
}

export function describeLeeway(leeway: Leeway): string {
  if (typeof leeway === "string") return `the tolerance \`${leeway}\``;
  if ("ulps" in leeway) return `the tolerance of ${leeway.ulps} ULP`;
  return "relative" in leeway
    ? `the relative tolerance of ${leeway.relative}`
    : "the tolerances of the primitives that it calls";
}
