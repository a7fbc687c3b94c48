import { PADDING } from "../alloc.js";
import { isClamped, isShared } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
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
import { inPanels } from "./panels.js";
import { Pass } from "./pass.js";
import { bitsWhere, type Plan } from "./plan.js";
import { asType, commonType, receiving } from "./promotion.js";
import { checkDestination } from "./results.js";
import { commonShape, memoryOrder } from "./shapes.js";
import { MASK_SLOT, SPARE_SLOT, type Stage } from "./stage.js";
import { LONGEST_UNSHARED, TASK_LENGTH, teamFor } from "./team.js";
import { type Track, walk } from "./walk.js";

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
    const job = { kernel, target, tracks: tracks.map(inPanels), mask, blend: mask && dispatcher.find("blend", type) };
    if (!sharedOut(job, size)) mapTracks(job, 0, size);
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

interface Job {
  readonly kernel: ArrayKernel;
  readonly target: Track;
  readonly tracks: readonly Track[];
  readonly mask: Track | undefined;
  /** The kernel of `select`. Without it, a mask is applied one element at a time. */
  readonly blend: ArrayKernel | undefined;
}

/** Splits the work among threads, if there are any, and no element has to be gathered, converted or left out. */
function sharedOut(job: Job, size: number): boolean {
  const { kernel, target, tracks, mask } = job;
  const suits =
    size > LONGEST_UNSHARED && !mask && target.isFlat && tracks.every((one) => one.isFlat || one.isConstant);
  const team = suits ? teamFor(kernel) : undefined;
  const lengthAt = (index: number): number => Math.min(TASK_LENGTH, size - index * TASK_LENGTH);
  const partOf = (track: Track, index: number): TypedArray =>
    track.isConstant
      ? firstOf(track, new ARRAY_CONSTRUCTORS[track.type](1))
      : track.window(index * TASK_LENGTH, lengthAt(index));
  team?.run({
    kernel,
    count: Math.ceil(size / TASK_LENGTH),
    updates: false,
    taskAt: (index) => ({ arrays: [target, ...tracks].map((track) => partOf(track, index)), scalars: [] }),
    runHere: (index) => mapTracks(job, index * TASK_LENGTH, index * TASK_LENGTH + lengthAt(index)),
  });
  return team !== undefined;
}

function mapTracks({ kernel, target, tracks, mask, blend }: Job, first: number, end: number): void {
  const pass = new Pass(blend ? [kernel, blend] : [kernel], [...tracks, target]);
  const { stage } = pass;
  const limit = mask ? pass.blockLength : pass.longestBlock;
  // Blending stores the unselected elements again, which would undo another thread's writes to them.
  const blendsResult = blend && target.isFlat && !isShared(target.buffer);
  const arrays: TypedArray[] = [];
  for (let start = first, count = 0; start < end; start += count) {
    count = Math.min(end - start, limit);
    // A part that needs padding is left for a block of its own, which is copied.
    if (pass.pads && count > pass.blockLength) count -= count % PADDING;
    const isInPlace = !mask && pass.isInPlace(target, count);
    const result = isInPlace ? target.window(start, count) : stage.slot(0, target.type, count);
    arrays[0] = result;
    let slot = 1;
    for (const track of tracks) {
      if (!track.isConstant) arrays[slot] = pass.read(track, slot, start, count);
      else if (start === first) arrays[slot] = firstOf(track, stage.slot(slot, track.type, 1));
      slot++;
    }
    const selected = mask && pass.read(mask, MASK_SLOT, start, count);
    const given =
      selected && kernel.spec.loop === "exact" ? onlySelected(arrays, selected, kernel, blend, stage) : arrays;
    if (!given) continue;
    kernel.call(stage, given);
    if (selected && blendsResult)
      blend.call(stage, [result, selected, result, pass.read(target, SPARE_SLOT, start, count)]);
    if (!isInPlace) target.write(start, result, blendsResult ? undefined : selected);
  }
}

function firstOf(track: Track, cell: TypedArray): TypedArray {
  track.move(cell, track.window(0, 1));
  return cell;
}

/**
 * A user's function may throw, or never end, for an element that `where` leaves out. So in the inputs, the first
 * selected element stands in for those. Gives nothing if none is selected.
 */
function onlySelected(
  arrays: readonly TypedArray[],
  selected: TypedArray,
  { lead: { type } }: ArrayKernel,
  blend: ArrayKernel | undefined,
  stage: Stage,
): readonly TypedArray[] | undefined {
  let first = 0;
  while (selected[first] === 0) first++;
  if (first === selected.length) return undefined;
  return arrays.map((array, slot) => {
    if (slot === 0 || array.length === 1) return array;
    const [standIn, safe] = [stage.slot(SPARE_SLOT, type, 1), stage.slot(slot, type, array.length)];
    standIn[0] = array[first] ?? 0;
    if (blend) blend.call(stage, [safe, selected, array, standIn]);
    else for (let i = 0; i < array.length; i++) safe[i] = (selected[i] ? array[i] : standIn[0]) ?? 0;
    return safe;
  });
}
