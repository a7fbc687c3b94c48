import type { z } from "zod";
import type { Path, SourceDocument } from "../load/document.js";
import { groupBy, unique } from "../model/collections.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { describeIssues, type Finding, valueAt } from "./issues.js";

/** What remains of a document once the parts with faults are left out. */
export interface Salvaged<T> {
  /** Absent if a fault is in what the whole document depends on. */
  readonly sound?: { readonly data: T; readonly document: SourceDocument };
  /** The names of the entries that were left out, in whole or in part. */
  readonly doubtful: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

const ENTRY_LISTS: Path = ["primitives", "extensions"];
/** An entry can be checked without these keys, or without any one item of those that are lists. */
const DISPENSABLE: Path = ["definitions", "unsupported", "examples", "reference", "portable", "tolerance"];

/** Parses a document. One fault costs only its own part, so that the same run finds the faults in the others. */
export function salvage<T>(schema: z.ZodType<T>, document: SourceDocument): Salvaged<T> {
  const whole = schema.safeParse(document.data);
  if (whole.success) return { sound: { data: whole.data, document }, doubtful: [], diagnostics: [] };
  const faults = describeIssues(schema, document, whole.error.issues);
  const diagnostics = faults.map(({ diagnostic }) => diagnostic);
  // Text that was meant for no key that we know can go, and the rest of the document means what it did.
  const isSpare = ({ path, meant, diagnostic }: Finding): boolean =>
    path.length === 1 && diagnostic.code === "schema/unknown-key" && (!meant || meant[0] === "summary");
  const parts = faults.map((fault) => (isSpare(fault) ? fault.path : partAround(fault.path)));
  const rest = without(document, parts);
  const data = parts.every((part) => part.length > 0) ? schema.safeParse(rest.data).data : undefined;
  if (data === undefined) return { doubtful: namesIn(document.data), diagnostics };
  const doubtful = parts.flatMap((part) => namesIn(valueAt(document.data, part.slice(0, 2))));
  return { sound: { data, document: rest }, doubtful, diagnostics };
}

function partAround(path: Path): Path {
  const [list = "", , key = "", item] = path;
  if (!ENTRY_LISTS.includes(list)) return [];
  if (!DISPENSABLE.includes(key)) return path.slice(0, 2);
  return path.slice(0, typeof item === "number" && key !== "reference" ? 4 : 3);
}

/** What an entry or a document may have declared, however its keys are spelled. */
function namesIn(data: unknown): string[] {
  if (Array.isArray(data)) return data.flatMap(namesIn);
  if (typeof data !== "object" || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) => {
    if (typeof value === "string") return /^n..e$|name|functor|^target$|^family$/i.test(key) ? [value] : [];
    return key.startsWith("prim") ? namesIn(value) : [];
  });
}

/** The document without some of its parts. The others keep their locations, though they move up in their lists. */
function without(document: SourceDocument, parts: readonly Path[]): SourceDocument {
  const byParent = groupBy(parts, (part) => JSON.stringify(part.slice(0, -1)));
  const isRemoved = (parent: Path, step: PropertyKey): boolean =>
    byParent.get(JSON.stringify(parent))?.some((part) => part.at(-1) === step) ?? false;
  const copy = (value: unknown, path: Path): unknown => {
    if (typeof value !== "object" || value === null) return value;
    const entries: [PropertyKey, unknown][] = Array.isArray(value) ? [...value.entries()] : Object.entries(value);
    const kept = entries
      .filter(([step]) => !isRemoved(path, step))
      .map(([step, inner]) => [step, copy(inner, [...path, step])] as const);
    return Array.isArray(value) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
  };
  const original = (path: Path): Path => {
    const steps: PropertyKey[] = [];
    for (const step of path) {
      const removed = byParent.get(JSON.stringify(steps))?.map((part) => Number(part.at(-1))) ?? [];
      const skip = (position: number, gap: number): number => (gap <= position ? position + 1 : position);
      steps.push(
        typeof step === "number"
          ? unique(removed)
              .sort((a, b) => a - b)
              .reduce(skip, step)
          : step,
      );
    }
    return steps;
  };
  return {
    label: document.label,
    data: copy(document.data, []),
    locate: (path) => document.locate(original(path)),
    locateKey: (path) => document.locateKey(original(path)),
    snippet: (path, text) => document.snippet(original(path), text),
  };
}
