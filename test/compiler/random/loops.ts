import { oneOf } from "./expressions.js";

// Random loops of the kinds that run in lanes, and of kinds that only look as if they could. `⟦…⟧` is an index that the
// oracle checks. Under `@fastMath` all numbers are small integers, so that no order or precision can change a result.

const INTEGERS = [
  Int8Array,
  Uint8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
];
const FLOATS = [Float32Array, Float32Array, Float64Array];
const SMALL = ["0", "1", "2", "3", "7", "10", "16", "127", "128", "255", "256", "(-1)", "(-100)"];
const AWKWARD = [
  "0.5",
  "0.1",
  "(-0)",
  "32767",
  "32768",
  "65535",
  "16777217",
  "2147483647",
  "4294967295",
  "1e30",
  "NaN",
  "Infinity",
];
const COMPARISONS = ["<", "<=", ">", ">=", "===", "!=="];

export const LOOP_PRELUDE = `const DIGITS = Uint8Array.from({ length: 16 }, (_, i) => i * 17 - 3);
const SHORTS = Int16Array.from({ length: 256 }, (_, i) => i * 301 - 20000);
const WEIGHTS = Float32Array.of(0.25, -1, 3, 1e10, 0.1, 2, 7, -0);`;

function index(random, { stride, counters }) {
  const [counter, field] = [random.pick(counters), random.below(stride)];
  const plain = stride > 1 ? `${stride} * ${counter} + ${field}` : counter;
  return oneOf(random, [
    [14, () => plain],
    [2, () => `${plain} + ${stride * random.pick([1, 2, 40])}`],
    [1, () => `${plain} + w`],
    [stride === 1 && 1, () => `n - 1 - ${counter}`],
  ]);
}

function element(random, scope) {
  const array = random.pick(["a", "a", "a", "b", "b", "b", "b", "out"]);
  if (scope.isFast) return `${random.pick(["a", "b"])}⟦${index(random, scope)}⟧`;
  return oneOf(random, [
    [30, () => `${array}⟦${index(random, scope)}⟧`],
    [1, () => `${array}⟦${random.below(3)}⟧`],
    [1, () => `${array}⟦${random.pick(["Math.max(i - 1, 0)", "Math.min(i + w, n - 1)", "i & 3", "i >> 1"])}⟧`],
    [1, () => `(i > 0 ? ${array}⟦i - 1⟧ : 0)`],
    [1, () => `(i + 2 < n ? ${array}⟦i + 2⟧ : 1)`],
    [1, () => `DIGITS⟦${element(random, scope)} & ${random.pick([15, 15, 15, 31])}⟧`],
    [1, () => random.pick([`SHORTS⟦a⟦i⟧ & 255⟧`, `WEIGHTS⟦b⟦i⟧ & 7⟧`, `b⟦a⟦i⟧ & 7⟧`])],
  ]);
}

function leaf(random, scope) {
  const { isFast, locals } = scope;
  return oneOf(random, [
    [12, () => element(random, scope)],
    [locals.length > 0 && !isFast && 6, () => random.pick(locals)],
    [4, () => random.pick(isFast ? SMALL.slice(0, 5) : SMALL)],
    [!isFast && 1, () => random.pick(AWKWARD)],
    [3, () => random.pick(isFast ? ["k"] : ["k", "k", "m"])],
    [!isFast && 1, () => "i"],
  ]);
}

function number(random, scope, depth) {
  const any = () => number(random, scope, depth - 1);
  const exact = Number(!scope.isFast);
  if (depth <= 0) return leaf(random, scope);
  return oneOf(random, [
    [3, () => leaf(random, scope)],
    [6, () => `(${any()} ${random.pick(["+", "-"])} ${any()})`],
    [3, () => `(${leaf(random, scope)} * ${scope.isFast ? leaf(random, scope) : any()})`],
    [2, () => `Math.${random.pick(["min", "max"])}(${any()}, ${any()})`],
    [1, () => `Math.abs(${any()} - ${any()})`],
    [2, () => `(${condition(random, scope, depth - 1)} ? ${any()} : ${any()})`],
    [exact * 3, () => `(${any()} ${random.pick(["&", "|", "^"])} ${any()})`],
    [
      exact * 3,
      () =>
        `(${any()} ${random.pick(["<<", ">>", ">>", ">>>"])} +${random.pick(["1", "4", "7", "8", "9", "16", "31", "m", any()])})`,
    ],
    [
      exact * 2,
      () =>
        `(${any()} ${random.pick(["/", "/", "%", "*"])} ${random.pick(["2", "3", "255", "256", "32768", "0.25", "k", any()])})`,
    ],
    [
      exact * 2,
      () =>
        `Math.${random.pick(["floor", "ceil", "trunc", "round", "round"])}(${any()} ${random.pick(["/ 2", "/ 3", "* 4", "* k", "+ 0.5"])})`,
    ],
    [
      exact * 2,
      () => `${random.pick(["-", "~", "Math.abs", "Math.sqrt", "Math.fround", "Math.sign", "Math.clz32"])}(${any()})`,
    ],
    [exact, () => `Math.imul(${any()}, ${any()})`],
    [
      exact,
      () =>
        `Math.max(${random.pick(["0", "-128", "-32768"])}, Math.min(${random.pick(["127", "255", "32767", "65535"])}, ${any()}))`,
    ],
    [exact, () => `Number(${condition(random, scope, depth - 1)})`],
  ]);
}

function condition(random, scope, depth) {
  const inner = () => condition(random, scope, depth - 1);
  return oneOf(random, [
    [8, () => `${number(random, scope, depth)} ${random.pick(COMPARISONS)} +${number(random, scope, depth - 1)}`],
    [depth > 0 && 2, () => `(${inner()} ${random.pick(["&&", "||"])} ${inner()})`],
    [depth > 0 && 1, () => `!(${inner()})`],
    [1, () => "flag"],
  ]);
}

/** A variable that outlives the loop. */
function carried(scope, initial) {
  const name = `c${scope.carried.length}`;
  scope.carried.push({ name, initial });
  return name;
}

function gathering(random, scope) {
  const value = () => number(random, scope, random.below(3));
  const whole = () =>
    scope.isFast ? value() : `(${value()} ${random.pick(["& 1", "& 255", "| 0", ">> 20", ">>> 0", "<< 24 >> 24"])})`;
  const update = (starts, make) => () => make(carried(scope, random.pick(scope.isFast ? starts.slice(0, 1) : starts)));
  const [sums, bits, extremes] = [
    ["0", "0", "0", "k", "m", "-0"],
    ["0", "-1", "m", "k"],
    ["0", "Infinity", "-Infinity", "k"],
  ];
  const exact = Number(!scope.isFast);
  return oneOf(random, [
    [4, update(sums, (c) => `${c} ${random.pick(["+=", "+=", "-="])} ${whole()};`)],
    [1, update(sums, (c) => `${c} += ${element(random, scope)}${random.pick(["", ` * ${element(random, scope)}`])};`)],
    [2, update(sums, (c) => `if (${condition(random, scope, 1)}) ${c}++;`)],
    [
      exact * 2,
      update(bits, (c) => `${c} = (${c} + ${whole()}) ${random.pick(["| 0", ">>> 0", "& 255", "% 65521"])};`),
    ],
    [exact * 2, update(bits, (c) => `${c} ${random.pick(["&=", "|=", "^="])} ${value()};`)],
    [
      exact,
      update(
        bits,
        (c) =>
          `${c} = ${random.pick([`(${c} * 31 + ${whole()}) >>> 0`, `Math.imul(${c} ^ ${whole()}, 16777619) >>> 0`])};`,
      ),
    ],
    [2, update(extremes, (c) => `${c} = Math.${random.pick(["min", "max"])}(${c}, ${value()});`)],
    [
      2,
      update(extremes, (c) => {
        const place = random.below(2) ? `${carried(scope, "-1")} = i;` : "";
        return `{ const x = ${value()}; if (x ${random.pick(COMPARISONS.slice(0, 4))} ${c}) { ${c} = x; ${place} } }`;
      }),
    ],
    [1, update(["0"], (c) => `if (a⟦i⟧ > a⟦${c}⟧) ${c} = i;`)],
    [1, update(["0"], (c) => `${c} = ${value()};`)],
    [
      1,
      update(["false"], (c) =>
        random.pick([`if (${condition(random, scope, 1)}) ${c} = true;`, `${c} ||= ${condition(random, scope, 1)};`]),
      ),
    ],
  ]);
}

function innerLoop(random, scope) {
  const sum = `v${scope.names++}`;
  const [first, limit] = random.pick([
    ["0", "3"],
    ["0", "20"],
    ["0", "w"],
    ["-w", "w"],
    ["0", "(m & 3)"],
  ]);
  const place = `${random.pick(["i + j", "i + j", "j * w + i"])}${first === "0" ? "" : " + w"}`;
  if (random.below(5) === 0) {
    const place = random.pick(["j + w", "Math.min(Math.max(j, 0), n - 1)"]);
    const radius = random.pick(["w", "w", "2", "(m & 3)"]);
    const head = random.pick([
      `j = i - ${radius}; j <= i + ${radius}; j++`,
      `j = i + ${radius}; j > i - ${radius}; j--`,
    ]);
    return {
      name: sum,
      code: `let ${sum} = 0; for (let ${head}) ${sum} += a⟦${place}⟧${random.pick(["", " * b⟦j - i + 20⟧"])};`,
    };
  }
  const step = oneOf(random, [
    [4, () => `${sum} += a⟦${place}⟧ * ${first === "0" ? "b⟦j⟧" : "2"};`],
    [1, () => `${sum} = Math.max(${sum}, a⟦${place}⟧);`],
    [1, () => `if (i + j >= 0 && i + j < n) ${sum} += b⟦i + j⟧;`],
    [
      2,
      () =>
        `if (${sum} > ${leaf(random, scope)}) ${random.pick(["break", "continue"])}; ${sum} += ${leaf(random, scope)};`,
    ],
  ]);
  return { name: sum, code: `let ${sum} = 0; for (let j = ${first}; j < ${limit}; j++) { ${step} }` };
}

function statement(random, scope, depth) {
  const value = () => number(random, scope, 1 + random.below(3));
  const test = () => condition(random, scope, random.below(2));
  const nested = () => `{ ${block(random, scope, 1 + random.below(2), depth - 1)} }`;
  const output = () => random.pick(["out", "out", "more"]);
  const exact = Number(!scope.isFast);
  const define = (name, code) => {
    scope.locals = [...scope.locals, name];
    return code;
  };
  return oneOf(random, [
    [8, () => `${output()}⟦${index(random, scope)}⟧ ${random.pick(["=", "=", "=", "+="])} ${value()};`],
    [
      scope.stride > 1 && 6,
      () =>
        Array.from({ length: scope.stride }, (_, field) => `out⟦${scope.stride} * i + ${field}⟧ = ${value()};`).join(
          " ",
        ),
    ],
    [5, () => gathering(random, scope)],
    [
      exact * 3,
      () =>
        ((name) =>
          define(name, `let ${name} = ${value()}; ${random.below(3) ? "" : `if (${test()}) ${name} = ${value()};`}`))(
          `v${scope.names++}`,
        ),
    ],
    [depth > 0 && 3, () => `if (${test()}) ${nested()}${random.below(2) ? ` else ${nested()}` : ""}`],
    [scope.canContinue && 1, () => `if (${test()}) continue;`],
    [2, () => `if (${element(random, scope)} === ${random.pick(["k", "100", "7"])}) ${random.pick(scope.exits)};`],
    [1, () => `if (${test()}) more⟦${carried(scope, "0")}++⟧ = ${value()};`],
    [exact, () => ((c) => `more⟦i⟧ = ${value()} - ${c}; ${c} = ${element(random, scope)};`)(carried(scope, "0"))],
    [
      depth > 0 && 2,
      () => {
        const { name, code } = innerLoop(random, scope);
        return define(name, `${code} out⟦i⟧ = ${name};`);
      },
    ],
  ]);
}

function block(random, scope, count, depth) {
  const { locals } = scope;
  const code = Array.from({ length: count }, () => statement(random, scope, depth)).join(" ");
  scope.locals = locals;
  return code;
}

function loop(random, scope) {
  const body = (changes = {}) =>
    block(random, Object.assign(scope, changes), 1 + random.below(random.below(3) ? 2 : 4), 2);
  return oneOf(random, [
    [8, () => `for (let i = 0; i < ${random.pick(["n", "n", "n", "a.length", "n / 2"])}; i++) { ${body()} }`],
    [2, () => `for (let i = n - 1; i >= 0; i--) { ${body()} }`],
    [2, () => `for (let i = w; i ${random.pick(["<=", "<"])} n; i++) { ${body()} }`],
    [1, () => `for (let i = 0; i + 2 <= n; i += 2) { ${body()} }`],
    [
      1,
      () =>
        `for (let i = 0, p = ${random.pick(["1", "w"])}; i !== (n | 0) && i < 999; i++, p++) { ${body({ counters: ["i", "p"] })} }`,
    ],
    [1, () => `for (let i = 0, p = n - 1; i < p; i++, p--) { ${body({ counters: ["i", "p"] })} }`],
    [1, () => `let i = 0; while (i < n) { ${body({ canContinue: false })} i++; } trace[7] = i;`],
    [1, () => `let i = 0; do { ${body({ canContinue: false })} } while (++i < n);`],
    [1, () => `a.forEach((item, i) => { ${body({ canContinue: false, exits: ["return"], locals: ["item"] })} });`],
  ]);
}

/** A kernel with one loop, and the classes of its arrays. What the loop leaves in its variables goes to `trace`. */
export function randomLoop(random, name) {
  const isFast = random.below(7) === 0;
  const pool = isFast
    ? FLOATS
    : random.pick([INTEGERS, INTEGERS, FLOATS, [...INTEGERS, ...FLOATS], [random.pick(INTEGERS)]]);
  const classes = Object.fromEntries(["a", "b", "out", "more"].map((array) => [array, random.pick(pool)]));
  const exits = ["break", "break all", "return i", 'throw new TypeError("Found.")'];
  const scope = {
    isFast,
    exits,
    stride: random.pick([1, 1, 1, 1, 1, 2, 3, 4]),
    counters: ["i"],
    locals: [],
    carried: [],
    names: 0,
    canContinue: true,
  };
  const code = loop(random, scope);
  const arrays = Object.entries(classes).map(([array, type]) => `${array}: ${type.name}`);
  const source = `${isFast ? "/** @fastMath */ " : ""}export function ${name}(${arrays.join(", ")}, n: number, w: number, k: number, m: int, flag: boolean, trace: Float64Array) {
  ${scope.carried.map(({ name, initial }) => `let ${name} = ${initial};`).join(" ")}
  all: { ${code} }
  ${scope.carried
    .slice(0, 7)
    .map(({ name }, slot) => `trace[${slot}] = Number(${name});`)
    .join(" ")} return -1; }`;
  return { source, classes, isFast, stride: scope.stride };
}

const LENGTHS = [0, 1, 3, 4, 7, 8, 15, 16, 17, 31, 33, 63, 64, 65, 100, 127, 130, 257, 300];
const EXTREMES = [0, -0, 1, -1, 127, 128, -128, 255, 32767, -32768, 65535, 2 ** 31 - 1, -(2 ** 31), 2 ** 32 - 1];
const FRACTIONS = [0.5, 1.5, 2.5, -0.5, 254.5, 0.1, 1 / 3, 2 ** 24 + 1, 1e-42, 3e38, 1e19, Infinity, -Infinity, NaN];

/** Gives a function that makes equal arguments at each call. Their arrays may overlap, or be too short. */
export function randomLoopArguments(random, { classes, isFast, stride }) {
  const n = random.pick(LENGTHS);
  const style = isFast ? 0 : random.below(4);
  const item = [
    () => random.below(13) - 6,
    () => random.below(2 ** 32) / random.pick([1, 1, 2 ** 12, 2 ** 24]),
    () => random.pick(EXTREMES),
    () => (random.below(8) ? random.below(600) / 2 - 20 : random.pick([...EXTREMES, ...FRACTIONS])),
  ][style];
  const lengthOf = () =>
    oneOf(random, [
      [12, () => stride * (n + 45) + 70],
      [2, () => stride * n],
      [1, () => random.below(n + 1)],
    ]);
  const contents = Object.values(classes).map((type) => type.from({ length: lengthOf() }, item));
  const [guest, host] = [random.below(4), random.below(4)];
  // The bits of a NaN are not JavaScript's to say, so floats are never seen as anything else.
  const names = [guest, host].map((position) => contents[position].constructor.name);
  const overlaps = !isFast && guest !== host && (names[0] === names[1] || !names.join().includes("Float"));
  const [skipped, shortened] = [random.pick([0, 0, 0, 1, 2, 4, 15, 16, 70]), random.pick([0, 0, 1, 5])];
  const scalars = [
    random.below(12) ? n : n + 0.5,
    random.pick([0, 1, 1, 2, 3, 3, 5, 17, -1, -0, 0.5]),
    isFast
      ? random.below(7) - 3
      : random.pick([
          0,
          1,
          3,
          7,
          100,
          -5,
          77,
          300,
          8192,
          8193,
          ...(random.below(2) ? [] : [...EXTREMES, ...FRACTIONS]),
        ]),
    random.pick([0, 1, 5, 33, -7, 255, 2 ** 31 - 1, -(2 ** 31)]),
    random.below(2) === 0,
  ];
  return () => {
    const arrays = contents.map((array) => array.slice());
    if (overlaps) {
      const { constructor: Class, BYTES_PER_ELEMENT: size } = contents[guest];
      const { buffer } = arrays[host];
      arrays[guest] = new Class(buffer, 0, Math.floor(buffer.byteLength / size)).subarray(skipped);
      arrays[host] = arrays[host].subarray(shortened);
    }
    return [...arrays, ...scalars, new Float64Array(8)];
  };
}
