import type { z } from "zod";
import type { Path, SourceDocument } from "../load/document.js";
import { unique } from "../model/collections.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { capitalized, listOf, quoted } from "../model/wording.js";
import { intendedKey, keysAt, valueHint } from "./vocabulary.js";

type Issue = z.core.$ZodIssue;

/** A fault, and the part of the document that has it. */
export interface Finding {
  readonly path: Path;
  readonly diagnostic: Diagnostic;
  /** For an unknown key: the key that it stands for. */
  readonly meant?: Path;
}

const YAML_WORDS: Readonly<Record<string, string>> = {
  object: "a mapping",
  record: "a mapping",
  array: "a list",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

/** Restates zod's issues in the terms of YAML, at their places. */
export function describeIssues(schema: z.ZodType, document: SourceDocument, issues: readonly Issue[]): Finding[] {
  const findings = issues.flatMap((issue) => describeIssue(schema, document, issue, issue.path));
  // A misspelled key is one mistake, though the right one is then missing too.
  const meant = new Set(findings.map((finding) => JSON.stringify(finding.meant)));
  return findings.filter(({ path, diagnostic }) => diagnostic.code !== MISSING_KEY || !meant.has(JSON.stringify(path)));
}

export const MISSING_KEY = "schema/missing-key";

export function missingKey(key: string): string {
  return `The key \`${key}\` is missing. Add it${EXAMPLES.has(key) ? `, as in \`${key}: ${EXAMPLES.get(key)}\`` : ""}.`;
}

const EXAMPLES = new Map([
  ["family", "blending"],
  ["name", "lerp"],
  ["summary", "Adds the lanes."],
  ["types", "all"],
  ["target", "simd128"],
  ["role", "register"],
]);

function describeIssue(schema: z.ZodType, document: SourceDocument, issue: Issue, path: Path): Finding[] {
  const value = valueAt(document.data, path);
  const subject = subjectOf(path);
  const atValue = (code: string, message: string): Finding[] => [
    { path, diagnostic: error(code, message, document.locate(path)) },
  ];
  if (value === undefined) return atValue(MISSING_KEY, missingKey(String(path.at(-1))));
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => unknownKey(key, schema, document, path));
    case "invalid_union": {
      const intended = intendedBranch(issue.errors, value);
      if (intended) return intended.flatMap((one) => describeIssue(schema, document, one, [...path, ...one.path]));
      const expected = issue.errors
        .flat()
        .flatMap((one) => (one.code === "invalid_type" ? [one.expected] : ["string"]));
      return atValue("schema/wrong-type", wrongType(path, expected, value));
    }
    case "invalid_type":
      return atValue("schema/wrong-type", wrongType(path, [issue.expected], value));
    case "invalid_value": {
      const allowed = issue.values.map(String);
      const hint = valueHint(String(value), allowed) || ` Use ${quoted(allowed, "or")}.`;
      return atValue("schema/wrong-value", `${capitalized(describeValue(value))} is not valid for ${subject}.${hint}`);
    }
    case "invalid_key": {
      if (keysAt(schema, path.slice(0, -1)).length > 0)
        return [unknownKey(String(path.at(-1)), schema, document, path.slice(0, -1))];
      const message = `${subject} is not a valid key. ${issue.issues[0]?.message ?? ""}`;
      return [{ path, diagnostic: error("schema/wrong-value", message, document.locateKey(path)) }];
    }
    default: {
      const message = `${capitalized(describeValue(value))} is not valid for ${subject}. ${issue.message}`;
      return atValue("schema/wrong-value", message);
    }
  }
}

function unknownKey(key: string, schema: z.ZodType, document: SourceDocument, parent: Path): Finding {
  const path = [...parent, key];
  const allowed = keysAt(schema, parent);
  const finding = (hint: string, meant?: string): Finding => ({
    path,
    diagnostic: error("schema/unknown-key", `Unknown key \`${key}\`. ${hint}`, document.locateKey(path)),
    meant: meant === undefined ? undefined : [...parent, meant],
  });
  // In `{ summary: a, b }`, the comma ends the text and `b` is a key with no value.
  if (valueAt(document.data, path) === null && /\W/.test(key)) {
    return finding("If it is part of the text before the comma, put that text in quotes.");
  }
  const isFlat = parent.length === 0 && valueAt(document.data, ["primitives"]) === undefined;
  const inEntry = isFlat ? intendedKey(key, keysAt(schema, ["primitives", 0])) : undefined;
  if (inEntry) return finding(`Did you mean \`${inEntry}\`, in an entry of the list \`primitives\`?`, "primitives");
  const meant = intendedKey(key, allowed);
  return finding(meant ? `Did you mean \`${meant}\`?` : `The keys here are ${quoted(allowed)}.`, meant);
}

/** Of the shapes that a key allows, the one that the author was writing: its faults are the ones worth reporting. */
function intendedBranch(branches: readonly (readonly Issue[])[], value: unknown): readonly Issue[] | undefined {
  const isOtherShape = (issue: Issue): boolean =>
    issue.path.length === 0 &&
    (issue.code === "invalid_type" || (issue.code === "invalid_value" && typeof value === "object"));
  return branches.find((issues) => !issues.some(isOtherShape));
}

function wrongType(path: Path, expected: readonly string[], value: unknown): string {
  const wanted = listOf(unique(expected.map((name) => YAML_WORDS[name] ?? name)), "or");
  return `${capitalized(subjectOf(path))} must be ${wanted}, but is ${describeValue(value)}.${fixFor(path, expected, value)}`;
}

function fixFor(path: Path, expected: readonly string[], value: unknown): string {
  if (path.length === 0) return " A file of definitions begins with `family:` or `target:`.";
  if (value === null) return " Give it a value, or remove it. A `#` after a space begins a comment.";
  if (expected.includes("number") && /^[+-]?(\d{16,}|0x[\da-f]{14,}|Infinity|NaN)$/i.test(String(value))) {
    return " Use a finite number, and no integer beyond 2^53.";
  }
  if (expected.includes("string")) return " If this is text, put it in quotes.";
  if (expected.includes("array")) return " Begin each entry with `- `.";
  return Array.isArray(value) && expected.includes("record") ? " Write it as `{ name: value, … }`." : "";
}

function describeValue(value: unknown): string {
  if (value === null) return "empty";
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : "a list";
  return typeof value === "object" ? "a mapping" : `\`${String(value).slice(0, 80)}\``;
}

function subjectOf(path: Path): string {
  const key = path.findLast((step) => typeof step === "string");
  if (key === undefined) return "the document";
  return typeof path.at(-1) === "number" ? `an entry of \`${key}\`` : `\`${key}\``;
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, step) => (typeof value === "object" && value !== null ? Reflect.get(value, step) : undefined),
    data,
  );
}
