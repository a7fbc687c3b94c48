import { type Document, isAlias, isMap, isNode, isScalar, isSeq, type Node, type Scalar, visit } from "yaml";
import { cached } from "../model/collections.js";
import type { Location } from "../model/diagnostic.js";
import type { Snippet } from "../model/snippet.js";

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

export function withPositions(label: string, source: Snippet, document: Document, data: unknown): SourceDocument {
  const locateNode = (node: Node | undefined): Location => source.locate(node?.range?.[0] ?? 0);
  return {
    label,
    data,
    locate: (path) => locateNode(find(document, path).value),
    locateKey(path) {
      const { key, value } = find(document, path);
      return locateNode(key ?? value);
    },
    snippet: (path, text) => ({
      text,
      locate(offset) {
        const { value } = find(document, path);
        return isScalar(value) ? source.locate(alignOffset(source.text, value, text, offset)) : locateNode(value);
      },
    }),
  };
}

interface Entry {
  readonly key?: Node | undefined;
  readonly value?: Node | undefined;
}

function find(document: Document, path: Path): Entry {
  let entry: Entry = { value: resolve(document, document.contents) };
  for (const step of path) {
    const next = childOf(document, entry.value, step);
    if (!next) return { value: entry.value };
    entry = next;
  }
  return entry;
}

function childOf(document: Document, node: Node | undefined, step: PropertyKey): Entry | undefined {
  if (isSeq(node) && typeof step === "number") return { value: resolve(document, node.items[step]) };
  if (!isMap(node)) return undefined;
  const pair = node.items.find(({ key }) => isScalar(key) && key.source === String(step));
  if (pair) return { key: resolve(document, pair.key), value: resolve(document, pair.value ?? pair.key) };
  return node.items
    .filter(({ key }) => isScalar(key) && key.source === "<<")
    .map(({ value }) => resolve(document, value))
    .flatMap((merged) => (isSeq(merged) ? merged.items : [merged]))
    .map((parent) => childOf(document, resolve(document, parent), step))
    .find((entry) => entry !== undefined);
}

function resolve(document: Document, node: unknown): Node | undefined {
  if (isAlias(node)) return cached(aliasTargets, document, () => resolveAliases(document)).get(node);
  return isNode(node) ? node : undefined;
}

const aliasTargets = new WeakMap<Document, ReadonlyMap<Node, Node | undefined>>();

/** All in one pass: an alias's own `resolve` reads the whole document each time. */
function resolveAliases(document: Document): ReadonlyMap<Node, Node | undefined> {
  const [anchors, targets] = [new Map<string, Node>(), new Map<Node, Node | undefined>()];
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

/**
 * Finds in the file the character at `offset` in a scalar's value. Indentation, folding and quoting change white space
 * and add punctuation, but the value's other characters appear in the file in the same order.
 */
function alignOffset(file: string, scalar: Scalar, value: string, offset: number): number {
  const [start, end] = scalar.range ?? [0, 0];
  const isBlock = scalar.type === "BLOCK_LITERAL" || scalar.type === "BLOCK_FOLDED";
  let cursor = isBlock ? file.indexOf("\n", start) : start + (scalar.type === "PLAIN" ? 0 : 1);
  let found = cursor;
  for (const character of value.slice(0, offset + 1).replace(/\s/g, "")) {
    const next = file.indexOf(character, cursor);
    if (next < 0 || next >= end) break;
    found = next;
    cursor = next + 1;
  }
  return found;
}
