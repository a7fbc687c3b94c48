import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, bitsOf, type ElementType } from "../model/element-types.js";
import { type Instance, resolveType } from "../model/library.js";
import { capitalized } from "../model/wording.js";
import { holdsElements, takesArrays } from "./lane-wise.js";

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
function storedType(instance: Instance, { role, of }: Parameter | Result): ElementType {
  if (role === "int") return "i32";
  return holdsElements({ role }) ? resolveType(instance, of) : "u8";
}

export function laneWiseName({ functor }: Primitive): string {
  return `each${capitalized(functor)}`;
}

interface Loop {
  /** Of `out`, then of each operand. */
  readonly types: readonly ElementType[];
  /** The narrowest and the widest type of which it handles vectors. */
  readonly span: readonly [ElementType, ElementType];
  /** One copy of its body is better than an unrolled loop. */
  readonly isLong: boolean;
  /** The positions of the operands that are always one element. */
  readonly uniforms?: readonly number[];
  readonly body: readonly string[];
}

function loopSource(
  name: string,
  { types, span: [narrow, wide], isLong, uniforms = [], body }: Loop,
  lengths: Lengths,
): string {
  const [out, ...operands] = types.map((_, position) => (position === 0 ? "out" : `x${position}`));
  const params = [out, ...operands].map((param, position) => `${param}: ${classOf(types[position] ?? narrow)}`);
  const unroll = isLong ? 0 : Math.floor((VECTORS_PER_TURN * bitsOf(narrow)) / bitsOf(wide));
  return `export function ${name}(${params.join(", ")}): void {
  ${uniforms.map((position) => `const element${position} = x${position}[0];`).join(" ")}
  eachRound(out, [${operands.filter((_, index) => !uniforms.includes(index + 1)).join(", ")}], ${narrow}.lanes, ${unroll}, ${lengths === "padded"}, (load, store) => {
    ${body.join("\n    ")}
  });
}`;
}

function laneWiseLoop(instance: Instance, returns: Result, isLong: boolean): Loop {
  const { type, primitive } = instance;
  const { params } = primitive;
  const runOf = (param: Parameter, position: number): string => {
    const array = `x${position}, ${params.slice(0, position - 1).filter(takesArrays).length}`;
    const V = resolveType(instance, param.of);
    if (param.role === "register") return `load(${V}, ${array})`;
    if (param.role === "mask") return `masksOf(${V}, load(u8, ${array})(0))`;
    return `() => element${position}${param.role === "boolean" ? " !== 0" : ""}`;
  };
  const call = `(part) => ${type}.${primitive.functor}(${params.map((_, position) => `run${position + 1}(part)`).join(", ")})`;
  const R = resolveType(instance, returns.of);
  return {
    types: [returns, ...params].map((value) => storedType(instance, value)),
    span: [[returns, ...params].some(({ role }) => role === "mask") ? "u8" : type, type],
    isLong,
    uniforms: params.flatMap((param, position) => (takesArrays(param) ? [] : position + 1)),
    body: [
      ...params.map((param, position) => `const run${position + 1} = ${runOf(param, position + 1)};`),
      returns.role === "mask" ? `store(u8, out, () => bytesOf(${R}, ${call}));` : `store(${R}, out, ${call});`,
    ],
  };
}

/** The kernels of a lane-wise primitive. One of masks alone is the same at every type. */
export function laneWiseFamily(
  instances: readonly [Instance, ...Instance[]],
  types: readonly ElementType[],
  lengths: Lengths,
  isLong: (instance: Instance) => boolean,
): KernelFamily {
  const [{ primitive }] = instances;
  const { params, returns } = primitive;
  const family = laneWiseName(primitive);
  const wanted = params.some(holdsElements) ? types : ["u8"];
  const members = instances.flatMap((instance) => {
    if (!wanted.includes(instance.type) || !returns) return [];
    const name = `${family}_${instance.type}`;
    const source = loopSource(name, laneWiseLoop(instance, returns, isLong(instance)), lengths);
    return [{ key: instance.type, name, source, instance }];
  });
  return { name: family, imports: ELEMENTWISE_IMPORTS, isElementwise: true, members };
}

export function castFamily(types: readonly ElementType[], lengths: Lengths): KernelFamily {
  const members = types.flatMap((from) =>
    types.map((to) => {
      const span = bitsOf(from) <= bitsOf(to) ? ([from, to] as const) : ([to, from] as const);
      const body = [`store(${to}, out, converted(${from}, load(${from}, x1, 0), ${to}));`];
      const [key, name] = [`${from}_${to}`, `cast_${from}_${to}`];
      // It is seldom the conversion that takes the time, and there are a hundred of them.
      return { key, name, source: loopSource(name, { types: [to, from], span, isLong: true, body }, lengths) };
    }),
  );
  return { name: "cast", imports: ELEMENTWISE_IMPORTS, isElementwise: true, members };
}
