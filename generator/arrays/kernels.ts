import { functionNamed, type LocatedFunction } from "../compile/exports.js";
import { isScalarName, type Kernel, type KernelParameter, readParameter } from "../compile/kernels.js";
import type { Value } from "../compile/lower/core/values.js";
import { algorithmNamed } from "../compile/source/algorithms.js";
import { locate } from "../compile/source/syntax.js";
import { type ElementType, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import type { Family } from "./function.js";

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

/** The parameters that `...block: Block` stands for in a `columns` kernel. */
export const BLOCK: readonly KernelParameter[] = [
  { name: "width", type: "int" },
  { name: "height", type: "int" },
  { name: "first", type: "number" },
  { name: "rows", type: "number" },
];

/** A family of functions that take a namespace, and then what a kernel may take. */
export function genericFamily(name: string, generics: Iterable<readonly [ElementType, LocatedFunction]>): Family {
  const kernels = Array.from(generics, ([type, generic]) => {
    const params = generic.node.parameters
      .slice(1)
      .flatMap((param) =>
        param.dotDotDotToken && param.type?.getText() === "Block" ? BLOCK : readParameter(param, generic.module, type),
      );
    const specialize: Kernel["specialize"] = (values) => [namespace(type), ...values];
    return [type, specialized(generic, { name: `${name}_${type}`, params, specialize })] as const;
  });
  return { name, kernels: new Map(kernels) };
}

/** Moves the elements that a reduction's `where` selects. One type of each width serves for all, which keeps bundles small. */
export function compactFamily(library: Library, widths: readonly ElementType[] = ["u8", "u16", "i32", "i64"]): Family {
  const generic = algorithm(library, "sequences.ts", "keepSelected");
  return genericFamily("compact", generic ? widths.map((type) => [type, generic]) : []);
}

function halfFamily(library: Library, name: string, types: readonly ElementType[]): Family {
  const generic = algorithm(library, "half-floats.ts", name);
  return genericFamily(name, generic ? types.map((type) => [type, generic]) : []);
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
