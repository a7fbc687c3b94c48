import {
  arePlainOptions,
  asElement,
  classOf,
  type Dispatcher,
  LONGEST_CALL,
  type Options,
  override,
  PLACEMENT,
  type Plain,
  selectedOf,
  startOf,
} from "../../core.js";

// The quick way for functions that give one value. It takes typed arrays that need no walk, and gives undefined for any
// other call. An engine specializes code by its text, so the bundler gives each function of `/array` a copy of this file.

function isOf(tag: string | undefined, value: unknown): value is Plain {
  return tag !== undefined && classOf(value) === tag;
}

/** For one array, two, or one and an element. */
export function quickReduction(dispatcher: Dispatcher, options: Options | undefined, a: unknown, y: unknown): unknown {
  const tag = classOf(a);
  if (!isOf(tag, a) || a[override] !== undefined) return undefined;
  const { length } = a;
  const kernel = tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag);
  const { arity, arrays, start, finish } = dispatcher.plan;
  if (kernel === undefined || length === 0 || arity > 2) return undefined;
  let b: Plain | undefined;
  if (arrays === 3) {
    if (!isOf(tag, y) || y.length !== length || y[override] !== undefined) return undefined;
    b = y;
  } else if (arity === 2 && !kernel.lead.accepts(y)) return undefined;
  if (options !== undefined) {
    // A position counts the elements that are left out too.
    if (start === undefined || !arePlainOptions(options) || "out" in options) return undefined;
    const kept = selectedOf(dispatcher, kernel, b ? [a, b] : [a], length, options.where);
    return kept && (arity === 1 ? dispatcher.exported(kept[0]) : dispatcher.exported(kept[0], kept[1] ?? y));
  }
  const initial = startOf(start, kernel.lead);
  const second = arity === 1 ? initial : y;
  let found: unknown;
  if (length <= kernel.shortLength) found = kernel.short?.(a, second, initial);
  else if (kernel.direct !== undefined) {
    if (length > LONGEST_CALL) return undefined;
    found = kernel.direct(a, second, initial);
  } else {
    const atA = a[PLACEMENT];
    const atB = b?.[PLACEMENT];
    const site = kernel.siteOf(atA ?? atB);
    if (length > kernel.slotLength && !(site.holds(atA) && (b === undefined || site.holds(atB)))) return undefined;
    const from = site.place(0, a, atA);
    if (b === undefined) found = site.run(from, length, second, initial);
    else found = site.run(from, length, site.place(1, b, atB), length, initial);
  }
  return finish === undefined ? asElement(found, kernel.lead) : finish(Number(found), length);
}
