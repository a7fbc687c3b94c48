import {
  type ArrayKernel,
  accepts,
  arePlainOptions,
  asElement,
  classOf,
  type Dispatcher,
  type Options,
  override,
  PLACEMENT,
  type Plain,
  selectedOf,
} from "../../core.js";

// The quick way for functions that give one value. It takes typed arrays that need no walk, and gives undefined for any
// other call. An engine specializes code by its text, so the bundler gives each function of `/array` a copy of this file.

// Each function is small enough for the engine to inline, so that a short call makes no other.

/** A kernel was found by the class of the value, so that is a typed array. */
function isFound(kernel: ArrayKernel | undefined, _value: unknown): _value is Plain {
  return kernel !== undefined;
}

export function quickOfArray(dispatcher: Dispatcher, options: Options | undefined, a: unknown): unknown {
  const tag = classOf(a);
  const kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  if (kernel === undefined || !isFound(kernel, a) || a[override] !== undefined) return undefined;
  if (options !== undefined) return withOptions(dispatcher, kernel, options, [a]);
  const found = ofArray(kernel, a, kernel.start);
  if (found === undefined) return undefined;
  const { finish } = kernel.plan;
  if (finish !== undefined) return finish(Number(found), a.length);
  return typeof found === "bigint" ? asElement(found, kernel.lead) : found;
}

export function quickWithElement(
  dispatcher: Dispatcher,
  options: Options | undefined,
  a: unknown,
  value: unknown,
): unknown {
  const tag = classOf(a);
  const kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  if (kernel === undefined || !isFound(kernel, a) || a[override] !== undefined || !accepts(kernel.lead, value))
    return undefined;
  return options === undefined ? ofArray(kernel, a, value) : withOptions(dispatcher, kernel, options, [a], value);
}

function ofArray(kernel: ArrayKernel, a: Plain, second: unknown): unknown {
  const { length } = a;
  if (length <= kernel.shortLength) return length === 0 ? undefined : kernel.short(a, second, kernel.start);
  if (kernel.cuts(length)) return undefined;
  if (kernel.direct !== undefined) return kernel.direct(a, second, kernel.start);
  const at = a[PLACEMENT];
  const site = kernel.siteOf(at);
  if (site.holds(at)) return site.run(at.address, length, second, kernel.start);
  return length > kernel.slotLength ? undefined : site.run(site.place(0, a, at), length, second, kernel.start);
}

export function quickOfPair(dispatcher: Dispatcher, options: Options | undefined, a: unknown, b: unknown): unknown {
  const tag = classOf(a);
  const kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  if (kernel === undefined || !isFound(kernel, a) || classOf(b) !== tag || !isFound(kernel, b)) return undefined;
  const { length } = a;
  if (length === 0 || b.length !== length || a[override] !== undefined || b[override] !== undefined) return undefined;
  if (options !== undefined) return withOptions(dispatcher, kernel, options, [a, b]);
  if (length <= kernel.shortLength) return kernel.short(a, b, kernel.start);
  if (kernel.cuts(length)) return undefined;
  return kernel.direct === undefined ? pairInWasm(kernel, a, b, length) : kernel.direct(a, b, kernel.start);
}

function pairInWasm(kernel: ArrayKernel, a: Plain, b: Plain, length: number): unknown {
  const atA = a[PLACEMENT];
  const atB = b[PLACEMENT];
  const site = kernel.siteOf(atA ?? atB);
  if (site.holds(atA) && site.holds(atB)) return site.run(atA.address, length, atB.address, length, kernel.start);
  if (length > kernel.slotLength) return undefined;
  return site.run(site.place(0, a, atA), length, site.place(1, b, atB), length, kernel.start);
}

function withOptions(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  options: Options,
  arrays: readonly [Plain, ...Plain[]],
  ...elements: readonly unknown[]
): unknown {
  // A position counts the elements that are left out too.
  if (kernel.start === undefined || !arePlainOptions(options) || "out" in options) return undefined;
  const kept = selectedOf(dispatcher, kernel, arrays, options.where);
  return kept && dispatcher.exported(...kept, ...elements);
}
