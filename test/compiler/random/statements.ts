import { bigint, boolean, element, NUMBER_ARRAYS, number, oneOf, update } from "./expressions.js";

// Random statements. Beyond what expressions use, a `scope` has the `variables` that may be assigned, the `labels` of
// the loops around, and `fresh`, which makes a new name. Every loop has a counter of its own, and so ends.

const adding = (scope, list, name) => ({ ...scope, [list]: [...scope[list], name] });

/** `end` gives a last statement, from the scope that the others leave. */
export function block(random, outer, depth, end = () => "") {
  let scope = outer;
  const lines = Array.from({ length: 1 + random.below(2 + depth) }, () => {
    if (random.below(3) > 0) return statement(random, scope, depth);
    const declared = declaration(random, scope, depth);
    scope = declared.scope;
    return declared.code;
  });
  return `{\n${[...lines, end(scope)].join("\n")}\n}`;
}

export function functionBody(random, scope, depth) {
  const result = (last) =>
    `return ${[number(random, last, 2), ...last.variables.slice(-3).map((name) => `(${name} % 1e15 || 0)`)].join(" + ")};`;
  return block(random, { ...scope, labels: [] }, depth, result);
}

/** The scope of a function inside this one, which takes `p` and `q`. */
function innerScope(scope, changes) {
  const [p, q] = [scope.fresh(), scope.fresh()];
  const inner = { ...scope, numbers: [...scope.numbers, p, q, p, q], ...changes };
  return { params: `(${p}: number, ${q}: number)`, inner: adding(inner, "variables", p) };
}

function declaration(random, scope, depth) {
  const name = scope.fresh();
  const value = () => number(random, scope, random.below(3));
  const withVariable = adding(adding(scope, "numbers", name), "variables", name);
  const sign = random.pick(["signed", "unsigned"]);
  const helper = () => {
    // An access is checked after its value is computed, and the oracle checks it before, so a value writes no array.
    const { params, inner } = innerScope(scope, { writes: false });
    return `const ${name} = ${params} => ${functionBody(random, inner, depth - 1)};`;
  };
  const [code, next] = oneOf(random, [
    [4, () => [`let ${name} = ${value()};`, withVariable]],
    [2, () => [`let ${name} = ${random.pick(["0", "m", "2147483646"])};`, withVariable]],
    [
      1,
      () => [
        `let ${name}; if (${boolean(random, scope, 1)}) ${name} = ${value()}; else ${name} = ${value()};`,
        withVariable,
      ],
    ],
    [3, () => [`const ${name} = ${number(random, scope, 3)};`, adding(scope, "numbers", name)]],
    [1, () => [`const ${name} = ${boolean(random, scope, 2)};`, adding(scope, "booleans", name)]],
    [
      1,
      () => [
        `const ${name} = [${value()}, ${value()}];`,
        adding(adding(scope, "numbers", `${name}[1]`), "variables", `${name}[1]`),
      ],
    ],
    [depth > 0 && 1, () => [helper(), adding(scope, "helpers", name)]],
    [
      scope.isScalar && 2,
      () => [
        `let ${name} = ${bigint(random, scope, sign, 2)};`,
        { ...scope, bigints: adding(scope.bigints, sign, name) },
      ],
    ],
  ]);
  return { code, scope: next };
}

function statement(random, scope, depth) {
  const [value, test] = [() => number(random, scope, 3), () => boolean(random, scope, 2)];
  const inner = () => block(random, scope, depth - 1);
  const { variables, labels, writes, bigints } = scope;
  const sign = random.pick(["signed", "unsigned"]);
  const jump = () => `${random.pick(["break", "continue"])} ${random.pick(labels)};`;
  const swap = (p, q) => `[${p}, ${q}] = [${q}, ${value()}];`;
  return oneOf(random, [
    [6, () => `${update(random, scope, 3)};`],
    [writes && 6, () => `trace[traced++ & 63] = ${random.below(2) ? value() : random.pick(variables)};`],
    [writes && 1, () => withVectors(random, scope)],
    [1, () => swap(random.pick(variables), random.pick(variables))],
    [
      writes && 5,
      () =>
        `${element(random, scope, random.pick(NUMBER_ARRAYS), 1)} ${random.pick(["=", "=", "+=", "^="])} ${value()};`,
    ],
    [writes && 1, () => `${element(random, scope, sign, 1)} = ${bigint(random, scope, sign, 3)};`],
    [bigints[sign].length > 0 && 2, () => `${random.pick(bigints[sign])} = ${bigint(random, scope, sign, 2)};`],
    [labels.length > 0 && 3, () => `if (${test()}) ${jump()}`],
    [1, () => `if (${test()} && ${test()}) return ${value()};`],
    [depth > 0 && 4, () => `if (${test()}) ${inner()}${random.below(2) ? ` else ${inner()}` : ""}`],
    [depth > 0 && 5, () => loop(random, scope, depth - 1)],
    [depth > 0 && 1, () => cases(random, scope, depth - 1)],
  ]);
}

/** Vector code whose result is the same at every width. */
function withVectors(random, scope) {
  const [array, operand] = [random.pick(["ints", "alias"]), `i32.splat(${number(random, scope, 1)})`];
  const [name, operation] = [scope.fresh(), `i32.${random.pick(["add", "sub", "mul", "min", "xor"])}`];
  const index = `${random.pick(["0", ...scope.counters])} + ${random.below(2)}`;
  const use = random.pick([
    `i32.map(${array}, ${array}, (v) => ${operation}(v, ${name}));`,
    `trace[traced++ & 63] = i32.reduceAdd(i32.fold(${array}, i32.zero(), (s, v) => i32.add(s, ${operation}(v, ${name})), i32.add));`,
    `i32.store(i32.firstN(1), ${array}, ${index}, ${operation}(i32.load(i32.firstN(1), ints, ${index}), ${name}));`,
  ]);
  return `{ const ${name} = ${operand}; ${use} }`;
}

function cases(random, scope, depth) {
  const heads = ["case 0", "case 1", `case +${number(random, scope, 1)}`];
  heads.splice(random.below(5), 0, "default");
  const clauses = heads.map((head) => `${head}: ${block(random, scope, depth)}${random.below(2) ? " break;" : ""}`);
  return `switch (${number(random, scope, 1)} % 3) {\n${clauses.join("\n")}\n}`;
}

function loop(random, scope, depth) {
  const [i, label] = [scope.fresh(), scope.fresh()];
  const body = block(random, adding(adding(scope, "counters", i), "labels", label), depth);
  const array = random.pick(NUMBER_ARRAYS);
  const limit = scope.arrays && random.below(4) ? `${array}.length` : String(1 + random.below(4));
  const guard = random.below(3) ? "" : ` && ${boolean(random, scope, 1)}`;
  // A variable that a loop's own condition bounds is a counter, which may wrap, so other tests go through a function.
  const also = guard && ` && (() => { if (true${guard}) return true; return false; })()`;
  return oneOf(random, [
    [
      4,
      () =>
        `${label}: for (let ${i} = ${random.below(2)}; ${i} ${random.pick(["<", "<", "<", "<="])} ${limit}${also}; ${i}++) ${body}`,
    ],
    [1, () => `${label}: for (let ${i} = 0; ${i} + 2 <= ${limit}; ${i} += 2) ${body}`],
    [1, () => `${label}: for (let ${i} = ${limit} - 1; ${i} >= 0; ${i}--) ${body}`],
    [1, () => `{ let ${i} = ${limit}; ${label}: while (${i}-- > 0${also}) ${body} }`],
    [1, () => `{ let ${i} = 0; ${label}: do ${body} while (++${i} < ${limit}); }`],
    [1, () => `${label}: for (const ${i} of [0, 2]) ${body}`],
  ]);
}

/** A call of `apply`, whose function uses only what has a vector form. */
export function application(random, scope) {
  const { params, inner } = innerScope(scope, { isScalar: false, arrays: false, writes: false, variables: [] });
  return `f64.apply(${random.pick(["doubles", "others"])}, doubles, others, ${params} => ${functionBody(random, inner, 2)});`;
}
