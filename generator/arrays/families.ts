import { ts } from "#typescript";
import { readAlgorithms } from "../compile/algorithms.js";
import { refusal } from "../compile/syntax.js";
import { groupBy } from "../model/collections.js";
import type { Parameter, Primitive, Result } from "../model/definitions.js";
import {
  ARRAY_CONSTRUCTORS,
  bitsOf,
  type ElementType,
  holdsBigInt,
  TYPE_WORDS,
  typesOf,
} from "../model/element-types.js";
import { type Instance, type Library, resolveType } from "../model/library.js";

/** The source of one kernel: a generic function, called at one element type. */
export interface Member {
  /** What the runtime finds it by in its family: its element type, or the two of a cast. */
  readonly key: string;
  /** Unique in the package. */
  readonly name: string;
  readonly source: string;
  /** The lane-wise primitive that it applies, if that is all that it does. */
  readonly instance?: Instance;
}

export interface KernelFamily {
  /** Unique in the package, and an identifier. */
  readonly name: string;
  /** The names that its members' source takes from each algorithm. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  readonly isElementwise: boolean;
  readonly members: readonly Member[];
}

/** WebAssembly is given lengths that fill its vectors. Code that works in the caller's arrays needs exact ones. */
export type Lengths = "padded" | "exact";

export const ELEMENTWISE_IMPORTS = {
  "elementwise.ts": ["eachRound"],
  "conversions.ts": ["bytesOf", "converted", "masksOf"],
};

/** How many vectors of the widest type a turn of the main loop handles. */
const VECTORS_PER_TURN = 4;

const classOf = (type: ElementType): string => ARRAY_CONSTRUCTORS[type].name;

/** The type of the array that stands for a parameter or a result. */
export function storedType(instance: Instance, { role, of }: Parameter | Result): ElementType {
  if (role === "int") return "i32";
  return role === "register" || role === "element" ? resolveType(instance, of) : "u8";
}

export function laneWiseName({ functor }: Primitive): string {
  return `each${functor[0]?.toUpperCase()}${functor.slice(1)}`;
}

interface Loop {
  /** Of `out`, then of each operand. */
  readonly types: readonly ElementType[];
  /** The narrowest and the widest type of which it handles vectors. */
  readonly span: readonly [ElementType, ElementType];
  readonly isLong: boolean;
  readonly body: readonly string[];
}

function loopSource(name: string, { types, span: [narrow, wide], isLong, body }: Loop, lengths: Lengths): string {
  const [out, ...operands] = types.map((_, position) => (position === 0 ? "out" : `x${position}`));
  const params = [out, ...operands].map((param, position) => `${param}: ${classOf(types[position] ?? narrow)}`);
  const unroll = isLong ? 0 : Math.floor((VECTORS_PER_TURN * bitsOf(narrow)) / bitsOf(wide));
  return `export function ${name}(${params.join(", ")}): void {
  eachRound(out, [${operands.join(", ")}], ${narrow}.lanes, ${unroll}, ${lengths === "padded"}, (load, store) => {
    ${body.join("\n    ")}
  });
}`;
}

function laneWiseLoop(instance: Instance, returns: Result): Loop {
  const { type, primitive } = instance;
  const { params, tolerance } = primitive;
  const runOf = (param: Parameter, array: string): string => {
    const V = resolveType(instance, param.of);
    if (param.role === "register") return `load(${V}, ${array})`;
    if (param.role === "mask") return `masksOf(${V}, load(u8, ${array})(0))`;
    return `() => ${array}[0]${param.role === "boolean" ? " !== 0" : ""}`;
  };
  const call = `(part) => ${type}.${primitive.functor}(${params.map((_, position) => `run${position + 1}(part)`).join(", ")})`;
  const R = resolveType(instance, returns.of);
  return {
    types: [returns, ...params].map((value) => storedType(instance, value)),
    span: [[returns, ...params].some(({ role }) => role === "mask") ? "u8" : type, type],
    // What has an error bound is an approximation, and takes many steps.
    isLong: typeof tolerance === "object",
    body: [
      ...params.map((param, position) => `const run${position + 1} = ${runOf(param, `x${position + 1}`)};`),
      returns.role === "mask" ? `store(u8, out, () => bytesOf(${R}, ${call}));` : `store(${R}, out, ${call});`,
    ],
  };
}

/** The kernels of a lane-wise primitive. One of masks alone is the same at every type. */
export function laneWiseFamily(
  library: Library,
  primitive: Primitive,
  types: readonly ElementType[],
  lengths: Lengths,
): KernelFamily {
  const { params, returns } = primitive;
  const name = laneWiseName(primitive);
  const isTyped = params.some(({ role }) => role === "register" || role === "element");
  const members = (
    isTyped ? primitive.types.filter((type) => types.includes(type)) : primitive.types.filter((type) => type === "u8")
  ).flatMap((type) => {
    const instance = library.instances.find((one) => one.primitive === primitive && one.type === type);
    if (!instance || !returns) return [];
    const source = loopSource(`${name}_${type}`, laneWiseLoop(instance, returns), lengths);
    return [{ key: type, name: `${name}_${type}`, source, instance }];
  });
  return { name, imports: ELEMENTWISE_IMPORTS, isElementwise: true, members };
}

export function castFamily(types: readonly ElementType[], lengths: Lengths): KernelFamily {
  const members = types.flatMap((from) =>
    types.map((to) => {
      const span = bitsOf(from) <= bitsOf(to) ? ([from, to] as const) : ([to, from] as const);
      const body = [`store(${to}, out, converted(${from}, load(${from}, x1), ${to}));`];
      const [key, name] = [`${from}_${to}`, `cast_${from}_${to}`];
      // It is seldom the conversion that takes the time, and there are a hundred of them.
      return { key, name, source: loopSource(name, { types: [to, from], span, isLong: true, body }, lengths) };
    }),
  );
  return { name: "cast", imports: ELEMENTWISE_IMPORTS, isElementwise: true, members };
}

/** The functions of the library's algorithms that are tagged `@array FAMILY TYPES…`. */
export function taggedFamilies(library: Library): readonly KernelFamily[] {
  const tagged = Array.from(readAlgorithms(library.algorithms).modules).flatMap(([algorithm, module]) =>
    module.file.statements.filter(ts.isFunctionDeclaration).flatMap((node) => {
      const tag = ts.getJSDocTags(node).find(({ tagName }) => tagName.text === "array");
      if (!tag) return [];
      const [family = "", ...words] = (ts.getTextOfJSDocComment(tag.comment) ?? "").trim().split(/\s+/);
      if (!node.name || words.length === 0 || !words.every((word) => TYPE_WORDS.includes(word)))
        throw refusal(node, "form", "An array kernel is tagged `@array FAMILY TYPES…`, and takes a namespace first.");
      return [{ family, file: algorithm.name, generic: node.name.text, node, types: typesOf(words) }];
    }),
  );
  return Array.from(
    groupBy(tagged, ({ family }) => family),
    ([name, generics]) => ({
      name,
      imports: Object.fromEntries(
        Array.from(
          groupBy(generics, ({ file }) => file),
          ([file, own]) => [file, own.map(({ generic }) => generic)],
        ),
      ),
      isElementwise: false,
      members: generics.flatMap(({ generic, node, types }) =>
        types.map((type) => ({
          key: type,
          name: `${name}_${type}`,
          source: callSource(`${name}_${type}`, generic, node, type),
        })),
      ),
    }),
  );
}

function callSource(name: string, generic: string, node: ts.FunctionDeclaration, type: ElementType): string {
  const params = node.parameters.slice(1);
  const declared = params.map((param) =>
    param
      .getText()
      .replace("ArrayOf<T>", classOf(type))
      .replace("ElementOf<T>", holdsBigInt(type) ? "bigint" : "number"),
  );
  const args = [type, ...params.map((param) => param.name.getText())];
  return `export function ${name}(${declared.join(", ")}) {\n  return ${generic}(${args.join(", ")});\n}`;
}
