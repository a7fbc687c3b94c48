import { ts } from "ts-morph";
import { algorithmFileOf } from "../../load/algorithm-names.js";
import { cached, groupBy } from "../../model/collections.js";
import type { Algorithm } from "../../model/definitions.js";
import { type ElementType, typesOf } from "../../model/element-types.js";
import { type ImportResolver, type KernelModule, readModule, SIMD_MODULE } from "./modules.js";
import { hasModifier, refusal, tagOf } from "./syntax.js";

/**
 * A function of the library that callers reach as a member of a namespace, as `f32.map(…)` reaches
 * `map1(f32, …)`. It is declared by the tag `@form map`. Forms of one name differ in their numbers of parameters.
 */
export interface Form {
  readonly name: string;
  readonly node: ts.FunctionDeclaration;
  readonly exportName: string;
  /** Not counting the namespace. */
  readonly arity: number;
  readonly types: readonly ElementType[];
  readonly algorithm: Algorithm;
  readonly module: KernelModule;
}

export interface Algorithms {
  /** Parses a file when it is first asked for. Most serve only `/array`. */
  moduleOf(algorithm: Algorithm): KernelModule;
  readonly forms: ReadonlyMap<string, readonly Form[]>;
}

/** The element types that each constraint on a form's type parameter allows. */
const CONSTRAINTS: Readonly<Record<string, string>> = {
  Float: "floats",
  Integer: "ints",
  SignedInteger: "signed",
  UnsignedInteger: "unsigned",
};

const known = new WeakMap<readonly Algorithm[], Algorithms>();

/** Indexes the library's kernel TypeScript. */
export function readAlgorithms(algorithms: readonly Algorithm[]): Algorithms {
  return cached(known, algorithms, () => {
    const modules = new Map<Algorithm, KernelModule>();
    const resolve: ImportResolver = (specifier) => {
      if (isSimdSpecifier(specifier.text)) return SIMD_MODULE;
      const name = algorithmFileOf(specifier.text);
      const algorithm = algorithms.find((candidate) => candidate.name === name);
      if (algorithm) return moduleOf(algorithm);
      throw refusal(specifier, "import", "An algorithm imports from `lanesmith/simd` and from other algorithms only.");
    };
    const moduleOf = (algorithm: Algorithm): KernelModule =>
      cached(modules, algorithm, () => readModule(algorithm.source, true, resolve));
    const forms = algorithms
      .filter(({ source }) => source.text.includes("@form"))
      .flatMap((algorithm) => formsOf(algorithm, moduleOf(algorithm)));
    return { moduleOf, forms: groupBy(forms, (form) => form.name) };
  });
}

export function algorithmNamed(file: string, algorithms: readonly Algorithm[]): KernelModule | undefined {
  const algorithm = algorithms.find(({ name }) => name === file);
  return algorithm && readAlgorithms(algorithms).moduleOf(algorithm);
}

export function isSimdSpecifier(specifier: string): boolean {
  return /\/simd(\.js)?$/.test(specifier);
}

function formsOf(algorithm: Algorithm, module: KernelModule): Form[] {
  return module.file.statements.filter(ts.isFunctionDeclaration).flatMap((node) => {
    const name = tagOf(node, "form");
    if (name === undefined) return [];
    const [typeParameter] = node.typeParameters ?? [];
    const isExported = hasModifier(node, ts.SyntaxKind.ExportKeyword);
    if (!/^[a-z]\w*$/i.test(name) || !node.name || !isExported || typeParameter?.name.text !== "T" || !node.type) {
      const message = "A form is written `/** @form name */ export function f<T extends …>(V: Simd<T>, …): Result`.";
      throw refusal(node, "form", message);
    }
    const group = CONSTRAINTS[typeParameter.constraint?.getText() ?? ""];
    const types = typesOf(tagOf(node, "types")?.split(" ") ?? group ?? "all");
    return [{ name, node, exportName: node.name.text, arity: node.parameters.length - 1, types, algorithm, module }];
  });
}
