import { classOf, isArrayOf } from "./arrays.js";
import { toIndex } from "./bounds.js";
import { asOneOperation } from "./counting.js";
import { ELEMENT_TYPES, type ElementType, holdsBigInt } from "./element-types.js";
import { type Lane, memoryOf, toElement, toLane } from "./lanes.js";
import { vectorClassOf } from "./methods.js";
import { RELATIONS, type Relation, relativeOf, type TypeFacts } from "./type-facts.js";
import { checkImmediate, hasType } from "./value-dispatch.js";
import { Tagged } from "./vectors.js";

type Role = "register" | "mask" | "imask" | "element" | "int" | "index" | "immediate" | "boolean" | "array" | "type";

interface Slot {
  readonly role: Role;
  readonly of?: "second" | Relation | ElementType;
  readonly variadic?: boolean;
  readonly default?: number | boolean;
  readonly below?: "lanes" | "lanes+1" | "bits" | number;
  /** It takes a `Float16Array` too, as its bits. */
  readonly halves?: boolean;
  /** For the error about a value that is not `below`. */
  readonly name?: string;
}

/** Generated code whose parameters follow from the operation's `params`. */
export type Body = (...args: never[]) => unknown;

/** One functor of the reference target, for the types that share its code. It has one of the three bodies. */
export interface Operation {
  /** The names that reach it. The last is its functor. */
  readonly names: readonly string[];
  /** The name that it lost in a collision. */
  readonly lostName?: string;
  readonly types: readonly ElementType[];
  readonly to?: readonly ElementType[];
  readonly params: readonly (Role | Slot)[];
  readonly returns?: Role | Slot;
  readonly bounds?: Body;
  readonly lane?: Body;
  readonly body?: Body;
  readonly portable?: Body;
}

export type AnyNamespaces = Readonly<Record<ElementType, TypeFacts<ElementType>>>;

interface TypedSlot extends Slot {
  readonly type: ElementType;
}

const isVector = ({ role }: Slot): boolean => role === "register" || role === "mask" || role === "imask";

let runningPortables = 0;

/** One portable body serves every type, so there a number stands for a 64-bit element too: `V.splat(1)`. */
export function isInPortable(): boolean {
  return runningPortables > 0;
}

function runPortable(body: Body, args: readonly unknown[]): unknown {
  runningPortables++;
  try {
    return Reflect.apply(body, undefined, args);
  } finally {
    runningPortables--;
  }
}

/** An operation at one element type, and one second type if it has one. */
export class Overload {
  private readonly params: readonly TypedSlot[];
  private readonly result: TypedSlot | undefined;
  private readonly label: string;

  constructor(
    private readonly operation: Operation,
    private readonly namespaces: AnyNamespaces,
    private readonly type: ElementType,
    private readonly to: ElementType | undefined,
  ) {
    this.params = operation.params.map((slot) => this.resolve(slot));
    this.result = operation.returns && this.resolve(operation.returns);
    this.label = `${type}.${operation.names.at(-1)}`;
  }

  accepts(args: readonly unknown[], numbersAsElements = false): boolean {
    const isVariadic = this.params.at(-1)?.variadic ?? false;
    if (args.length > this.params.length && !isVariadic) return false;
    return this.slotsFor(args).every(
      (slot, position) =>
        this.fits(slot, args[position] ?? slot.default, position >= args.length) ||
        (numbersAsElements && slot.role === "element" && typeof args[position] === "number"),
    );
  }

  call(given: readonly unknown[]): unknown {
    return asOneOperation(this.label, () => this.run(given));
  }

  /** A vector with the methods of these namespaces. */
  vectorOf(role: string, type: ElementType, lanes: readonly (Lane | boolean)[]): unknown {
    return new (vectorClassOf(this.namespaces))(role, type, lanes);
  }

  private run(given: readonly unknown[]): unknown {
    const { bounds, lane, body, portable } = this.operation;
    const { result } = this;
    const V = this.namespaces[this.type];
    const slots = this.slotsFor(given);
    const args = slots.map((slot, position) => this.coerce(slot, given[position] ?? slot.default));
    if (bounds) Reflect.apply(bounds, undefined, [this.namespaces, V, ...args]);
    if (portable) {
      const value = runPortable(portable, [this.namespaces, V, ...args]);
      return result && (isVector(result) ? value : this.wrap(result, value));
    }
    const lanes = slots.map((slot, position) => this.unwrap(slot, args[position]));
    if (lane && result) {
      const atLane = (index: number): unknown[] => lanes.map((value) => (Array.isArray(value) ? value[index] : value));
      return this.wrap(
        result,
        V.laneIndexes.map((index) => Reflect.apply(lane, undefined, [V, ...atLane(index)])),
      );
    }
    const value: unknown = body && Reflect.apply(body, undefined, [V, ...lanes]);
    return result && this.wrap(result, value);
  }

  private slotsFor(args: readonly unknown[]): readonly TypedSlot[] {
    const last = this.params.at(-1);
    if (!last?.variadic) return this.params;
    const fixed = this.params.slice(0, -1);
    return [...fixed, ...args.slice(fixed.length).map(() => last)];
  }

  private resolve(short: Role | Slot): TypedSlot {
    const {
      role,
      of,
      variadic,
      default: value,
      below,
      halves,
      name,
    }: Slot = typeof short === "string" ? { role: short } : short;
    const relation = RELATIONS.find((one) => one === of);
    const other = of === "second" ? this.to : ELEMENT_TYPES.find((one) => one === of);
    const type = (relation ? relativeOf(this.type, relation) : other) ?? this.type;
    return { role, type, variadic, default: value, below, halves, name };
  }

  private fits(slot: TypedSlot, value: unknown, isOmitted: boolean): boolean {
    const { role } = slot;
    if (isOmitted) return slot.default !== undefined;
    if (isVector(slot)) return value instanceof Tagged && value.role === role && value.type === slot.type;
    if (role === "array") return isArrayOf(value, slot.type) || (slot.halves === true && isHalves(value));
    if (role === "type") return this.to !== undefined && hasType(value, this.to);
    if (role === "boolean") return typeof value === "boolean";
    return typeof value === (role === "element" && holdsBigInt(slot.type) ? "bigint" : "number");
  }

  /** The argument as the parameter's role takes it, still in the terms of the kernel API. */
  private coerce(slot: TypedSlot, value: unknown): unknown {
    if (value instanceof Tagged && value.values.length !== this.namespaces[slot.type].lanes) {
      throw new TypeError(`${this.label} was given a vector that was made at another width: ${value}.`);
    }
    if (isHalves(value)) return new Uint16Array(value.buffer, value.byteOffset, value.byteLength / 2);
    if (slot.role === "type" && this.to) return this.namespaces[this.to];
    if (typeof value !== "number" && typeof value !== "bigint") return value;
    if (slot.role === "element") return toElement(slot.type, value);
    if (slot.role === "index") return toIndex(Number(value));
    const { below, name } = slot;
    const { lanes, bits } = this.namespaces[this.type];
    if (below && name)
      checkImmediate(
        name,
        Number(value),
        typeof below === "number" ? below : { lanes, "lanes+1": lanes + 1, bits }[below],
      );
    return Number(value) | 0;
  }

  private unwrap(slot: TypedSlot, value: unknown): unknown {
    const { type } = slot;
    if (value instanceof Tagged) return value.values;
    if (isArrayOf(value, type)) return memoryOf(type, value);
    return slot.role === "element" ? toLane(type, asLane(value)) : value;
  }

  private wrap(slot: TypedSlot, value: unknown): unknown {
    const { role, type } = slot;
    if (role === "element") return toElement(type, asLane(value));
    if (!isVector(slot)) return role === "boolean" ? Boolean(value) : Number(value) | 0;
    if (!Array.isArray(value) || value.length !== this.namespaces[type].lanes) {
      throw new TypeError(`The reference of ${this.label} must give an array of ${this.namespaces[type].lanes} lanes.`);
    }
    return this.vectorOf(
      role,
      type,
      value.map((lane) => (role === "register" ? toLane(type, asLane(lane)) : Boolean(lane))),
    );
  }
}

function isHalves(value: unknown): value is ArrayBufferView {
  return classOf(value) === "Float16Array";
}

function asLane(value: unknown): Lane {
  return typeof value === "bigint" ? value : Number(value);
}
