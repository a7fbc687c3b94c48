import type { ElementType } from "./element-types.js";
import { formatLane, type Lane } from "./lanes.js";
import type { SizedAs } from "./type-facts.js";

/** A value of the reference target. It carries its role and type, so that a call is resolved as the compiler would. */
export class Tagged<Role extends string, T extends ElementType, L> {
  constructor(
    readonly role: Role,
    readonly type: T,
    /** @internal */
    readonly values: readonly L[],
  ) {}

  /** As in `f32[1, 0.1, -0, NaN]` and `mask<f32>[1, 0, 0, 1]`. */
  toString(): string {
    const lanes = this.values.map((lane) => formatLane(this.type, typeof lane === "bigint" ? lane : Number(lane)));
    return `${this.role === "register" ? this.type : `${this.role}<${this.type}>`}[${lanes.join(", ")}]`;
  }

  /** The same text, since JSON has no NaN and no 64-bit integer. */
  toJSON(): string {
    return this.toString();
  }
}

// What `console.log` prints in Node.
Object.defineProperty(Tagged.prototype, Symbol.for("nodejs.util.inspect.custom"), { value: Tagged.prototype.toString });

/** A register of elements of type `T`. */
export interface Vec<T extends ElementType> extends Tagged<"register", T, Lane>, SizedAs<T> {}
/** A choice of lanes, as comparisons give it. */
export interface Mask<T extends ElementType> extends Tagged<"mask", T, boolean>, SizedAs<T> {}
/** A choice of lanes that targets hold as an integer, with lane 0 in bit 0. */
export interface IMask<T extends ElementType> extends Tagged<"imask", T, boolean>, SizedAs<T> {}
