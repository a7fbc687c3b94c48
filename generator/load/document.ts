import type { Location } from "../model/diagnostic.js";
import type { Snippet } from "../model/snippet.js";
import type { Outline, Pair } from "./outline.js";

export type Path = readonly PropertyKey[];

/** Parsed data that can still say where each of its parts was written. */
export interface SourceDocument {
  /** The file's name as generated code cites it: relative to the folder that was given. */
  readonly label: string;
  readonly data: unknown;
  /** The value at the path or, where there is none, the nearest one around it. */
  locate(path: Path): Location;
  locateKey(path: Path): Location;
  snippet(path: Path, text: string): Snippet;
}

export function withPositions(
  label: string,
  source: Snippet,
  root: Outline | undefined,
  data: unknown,
): SourceDocument {
  const locateNode = (node: Outline | undefined): Location => source.locate(node?.start ?? 0);
  return {
    label,
    data,
    locate: (path) => locateNode(find(root, path).value),
    locateKey(path) {
      const { key, value } = find(root, path);
      return locateNode(key ?? value);
    },
    snippet: (path, text) => ({
      text,
      locate(offset) {
        const { value } = find(root, path);
        return value?.style ? source.locate(alignOffset(source.text, value, text, offset)) : locateNode(value);
      },
    }),
  };
}

function find(root: Outline | undefined, path: Path): Pair {
  let entry: Pair = { value: root };
  for (const step of path) {
    const next = childOf(entry.value, step);
    if (!next) return { value: entry.value };
    entry = next;
  }
  return entry;
}

function childOf(node: Outline | undefined, step: PropertyKey): Pair | undefined {
  if (node?.items && typeof step === "number") return { value: node.items[step] };
  return (
    node?.pairs?.find(({ name }) => name === String(step)) ??
    node?.pairs
      ?.filter(({ name }) => name === "<<")
      .flatMap(({ value }) => value?.items ?? [value])
      .map((parent) => childOf(parent, step))
      .find((entry) => entry !== undefined)
  );
}

/**
 * Finds in the file the character at `offset` in a scalar's value. Indentation, folding and quoting change white space
 * and add punctuation, but the value's other characters appear in the file in the same order.
 */
function alignOffset(file: string, { start, end, style }: Outline, value: string, offset: number): number {
  const isBlock = style === "BLOCK_LITERAL" || style === "BLOCK_FOLDED";
  let cursor = isBlock ? file.indexOf("\n", start) : start + (style === "PLAIN" ? 0 : 1);
  let found = cursor;
  for (const character of value.slice(0, offset + 1).replace(/\s/g, "")) {
    const next = file.indexOf(character, cursor);
    if (next < 0 || next >= end) break;
    found = next;
    cursor = next + 1;
  }
  return found;
}
