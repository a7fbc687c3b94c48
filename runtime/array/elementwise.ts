import { isClamped } from "../arrays.js";
import { type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
import type { OperandSpec, Overload } from "./declaration.js";
import { mapDenseViews } from "./dense.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import {
  type Caller,
  expectType,
  isScalar,
  type Operand,
  type Options,
  readOperand,
  readOptions,
  readScalar,
  sizeOf,
  stridesOf,
} from "./operands.js";
import { apartFrom } from "./overlap.js";
import { mapInPanels } from "./panels.js";
import { bitsWhere, type Plan } from "./plan.js";
import { asType, commonType, receiving } from "./promotion.js";
import { checkDestination } from "./results.js";
import { commonShape, memoryOrder } from "./shapes.js";
import { threads } from "./team.js";
import { walk } from "./walk.js";

const takesArrays = ({ role }: OperandSpec): boolean => role === "register" || role === "mask";

/** Whether a form with a scalar takes this one. A count such as `3n` is no `int`, but may be an element. */
function takesScalar({ role }: OperandSpec, value: unknown): boolean {
  if (role !== "int") return typeof value !== "object";
  return value === undefined || (typeof value === "number" && (value | 0) === value);
}

/** The kind of function that works element by element. `main` takes the calls that a form with scalars does not. */
export function elementwise(main: Overload, uniform?: Overload): Plan {
  const general: Plan["general"] = (dispatcher, args, given) => {
    const options = readOptions(dispatcher, given, ["out", "where"]);
    const dense = mapDenseViews(dispatcher, args, options);
    if (dense) return dense;
    const fits = uniform?.params.every((param, position) => takesArrays(param) || takesScalar(param, args[position]));
    const [family, { params }] = uniform && fits ? ["uniform", uniform] : ["main", main];
    const arrays = params.map((param, position) =>
      takesArrays(param) && !isScalar(args[position]) ? readOperand(dispatcher, param.name, args[position]) : undefined,
    );
    const own = arrays.flatMap((array, position) => (array && params[position]?.isOwnType ? array : []));
    const lead = leadAmong(dispatcher, own, main) ?? fallbackLead(dispatcher, params, arrays, options);
    const kernel =
      (main.overflows && unwrapping(dispatcher, family, lead.type, options)) ||
      dispatcher.kernel(family, lead.type, lead.name);
    const inputs = params.map((param, position) => {
      const [array, type] = [arrays[position], kernel.spec.arrays[position + 1] ?? lead.type];
      if (!array) return readUniform(dispatcher, param, args[position], type);
      return param.isOwnType ? asType(array, type) : expectType(dispatcher, array, type);
    });
    return mapOperands(dispatcher, kernel, inputs, options);
  };
  const { params } = main;
  const isTyped = params.some(({ isOwnType }) => isOwnType);
  return {
    general,
    arity: params.length,
    arrays: bitsWhere(params, takesArrays),
    leads: bitsWhere(params, (param) => takesArrays(param) && param.isOwnType === isTyped),
    uniformArrays: uniform && bitsWhere(uniform.params, takesArrays),
  };
}

/** The array that has the type that they all promote to, or else the first, as that type. */
function leadAmong(caller: Caller, arrays: readonly Operand[], { isBitwise }: Overload): Operand | undefined {
  const [first] = arrays;
  if (!first || arrays.every(({ type }) => type === first.type)) return first;
  const type = commonType(arrays);
  if (isBitwise && isFloat(type)) for (const array of arrays) expectType(caller, array, first.type);
  return arrays.find((array) => array.type === type) ?? asType(first, type);
}

/** For integers whose result is to be clamped: a kernel in which it does not wrap first. */
function unwrapping(
  dispatcher: Dispatcher,
  family: string,
  type: ElementType,
  { out }: Options,
): ArrayKernel | undefined {
  if (out === undefined || isFloat(type) || holdsBigInt(type) || !dispatcher.find(family, type)) return undefined;
  if (!isClamped(readOperand(dispatcher, "out", out).data)) return undefined;
  return dispatcher.find(family, "f64") ?? (type === "u32" ? undefined : dispatcher.find(family, "i32"));
}

/** Where no operand gives the element type, `out` does. */
function fallbackLead(
  caller: Caller,
  params: readonly OperandSpec[],
  arrays: readonly (Operand | undefined)[],
  { out }: Options,
): Operand {
  const own = params.filter(({ isOwnType }) => isOwnType);
  const lead =
    own.length === 0 ? arrays.find(Boolean) : out === undefined ? undefined : readOperand(caller, "out", out);
  if (lead) return lead;
  const name = (own.length === 0 ? params : own).find(takesArrays)?.name;
  const remedies = [...(name ? [`\`${name}\` as a typed array`] : []), ...(own.length > 0 ? ["`out`"] : [])];
  throw new TypeError(`${caller.name}: nothing says what the element type is. Give ${remedies.join(", or give ")}.`);
}

function readUniform(caller: Caller, param: OperandSpec, given: unknown, type: ElementType): Operand {
  const value = given === undefined ? param.default : given;
  const isTruth = param.role === "mask" || param.role === "boolean";
  return readScalar(caller, param.name, isTruth && typeof value === "boolean" ? Number(value) : value, type);
}

/** How results are stored, where that is not as the kernel gives them. */
export interface Storage {
  readonly Array: new (length: number) => TypedArray;
  readonly recode?: Operand["recode"];
}

export function mapOperands(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  inputs: readonly Operand[],
  options: Options,
  storage: Storage = kernel.lead,
): unknown {
  const type = kernel.lead.type;
  const where = options.where === undefined ? [] : [readOperand(dispatcher, "where", options.where, "u8")];
  const sources = [...inputs, ...where];
  const named = options.out === undefined ? undefined : readOperand(dispatcher, "out", options.out);
  const given =
    named && (storage.recode ? asType(expectType(dispatcher, named, "u16"), type) : receiving(dispatcher, named, type));
  const shape = commonShape(dispatcher, given ? [...sources, given] : sources);
  if (given) checkDestination(dispatcher, given, shape, sources);
  const plain = given ?? newResult(type, shape, sources, storage);
  const out = storage.recode ? { ...plain, recode: storage.recode } : plain;
  const size = sizeOf(shape);
  if (size > 0) {
    const apart = given ? sources.map((source) => apartFrom(given, source, true)) : sources;
    const [target, ...tracks] = walk(shape, [out, ...apart], "memory");
    const mask = where.length > 0 ? tracks.pop() : undefined;
    const mapping = { kernel, target, tracks, mask, blend: mask && dispatcher.find("blend", type) };
    if (!threads.team?.map(mapping, size)) mapInPanels(dispatcher, mapping, size);
  }
  return options.out ?? (out.kind === "view" ? { data: out.data, shape, stride: out.stride, offset: 0 } : out.data);
}

/** A view with its axes in the inputs' order, if any input is a view. */
function newResult(
  type: ElementType,
  shape: readonly number[],
  sources: readonly Operand[],
  storage: Storage,
): Operand {
  const kind = sources.some((source) => source.kind === "view") ? "view" : "array";
  const stride = kind === "view" ? stridesOf(shape, memoryOrder(shape, sources)) : [1];
  return { name: "out", kind, type, data: new storage.Array(sizeOf(shape)), shape, stride, offset: 0 };
}
