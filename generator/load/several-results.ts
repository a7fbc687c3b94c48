import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import type { Path, SourceDocument } from "./document.js";
import { entriesOf, type Fields, isFields } from "./entries.js";
import type { Sources } from "./folders.js";

const LISTS = ["primitives", "extensions"];
const CODE = "primitive/signature";
/** What `picking` puts around a body. */
const AROUND = /^(return \(\(\) => \{\n|\(\n)([\s\S]*)\n(?:\}\)\(\)|\))\[\d+\];?$/;

/** An entry after the split: its place in the file, and which of its results it now stands for. */
interface Part {
  readonly entry: unknown;
  readonly position: number;
  readonly result?: number;
}

/**
 * Splits each primitive with a list under `returns` into an internal one for each result, so that every function of
 * every target gives one value. A form of the original name later calls them all.
 */
export function splitResults(sources: Sources): Staged<Sources> {
  const counts = new Map<unknown, number>();
  for (const entry of sources.documents.flatMap(entriesOf)) {
    if (isFields(entry) && Array.isArray(entry.returns) && entry.returns.length > 1)
      counts.set(functorOf(entry), entry.returns.length);
  }
  const diagnostics: Diagnostic[] = [];
  const documents = sources.documents.map((document) =>
    LISTS.reduce((split, list) => splitList(split, list, counts, diagnostics), document),
  );
  return { value: { ...sources, documents }, diagnostics };
}

const functorOf = (entry: Fields): unknown => entry.functor ?? entry.name;

function splitList(
  document: SourceDocument,
  list: string,
  counts: ReadonlyMap<unknown, number>,
  diagnostics: Diagnostic[],
): SourceDocument {
  const { data } = document;
  const entries = isFields(data) ? data[list] : undefined;
  if (!isFields(data) || !Array.isArray(entries)) return document;
  const parts = entries.flatMap((entry: unknown, position): Part[] => {
    const count = isFields(entry) ? counts.get(functorOf(entry)) : undefined;
    if (!isFields(entry) || !count) return [{ entry, position }];
    const faults = faultsOf(entry, count);
    for (const [path, message] of faults)
      diagnostics.push(error(CODE, message, document.locate([list, position, ...path])));
    if (faults.length > 0) return [];
    return Array.from({ length: count }, (_, result) => ({ entry: partOf(entry, result), position, result }));
  });
  if (parts.length === entries.length && parts.every(({ result }) => result === undefined)) return document;

  const partAt = ([first, position]: Path): Part | undefined => (first === list ? parts[Number(position)] : undefined);
  const asWritten = (path: Path): Path => {
    const part = partAt(path);
    const item = part?.result !== undefined && path.at(-1) === "implementation" ? [part.result] : [];
    return part ? [list, part.position, ...path.slice(2), ...item] : path;
  };
  return {
    label: document.label,
    data: { ...data, [list]: parts.map(({ entry }) => entry) },
    locate: (path) => document.locate(asWritten(path)),
    locateKey: (path) => document.locateKey(asWritten(path)),
    snippet(path, text) {
      const [, before = "", body = text] = (partAt(path)?.result !== undefined && AROUND.exec(text)) || [];
      const written = document.snippet(asWritten(path), body);
      return { text, locate: (offset) => written.locate(Math.max(0, offset - before.length)) };
    },
  };
}

function faultsOf({ definitions, examples, params }: Fields, count: number): [Path, string][] {
  const unlisted = (items: unknown, list: string, key: string, isExempt = (_: Fields): boolean => false) =>
    (Array.isArray(items) ? items : []).flatMap((item: unknown, position): [Path, string][] => {
      if (!isFields(item) || isExempt(item)) return [];
      const value = item[key];
      if (Array.isArray(value) && value.length === count) return [];
      return [
        [[list, position, key], `This primitive has ${count} results, so give a list of ${count} here, one for each.`],
      ];
    });
  const unfit = Object.entries(isFields(params) ? params : {}).flatMap(([name, param]): [Path, string][] => {
    const { role, writable }: Fields = isFields(param) ? param : { role: param };
    if (!String(role).endsWith("...") && !writable) return [];
    return [[["params", name], "A primitive with several results cannot be variadic, or write to an array."]];
  });
  return [
    ...unlisted(definitions, "definitions", "implementation", givesList),
    ...unlisted(examples, "examples", "result"),
    ...unfit,
  ];
}

/** In TypeScript, one body can give all the results. */
function givesList({ target, implementation }: Fields): boolean {
  return target === "scalar" && typeof implementation === "string";
}

function partOf(entry: Fields, result: number): Fields {
  const functor = `${functorOf(entry)}Result${result}`;
  const item = (value: unknown): unknown => (Array.isArray(value) ? value[result] : value);
  const code = (value: unknown): unknown => (typeof value === "string" ? picking(value, result) : item(value));
  const within =
    (changes: Readonly<Record<string, (value: unknown) => unknown>>) =>
    (value: unknown): unknown => {
      if (Array.isArray(value)) return value.map(within(changes));
      if (!isFields(value)) return code(value);
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, changes[key]?.(inner) ?? inner]));
    };
  const part = within({
    name: () => functor,
    functor: () => functor,
    returns: item,
    portable: code,
    reference: within({ lane: code, body: code }),
    definitions: within({ implementation: code }),
    examples: within({ result: item }),
  })(entry);
  const declares = Array.isArray(entry.returns) && entry.override !== true;
  return { ...(isFields(part) && part), ...(declares && { internal: true, resultOf: entry.name }) };
}

/** TypeScript that gives a list, as TypeScript that gives one of its items. */
function picking(body: string, result: number): string {
  return /\breturn\b/.test(body)
    ? `return (() => {\n${body.trimEnd()}\n})()[${result}];`
    : `(\n${body.trimEnd().replace(/;$/, "")}\n)[${result}]`;
}
