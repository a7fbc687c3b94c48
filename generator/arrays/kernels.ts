import { ts } from "ts-morph";
import { functionNamed, type LocatedFunction } from "../compile/exports.js";
import { isScalarName, type Kernel, type KernelParameter, readParameter } from "../compile/kernels.js";
import type { Value } from "../compile/lower/core/values.js";
import { algorithmNamed } from "../compile/source/algorithms.js";
import { locate } from "../compile/source/syntax.js";
import { present } from "../model/collections.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import type { Family, Lengths } from "./function.js";

export const namespace = (element: ElementType): Value => ({ kind: "namespace", element });
export const tuple = (...items: readonly Value[]): Value => ({ kind: "tuple", items });

/** A function that one of the library's algorithms exports. */
export function algorithm({ algorithms }: Library, file: string, name: string): LocatedFunction | undefined {
  const module = algorithmNamed(file, algorithms);
  return module && functionNamed(name, module);
}

export function specialized(
  generic: LocatedFunction,
  kernel: Pick<Kernel, "name" | "params" | "specialize" | "origin">,
): Kernel {
  return { ...generic, docComment: "", location: locate(kernel.origin?.node ?? generic.node), ...kernel };
}

const BLOCK: readonly KernelParameter[] = [
  { name: "width", type: "int" },
  { name: "height", type: "int" },
  { name: "first", type: "number" },
  { name: "rows", type: "number" },
  { name: "pitch", type: "int" },
  { name: "where", type: "u8" },
];

/** The parameters that `...block: Block` stands for in a `columns` kernel. An older library's have only the first few. */
export function blockParameters({ algorithms }: Library): readonly KernelParameter[] {
  const alias = algorithmNamed("columns.ts", algorithms)
    ?.file.statements.filter(ts.isTypeAliasDeclaration)
    .find(({ name }) => name.text === "Block");
  const type = alias && ts.isTypeOperatorNode(alias.type) ? alias.type.type : undefined;
  return BLOCK.slice(0, type && ts.isTupleTypeNode(type) ? type.elements.length : 0);
}

/** The runtime passes a kernel its arrays first. `specialize` is given the values in the order of `params` as they are here. */
export function withArraysFirst(
  params: readonly KernelParameter[],
  specialize: NonNullable<Kernel["specialize"]>,
): Pick<Kernel, "params" | "specialize"> {
  const passed = params.toSorted((a, b) => Number(isScalarName(a.type)) - Number(isScalarName(b.type)));
  const restored = (values: readonly Value[]): readonly Value[] =>
    params.map((param) => present(values[passed.indexOf(param)], param.name));
  return { params: passed, specialize: (values, environment) => specialize(restored(values), environment) };
}

/** A family of functions that take a namespace, and then what a kernel may take. */
export function genericFamily(
  library: Library,
  name: string,
  generics: Iterable<readonly [ElementType, LocatedFunction]>,
): Family {
  const kernels = Array.from(generics, ([type, generic]) => {
    const params = generic.node.parameters
      .slice(1)
      .flatMap((param) =>
        param.dotDotDotToken && param.type?.getText() === "Block"
          ? blockParameters(library)
          : readParameter(param, generic.module, type),
      );
    const call = withArraysFirst(params, (values) => [namespace(type), ...values]);
    return [type, specialized(generic, { name: `${name}_${type}`, ...call })] as const;
  });
  return { name, kernels: new Map(kernels) };
}

/** Where a kernel only moves elements, one type of each width serves for all, which keeps bundles small. */
const WIDTHS: readonly ElementType[] = ["u8", "u16", "i32", "i64"];

/** Moves the elements that a reduction's `where` selects. */
export function compactFamily(library: Library, lengths: Lengths, widths = WIDTHS): Family {
  const inLanes = algorithm(library, "sequences.ts", "keepSelected");
  // Padded kernels are those of a bundle, which is to be small.
  const shorter = lengths === "padded" ? algorithm(library, "sequences.ts", "keepOneByOne") : undefined;
  return genericFamily(
    library,
    "compact",
    inLanes ? widths.map((type) => [type, (type !== "i32" && shorter) || inLanes]) : [],
  );
}

/** Gathers and scatters the elements of views. */
export function moveFamily(library: Library, widths = WIDTHS): Family {
  const generic = algorithm(library, "moves.ts", "moveElements");
  return genericFamily(library, "moveElements", generic ? widths.map((type) => [type, generic]) : []);
}

function halfFamily(library: Library, name: string, types: readonly ElementType[]): Family {
  const generic = algorithm(library, "half-floats.ts", name);
  return genericFamily(library, name, generic ? types.map((type) => [type, generic]) : []);
}

/** By the format that each reads. */
export function halfReaders(library: Library): Readonly<Record<string, Family>> {
  return { f16: halfFamily(library, "readF16", ["f32"]), bf16: halfFamily(library, "readBF16", ["f32"]) };
}

export function halfWriters(library: Library): Readonly<Record<string, Family>> {
  const types = typesOf("floats");
  return { toF16: halfFamily(library, "writeF16", types), toBF16: halfFamily(library, "writeBF16", types) };
}

export function arraysOf({ params }: Kernel): readonly ElementType[] {
  return params.flatMap(({ type }) => (isScalarName(type) ? [] : type));
}
