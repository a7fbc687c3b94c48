import { z } from "zod";
import type { Path } from "../load/document.js";
import { unique } from "../model/collections.js";
import { didYouMean } from "../model/wording.js";

/** For each of our keys, what other generators call it, and what authors guess. */
const OTHER_KEYS: Readonly<Record<string, string>> = {
  name: "primitive_name function_name function op operation",
  functor: "functor_name name",
  types: "ctype ctypes type dtype dtypes data_type data_types element_type element_types base_type",
  target: "target_extension extension extension_name targets isa arch",
  params: "parameters args arguments inputs operands",
  returns: "return return_type result output",
  summary: "description brief brief_description detailed_description doc docs",
  implementation: "body code impl wat",
  definitions: "implementations definition impls",
  portable: "fallback generic body implementation",
  examples: "testing tests test",
  family: "name class category",
  default: "default_value",
  role: "ctype type kind",
  to: "additional_simd_template_base_type",
  requires: "lscpu_flags",
  features: "lscpu_flags flags",
  bits: "simdT_default_size_in_bits width vector_length",
  extends: "inherits base parent",
  override: "overrides replace replaces",
  dirs: "dir folders sources",
  out: "output outDir outdir",
};

/** For each type and role, what C, TSL and TypeScript call it. */
const OTHER_VALUES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [
      [`i${bits}`, `int${bits}_t int${bits} s${bits}`],
      [`u${bits}`, `uint${bits}_t uint${bits}`],
    ]),
  ),
  f32: "float float32",
  f64: "double float64",
  ints: "integers integer int",
  register: "vec vector reg v128 register_type Vec::register_type",
  mask: "mask_type Vec::mask_type",
  imask: "imask_type Vec::imask_type",
  element: "scalar number base_type Vec::base_type",
  int: "size_t integer i32",
  boolean: "bool",
  array: "pointer ptr",
};

function translate(word: string, allowed: readonly string[], words: Readonly<Record<string, string>>) {
  return allowed.find((ours) => Object.hasOwn(words, ours) && words[ours]?.split(" ").includes(word));
}

/** The allowed key that the author meant, if it is plain which. */
export function intendedKey(word: string, allowed: readonly string[]): string | undefined {
  if (allowed.includes(word)) return word;
  const nearest = didYouMean(word, allowed);
  return (
    translate(word, allowed, { ...OTHER_VALUES, ...OTHER_KEYS }) ??
    allowed.find((key) => nearest.includes(`\`${key}\``))
  );
}

/** A sentence, with a space before it, that offers the allowed value that the author meant. */
export function valueHint(word: string, allowed: readonly string[]): string {
  const ours = translate(word, allowed, OTHER_VALUES);
  const words = word.split(/[\s,]+/);
  if (words.length > 1 && words.every((one) => allowed.includes(one)))
    return ` Did you mean \`[${words.join(", ")}]\`?`;
  return ours ? ` Did you mean \`${ours}\`?` : didYouMean(word, allowed);
}

/** The keys that a mapping at the path may have. */
export function keysAt(schema: z.core.$ZodType, path: Path): readonly string[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodUnion) return unique(schema.options.flatMap((option) => keysAt(option, path)));
  const [step, ...rest] = path;
  if (schema instanceof z.ZodArray) return typeof step === "number" ? keysAt(schema.element, rest) : [];
  if (schema instanceof z.ZodRecord) {
    if (step !== undefined) return keysAt(schema.valueType, rest);
    return schema.keyType instanceof z.ZodEnum ? schema.keyType.options.map(String) : [];
  }
  if (!(schema instanceof z.ZodObject)) return [];
  return step === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(step)], rest);
}
