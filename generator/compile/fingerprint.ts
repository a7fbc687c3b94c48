import { fingerprintOf } from "../cache/cache.js";
import { cached, groupBy, memoize } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import type { Library } from "../model/library.js";

/** Gives a digest of all in a library that the code of some primitives, and of its algorithms, can depend on. */
export type Fingerprinter = (primitives: readonly Primitive[]) => string;

const known = new WeakMap<Library, Fingerprinter>();

/** Code depends on the primitives that it names, directly or not. So a change to one leaves most digests as they were. */
export function fingerprinterOf(library: Library): Fingerprinter {
  return cached(known, library, () => {
    const named = library.primitives.flatMap((primitive) =>
      [primitive.name, primitive.functor, primitive.alias].map((name) => ({ name, primitive })),
    );
    const byName = groupBy(named, ({ name }) => name);
    const namedIn = memoize((text: string): readonly Primitive[] =>
      Array.from(membersIn(text)).flatMap((name) => byName.get(name)?.map(({ primitive }) => primitive) ?? []),
    );
    const digestOfPrimitive = memoize((primitive: Primitive) => digestOf(primitive));
    const digestOfReach = (primitives: readonly Primitive[]): string => {
      const reached = new Set(primitives);
      for (const { portable, bounds, family } of reached) {
        for (const body of [portable, bounds, family.helpers])
          for (const other of namedIn(body?.text ?? "")) reached.add(other);
      }
      return fingerprintOf(Array.from(reached, digestOfPrimitive).join());
    };
    const { algorithms } = library;
    const base = digestOf([algorithms, digestOfReach(algorithms.flatMap(({ source }) => namedIn(source.text)))]);
    return (primitives) => base + digestOfReach(primitives);
  });
}

/** Of part of the definitions. Where something was written has no effect on the code that it gives. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify(value, (key, inner) => {
    if (key === "location" || key === "file") return undefined;
    return inner instanceof Map ? [...inner] : typeof inner === "bigint" ? String(inner) : inner;
  });
  return fingerprintOf(text);
}

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|(["'`])(?:\\.|(?!\1)[^\\])*\1|[\w$]+|\S/g;

/** The words that may name a member of a namespace: after a dot, as a key of a pattern, or in a string. */
function membersIn(code: string): ReadonlySet<string> {
  const members = new Set<string>();
  const brackets: string[] = [];
  let previous = "";
  for (const [token, quote] of code.matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (quote) members.add(token.slice(1, -1));
    else if ("([{".includes(token)) brackets.push(token);
    else if (")]}".includes(token)) brackets.pop();
    else if (previous === "." || (brackets.at(-1) === "{" && "{,".includes(previous))) members.add(token);
    previous = token;
  }
  return members;
}
