import type { Location } from "./diagnostic.js";
import { bitsOf, type ElementType, type Relation } from "./element-types.js";
import type { Snippet } from "./snippet.js";

/** What the YAML says, validated. Nothing here depends on the order of files or of entries. */
export interface Definitions {
  /** From the lowest rank to the highest. */
  readonly targets: readonly Target[];
  /** By functor name. */
  readonly primitives: readonly Primitive[];
  readonly algorithms: readonly Algorithm[];
}

export const VECTOR_ROLES = ["register", "mask", "imask"] as const;
export const RESULT_ROLES = [...VECTOR_ROLES, "element", "int", "boolean"] as const;
export const ROLES = [...RESULT_ROLES, "index", "array", "immediate", "type"] as const;

export type VectorRole = (typeof VECTOR_ROLES)[number];
export type ResultRole = (typeof RESULT_ROLES)[number];
export type Role = (typeof ROLES)[number];

/** Which element type a value has: the primitive's own, its second one, a relative of its own, or a fixed one. */
export type TypeReference = "own" | "second" | Relation | ElementType;

export interface Parameter {
  readonly name: string;
  readonly role: Role;
  readonly of: TypeReference;
  readonly variadic: boolean;
  readonly default?: number | boolean;
  /** Of an `array`: the definitions write to it. */
  readonly writable: boolean;
  /** Of an `array` of `u16`: it takes a `Float16Array` too, as its bits. */
  readonly halves?: boolean;
  /** Of an `immediate`: it is at least 0 and less than this. */
  readonly below?: "lanes" | "lanes+1" | "bits" | number;
}

export interface Result {
  readonly role: ResultRole;
  readonly of: TypeReference;
}

/** The types that a `type` parameter takes, and how their width compares with the primitive's own type. */
export interface SecondType {
  readonly types: readonly ElementType[];
  readonly width: "any" | "same" | "double" | "half";
}

/** The element types that an entry is about. */
export interface Coverage {
  readonly types: readonly ElementType[];
  readonly to: readonly ElementType[];
}

/** Without `bits`, an entry is for every width of its targets. */
export interface ForWidths {
  readonly bits?: readonly Target["bits"][];
}

export interface Definition extends Coverage, ForWidths {
  readonly targets: readonly string[];
  readonly body: Snippet;
  /** On `reference`: the body is an expression for one lane. */
  readonly perLane: boolean;
  /** It handles the lanes one at a time, because the target has no better way. */
  readonly laneByLane: boolean;
  /** Optional features of the target. It is used only where all of them were asked for. */
  readonly requires?: readonly string[];
  /** It replaces a definition or a declared hole for the same target and type. */
  readonly overrides: boolean;
  /** The YAML file, relative to the folder that was given. */
  readonly file: string;
  readonly location: Location;
}

export interface DeclaredHole extends Coverage, ForWidths {
  readonly targets: readonly string[];
  readonly reason: string;
  /** It replaces a definition or another hole for the same target and type. */
  readonly overrides: boolean;
  readonly location: Location;
}

export interface Family {
  readonly name: string;
  /** The YAML file, relative to the folder that was given. */
  readonly file: string;
  /** Kernel TypeScript declarations that the family's `portable` and `bounds` can use. */
  readonly helpers?: Snippet;
}

export type Tolerance = "fused" | "reassociated" | { readonly ulps: number } | { readonly relative: number };

type ExampleScalar = number | boolean | string;
export type ExampleValue = ExampleScalar | readonly ExampleScalar[];

export interface Example {
  readonly types: readonly ElementType[];
  /** The register width, if the result depends on it. */
  readonly bits?: number;
  readonly args: readonly ExampleValue[];
  readonly result: ExampleValue;
  readonly location: Location;
}

export interface Primitive {
  readonly name: string;
  readonly functor: string;
  /** Another name, which reaches only the overloads that have it. */
  readonly alias?: string;
  readonly family: Family;
  readonly summary: string;
  readonly types: readonly ElementType[];
  readonly second?: SecondType;
  readonly params: readonly Parameter[];
  readonly returns?: Result;
  /** Where this gives one result of a primitive that has several: the name of that. */
  readonly resultOf?: string;
  readonly priority: number;
  /** For other primitives' bodies only: absent from the package's types. */
  readonly internal: boolean;
  /** Its portable body is compiled at each call, where the arguments may be constants. */
  readonly inline: boolean;
  /** Large and rarely run, so it is never inlined. */
  readonly cold: boolean;
  /** Kernel TypeScript that runs before any body and throws if the access is out of range. */
  readonly bounds?: Snippet;
  /** Kernel TypeScript that gives a bound on the result's lanes, from those on the operands'. */
  readonly atMost?: Snippet;
  readonly portable?: Snippet;
  /** The `reference` clauses are here too, as definitions for the reference target. */
  readonly definitions: readonly Definition[];
  readonly holes: readonly DeclaredHole[];
  readonly tolerance?: Tolerance;
  /** A warning for a user's call, where the kernel TypeScript `when` returns true. */
  readonly caution?: { readonly when: Snippet; readonly say: string };
  readonly examples: readonly Example[];
  readonly location: Location;
}

export const LANGUAGES = ["typescript", "wat", "c"] as const;
export type Language = (typeof LANGUAGES)[number];

/** The target that states what every primitive means, and that uncompiled kernels run on. */
export const REFERENCE_TARGET = "reference";

/** The abstract target that holds plain C. Its hyphen keeps it apart from any name that a user has given. */
export const BASE_OF_C = "any-c";

/** A template for each element type that has one. */
export type ByType = ReadonlyMap<ElementType, Snippet>;

/** Something that only some of a target's machines have. */
export interface OptionalFeature {
  /** The compiler's flags that enable it. */
  readonly features: readonly string[];
  /** The macro that those flags define. */
  readonly macro: string;
  /** A C expression that is true on a machine that has it. */
  readonly probe: string;
}

/** What tools call a C target's processors. */
export interface ToolchainNames {
  /** What a compiler for them defines. */
  readonly macro: string;
  /** What a cross-compiler is named for, and what Clang takes as its `--target`. */
  readonly triple: string;
  /** Node's `process.arch` there. */
  readonly node: string;
  /** The program that runs their code elsewhere, and the processor that it is to be. */
  readonly emulator: string;
  readonly cpu?: string | undefined;
}

/** The letters by which inline assembly asks for a register that can hold each kind of value. */
export type Constraints = Readonly<Partial<Record<"register" | "mask" | "float", string>>>;

/** A target, with all that it inherits filled in. */
export interface Target {
  readonly name: string;
  readonly summary: string;
  readonly file: string;
  readonly language: Language;
  /** Its own name, then those of the targets that it extends, nearest first. */
  readonly lineage: readonly string[];
  /** Dispatch prefers a higher rank. */
  readonly rank: number;
  /** The width of a register, or "lane" where it holds one element. */
  readonly bits: number | "lane";
  readonly representation: Readonly<Record<VectorRole, ByType>>;
  readonly variables: ReadonlyMap<string, ByType>;
  /** Declarations in the target's language, each emitted wherever a body mentions its name. */
  readonly helpers: ReadonlyMap<string, string>;
  /** What the toolchain must enable. */
  readonly features: readonly string[];
  /** WAT that runs only on a machine that has the target, or a C expression that is true there. */
  readonly probe?: Snippet;
  /** In C: the processor family. A target with none is for any processor, and has no `toolchain` either. */
  readonly architecture?: string;
  readonly toolchain?: ToolchainNames;
  readonly constraints: Constraints;
  /** In C: a mask is neither a vector nor an integer, and only the target's own code can look inside it. */
  readonly hasPredicates: boolean;
  /** In C: the system headers that its bodies need. */
  readonly includes: readonly string[];
  readonly optional: ReadonlyMap<string, OptionalFeature>;
  /** Set where this is another target with some of its optional features enabled. */
  readonly enhanced?: { readonly base: Target; readonly enabled: readonly string[] };
  readonly location: Location;
}

/** A file of kernel TypeScript that is part of the library. */
export interface Algorithm {
  /** Relative to its `algorithms` folder. */
  readonly name: string;
  readonly source: Snippet;
}

export function laneCount(target: Target, type: ElementType): number {
  return target.bits === "lane" ? 1 : target.bits / bitsOf(type);
}

const WIDTH_RATIOS = { same: 1, double: 2, half: 0.5 } as const;

/** The second types that go with a first one. */
export function secondTypes({ types, width }: SecondType, first: ElementType): readonly ElementType[] {
  return types.filter((type) => width === "any" || bitsOf(type) === bitsOf(first) * WIDTH_RATIOS[width]);
}

const VECTOR_ROLE_NAMES: ReadonlySet<string> = new Set(VECTOR_ROLES);

export function isVectorRole(role: string): role is VectorRole {
  return VECTOR_ROLE_NAMES.has(role);
}
