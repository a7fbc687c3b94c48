import {
  type ArrayKernel,
  accepts,
  addressOfSlot,
  arePlainOptions,
  classOf,
  copy,
  copyFor,
  type Dispatcher,
  isInTheWay,
  mapWhere,
  type Options,
  override,
  type Parameter,
  PLACEMENT,
  type Plain,
  padded,
  shortResult,
  typeOfTag,
} from "../../core.js";

// The quick way for element-wise functions of up to three operands. It takes typed arrays that need no walk, and gives undefined for any
// other call. An engine specializes code by its text, so the bundler gives each function of `/array` a copy of this file.

export function quickElementwise(
  dispatcher: Dispatcher,
  options: Options | undefined,
  x: unknown,
  y: unknown,
  z: unknown,
): unknown {
  const { arrays, leads = 0, uniformArrays } = dispatcher.plan;
  const objects = (typeof x === "object" ? 1 : 0) | (typeof y === "object" ? 2 : 0) | (typeof z === "object" ? 4 : 0);
  const lead = objects & leads & 1 ? x : objects & leads & 2 ? y : objects & leads & 4 ? z : undefined;
  const tag = classOf(lead);
  if (objects & ~arrays || !hasClass(lead, tag)) return undefined;
  let kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  if (uniformArrays !== undefined && (objects & ~uniformArrays) === 0)
    kernel = dispatcher.find("uniform", typeOfTag(tag));
  return kernel === undefined ? undefined : fill(dispatcher, kernel, options, lead.length, x, y, z);
}

export function quickConversion(
  dispatcher: Dispatcher,
  options: Options | undefined,
  x: unknown,
  type: unknown,
): unknown {
  const tag = classOf(x);
  if (typeof type !== "function" || !hasClass(x, tag)) return undefined;
  const isRecent = tag === dispatcher.tag && type === dispatcher.recent?.lead.Array;
  const kernel = isRecent ? dispatcher.recent : dispatcher.lookUp(tag, `${typeOfTag(tag)}_${typeOfTag(type.name)}`);
  return kernel && fill(dispatcher, kernel, options, x.length, x, undefined, undefined);
}

function hasClass(_value: unknown, tag: string | undefined): _value is Plain {
  return tag !== undefined;
}

function isLike(value: unknown, { tag }: Parameter, length: number): value is Plain {
  const own = classOf(value);
  return hasClass(value, own) && own === tag && value.length === length && value[override] === undefined;
}

/** An operand as the kernel takes it: a scalar is an array of one element. */
function arrayFor(param: Parameter | undefined, value: unknown, length: number): Plain | undefined {
  if (param === undefined) return undefined;
  if (typeof value === "object") return isLike(value, param, length) ? value : undefined;
  if (!accepts(param, value)) return undefined;
  param.cell[0] = value;
  return param.cell;
}

function fill(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  options: Options | undefined,
  length: number,
  x: unknown,
  y: unknown,
  z: unknown,
): unknown {
  const { params, lead, direct } = kernel;
  if (length === 0 || (options !== undefined && !arePlainOptions(options))) return undefined;
  const out = options?.out;
  if (out !== undefined && !isLike(out, lead, length)) return undefined;
  // The first stands in for those that the kernel does not have.
  const a = arrayFor(params[1], x, length);
  const b = params.length > 2 ? arrayFor(params[2], y, length) : a;
  const c = params.length > 3 ? arrayFor(params[3], z, length) : a;
  if (a === undefined || b === undefined || c === undefined) return undefined;
  if (options?.where !== undefined)
    return mapWhere(dispatcher, kernel, [a, b, c].slice(0, params.length - 1), length, options.where, out);
  if (length <= kernel.shortLength && (direct !== undefined || out?.[PLACEMENT] === undefined)) {
    const result = out === undefined ? new lead.Array(length) : shortResult(kernel, length);
    kernel.short(result, a, b, c);
    if (out === undefined) return result;
    for (let i = 0; i < length; i++) out[i] = result[i] ?? 0;
    return out;
  }
  if (direct === undefined) return fillInWasm(kernel, out, length, a, b, c);
  if (kernel.cuts(length)) return undefined;
  if (out !== undefined) {
    const { buffer } = out;
    if (a === x && isInTheWay(out, buffer, a)) return undefined;
    if ((b === y && isInTheWay(out, buffer, b)) || (c === z && isInTheWay(out, buffer, c))) return undefined;
  }
  const result = out ?? new lead.Array(length);
  direct(result, a, b, c);
  return result;
}

function fillInWasm(
  kernel: ArrayKernel,
  out: Plain | undefined,
  length: number,
  a: Plain,
  b: Plain,
  c: Plain,
): unknown {
  const { lead, params } = kernel;
  const atOut = out?.[PLACEMENT];
  const atA = a[PLACEMENT];
  const atB = b[PLACEMENT];
  const atC = c[PLACEMENT];
  const site = kernel.siteOf(atOut ?? atA ?? atB ?? atC);
  const isInPlace = site.holds(atOut);
  if (length > kernel.slotLength) {
    const areHere =
      (a.length === 1 || site.holds(atA)) && (b.length === 1 || site.holds(atB)) && (c.length === 1 || site.holds(atC));
    if (!isInPlace || !areHere || kernel.cuts(length)) return undefined;
  }
  const size = kernel.pads ? padded(length) : length;
  const to = isInPlace ? atOut.address : addressOfSlot(0);
  const from = site.place(1, a, atA);
  const sizeOfA = a.length === 1 ? 1 : size;
  if (params.length === 2) site.run(to, size, from, sizeOfA);
  else if (params.length === 3) site.run(to, size, from, sizeOfA, site.place(2, b, atB), b.length === 1 ? 1 : size);
  else
    site.run(
      to,
      size,
      from,
      sizeOfA,
      site.place(2, b, atB),
      b.length === 1 ? 1 : size,
      site.place(3, c, atC),
      c.length === 1 ? 1 : size,
    );
  if (isInPlace) return out;
  const filled = site.stage.slot(0, lead.type, length);
  if (out === undefined) return copyFor(lead, filled);
  copy(out, filled);
  return out;
}
