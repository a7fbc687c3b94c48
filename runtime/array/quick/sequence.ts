import {
  accepts,
  addressOfSlot,
  arePlainOptions,
  classOf,
  copy,
  copyFor,
  type Dispatcher,
  directResult,
  type Options,
  override,
  type Parameter,
  PLACEMENT,
  type Plain,
  shortResult,
} from "../../core.js";

// The quick way for functions that give an array. It takes typed arrays that need no walk, and gives undefined for any
// other call. An engine specializes code by its text, so the bundler gives each function of `/array` a copy of this file.

function isOf(param: Parameter | undefined, value: unknown): value is Plain {
  return param !== undefined && classOf(value) === param.tag;
}

function fits(array: Plain, param: Parameter | undefined): boolean {
  return array[override] === undefined && array.length > 0 && array.length <= (param?.slotLength ?? 0);
}

/** For two arrays, or one and up to two scalars. */
export function quickSequence(
  dispatcher: Dispatcher,
  options: Options | undefined,
  a: unknown,
  y: unknown,
  z: unknown,
): unknown {
  const tag = classOf(a);
  if (tag === undefined || (options !== undefined && (!arePlainOptions(options) || options.where !== undefined)))
    return undefined;
  const kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  if (kernel === undefined) return undefined;
  const { params, lead } = kernel;
  const { arity, arrays, roomFor, counts } = kernel.plan;
  if (!isOf(params[1], a) || !fits(a, params[1])) return undefined;
  let b: Plain | undefined;
  if (arrays === 3) {
    if (!isOf(params[2], y) || !fits(y, params[2])) return undefined;
    b = y;
  } else if (arity === 3 && !(accepts(lead, y) && accepts(lead, z))) return undefined;
  const size = roomFor?.(a.length, b === undefined ? y : b.length) ?? 0;
  if (size <= 0 || size > lead.slotLength) return undefined;
  const given = options?.out;
  const out = isOf(lead, given) ? given : undefined;
  if (out !== given) return undefined;
  if (out !== undefined && (out[override] !== undefined || (counts ? out.length < size : out.length !== size)))
    return undefined;
  const second = arity === 1 ? lead.zero : y;
  if (Math.max(size, a.length, b?.length ?? 0) <= kernel.shortLength) {
    const filled = shortResult(kernel, size);
    const kept = kernel.short(filled, a, second, z);
    const count = counts ? Number(kept) : size;
    const result = out ?? new lead.Array(count);
    for (let i = 0; i < count; i++) result[i] = filled[i] ?? 0;
    return counts && result === out ? out.subarray(0, count) : result;
  }
  let filled: Plain;
  if (kernel.direct !== undefined) {
    const kept = kernel.direct(directResult(kernel, size), a, second, z);
    filled = directResult(kernel, counts ? Number(kept) : size);
  } else {
    const atA = a[PLACEMENT];
    const atB = b?.[PLACEMENT];
    const site = kernel.siteOf(atA ?? atB);
    const from = site.place(1, a, atA);
    const kept =
      b === undefined
        ? site.run(addressOfSlot(0), size, from, a.length, second, z)
        : site.run(addressOfSlot(0), size, from, a.length, site.place(2, b, atB), b.length);
    filled = site.stage.slot(0, lead.type, counts ? Number(kept) : size);
  }
  if (out === undefined) return copyFor(lead, filled);
  copy(out, filled);
  return counts ? out.subarray(0, filled.length) : out;
}
