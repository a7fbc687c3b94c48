import type { Slot } from "../../templates/testing/protocol.js";
import { unique } from "../model/collections.js";
import type { Parameter } from "../model/definitions.js";
import { type Instance, limitOfImmediate } from "../model/library.js";
import type { Random } from "./random.js";

/** All of a call that is fixed at compile time. */
export interface CallShape {
  readonly instance: Instance;
  /** By the parameter's name. */
  readonly immediates: ReadonlyMap<string, number>;
  /** How many arguments the variadic parameter has. */
  readonly restCount: number;
}

export type PassedParameter = Parameter & { readonly role: Slot["role"] };

/** Every lane of a 128-bit vector. Beyond that, the values at the edges and a sample of the rest. */
const MOST_IMMEDIATES = 16;
const MOST_SHAPES = 32;

const isPassed = (param: Parameter): param is PassedParameter => param.role !== "type" && param.role !== "immediate";

/** One for each run-time argument. Those of a variadic parameter are numbered. */
export function passedParameters({ instance, restCount }: CallShape): readonly PassedParameter[] {
  return instance.primitive.params
    .filter(isPassed)
    .flatMap((param) =>
      param.variadic
        ? Array.from({ length: restCount }, (_, index) => ({ ...param, name: `${param.name}${index}` }))
        : param,
    );
}

/** The arguments of a call in order, from those that are passed at run time and those that are not. */
export function argumentsOf<T>(shape: CallShape, passed: readonly T[], fixed: (value: number | "type") => T): T[] {
  const args: T[] = [];
  let next = 0;
  for (const { name, role, variadic } of shape.instance.primitive.params) {
    if (role === "type" || role === "immediate") {
      args.push(fixed(shape.immediates.get(name) ?? "type"));
    } else {
      const end = next + (variadic ? shape.restCount : 1);
      args.push(...passed.slice(next, end));
      next = end;
    }
  }
  return args;
}

export function shapesOf(instance: Instance, lanes: number, random: Random): readonly CallShape[] {
  const { params } = instance.primitive;
  const restCounts = params.at(-1)?.variadic ? unique([0, 1, 2, lanes - 1, lanes + 1]) : [0];
  let shapes: CallShape[] = restCounts.map((restCount) => ({ instance, immediates: new Map(), restCount }));
  for (const param of params.filter(({ role }) => role === "immediate")) {
    const limit = limitOfImmediate(param, instance, lanes);
    const values = limit === undefined ? unique([Number(param.default ?? 0), 1]) : valuesBelow(limit, random);
    shapes = shapes.flatMap((shape) =>
      values.map((value) => ({ ...shape, immediates: new Map([...shape.immediates, [param.name, value]]) })),
    );
    while (shapes.length > MOST_SHAPES) shapes.splice(1 + random.below(shapes.length - 2), 1);
  }
  return shapes;
}

function valuesBelow(limit: number, random: Random): readonly number[] {
  if (limit <= MOST_IMMEDIATES) return Array.from({ length: limit }, (_, value) => value);
  const half = limit >> 1;
  const values = new Set([0, 1, 7, 8, 15, 16, half - 1, half, half + 1, limit - 1]);
  while (values.size < MOST_IMMEDIATES) values.add(random.below(limit));
  return [...values];
}
