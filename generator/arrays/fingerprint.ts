import { readdirSync } from "node:fs";
import { extname, parse } from "node:path";
import { fingerprintOf, type Tools } from "../cache/cache.js";
import { mayHaveForms } from "../compile/source/algorithms.js";
import { cached, groupBy } from "../model/collections.js";
import type { Algorithm, Primitive, Target } from "../model/definitions.js";
import type { Library } from "../model/library.js";

const STAGES = ["compile", "expand", "model", "print/typescript", "print/wat", "select"];
const MODULES =
  "arrays/compile arrays/kernels arrays/variants build/binaryen build/wasm build/wasm-target print/symbols print/text render/distribution";

/** The code that turns a family into JavaScript and WebAssembly. */
export function compilerTools(): Tools {
  const extension = extname(import.meta.url);
  const inStages = STAGES.flatMap((stage) =>
    readdirSync(new URL(`../${stage}/`, import.meta.url), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(extension))
      .map((name) => `${stage}/${name}`),
  );
  const paths = [...inStages.sort(), ...MODULES.split(" ").map((name) => name + extension)];
  const modules = paths.map((path) => new URL(`../${path}`, import.meta.url).href);
  return [...modules, "binaryen", "ts-morph"];
}

/** Where something was written has no effect on the code that it gives. */
function digestOf(value: unknown): string {
  const text = JSON.stringify(value, (key, inner) => {
    if (key === "location" || key === "file") return undefined;
    return inner instanceof Map ? [...inner] : typeof inner === "bigint" ? String(inner) : inner;
  });
  return fingerprintOf(text);
}

const textOf = ({ source }: Algorithm): string => source.text;
const isImported = ({ name }: Algorithm, text: string): boolean =>
  Array.from(text.matchAll(/\bfrom ["'](.*?)["']/g), ([, path = ""]) => parse(path).name).includes(parse(name).name);
const wordsOf = (text = ""): Set<string> => new Set(text.match(/\w+/g));

/**
 * Gives a digest of all in the library that some kernel source can depend on, which is every primitive whose name it
 * mentions, directly or not. So a package with one more primitive compiles one more family.
 */
export function fingerprinter(library: Library, targets: readonly Target[]): (source: string) => string {
  const named = library.primitives.flatMap((primitive) =>
    [primitive.name, primitive.functor].map((name) => ({ name, primitive })),
  );
  const byName = groupBy(named, ({ name }) => name);
  const mentions = new Map<string, readonly Primitive[]>();
  const mentionedIn = (text = ""): readonly Primitive[] =>
    cached(mentions, text, () =>
      [...wordsOf(text)].flatMap((word) => byName.get(word) ?? []).map(({ primitive }) => primitive),
    );
  const reach = (known: readonly Primitive[]): Set<Primitive> => {
    const reached = new Set(known);
    for (const { portable, bounds, family } of reached) {
      for (const body of [portable, bounds, family.helpers])
        for (const other of mentionedIn(body?.text)) reached.add(other);
    }
    return reached;
  };
  const digests = new Map<Primitive, string>();
  const base = digestOf(targets);
  return (source) => {
    const texts = new Set([source, ...library.algorithms.filter(mayHaveForms).map(textOf)]);
    for (const text of texts) {
      for (const algorithm of library.algorithms) if (isImported(algorithm, text)) texts.add(textOf(algorithm));
    }
    const reached = reach([...texts].flatMap((text) => mentionedIn(text)));
    return digestOf([base, [...texts], ...Array.from(reached, (one) => cached(digests, one, () => digestOf(one)))]);
  };
}
