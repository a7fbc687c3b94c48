import type { z } from "zod";
import type { Path, SourceDocument } from "../load/document.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { didYouMean, listOf, quoted } from "../model/wording.js";
import { familySchema, primitiveSchema, targetSchema } from "./schema.js";

type Issue = z.core.$ZodIssue;

const KNOWN_KEYS = [
  ...[familySchema, primitiveSchema, targetSchema].flatMap((schema) => Object.keys(schema.shape)),
  ...["implementation", "reason", "role", "default", "writable", "below", "width", "of", "to", "lane", "body"],
];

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
export function describeIssues(document: SourceDocument, issues: readonly Issue[], base: Path = []): Diagnostic[] {
  return issues.flatMap((issue) => describeIssue(document, issue, [...base, ...issue.path]));
}

function describeIssue(document: SourceDocument, issue: Issue, path: Path): Diagnostic[] {
  const value = valueAt(document.data, path);
  const subject = subjectOf(path);
  const atValue = (code: string, message: string): Diagnostic[] => [error(code, message, document.locate(path))];
  if (value === undefined) return atValue("schema/missing-key", `The key ${subject} is missing.`);
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => {
        const hint = didYouMean(
          key,
          KNOWN_KEYS.filter((known) => known !== key),
        );
        return error("schema/unknown-key", `Unknown key \`${key}\`.${hint}`, document.locateKey([...path, key]));
      });
    case "invalid_union": {
      const intended = intendedBranch(issue.errors, value);
      if (intended) return describeIssues(document, intended, path);
      const expected = issue.errors
        .flat()
        .flatMap((one) => (one.code === "invalid_type" ? [one.expected] : ["string"]));
      return atValue("schema/wrong-type", wrongType(subject, expected, value));
    }
    case "invalid_type":
      return atValue("schema/wrong-type", wrongType(subject, [issue.expected], value));
    case "invalid_value": {
      const allowed = issue.values.map(String);
      const hint = didYouMean(String(value), allowed) || ` Use ${quoted(allowed, "or")}.`;
      return atValue("schema/wrong-value", `${describeValue(value)} is not valid for ${subject}.${hint}`);
    }
    case "invalid_key": {
      const message = `${subject} is not a valid key. ${issue.issues[0]?.message ?? ""}`;
      return [error("schema/wrong-value", message, document.locateKey(path))];
    }
    default:
      return atValue("schema/wrong-value", `${describeValue(value)} is not valid for ${subject}. ${issue.message}`);
  }
}

/** Of the shapes that a key allows, the one that the author was writing: its faults are the ones worth reporting. */
function intendedBranch(branches: readonly (readonly Issue[])[], value: unknown): readonly Issue[] | undefined {
  const isOtherShape = (issue: Issue): boolean =>
    issue.path.length === 0 &&
    (issue.code === "invalid_type" || (issue.code === "invalid_value" && typeof value === "object"));
  return branches.find((issues) => !issues.some(isOtherShape));
}

function wrongType(subject: string, expected: readonly string[], value: unknown): string {
  const wanted = listOf([...new Set(expected.map((name) => YAML_WORDS[name] ?? name))], "or");
  return `${subject} must be ${wanted}, but is ${describeValue(value).toLowerCase()}.`;
}

function describeValue(value: unknown): string {
  if (value === null) return "Empty";
  if (Array.isArray(value)) return value.length === 0 ? "An empty list" : "A list";
  return typeof value === "object" ? "A mapping" : `\`${String(value)}\``;
}

function subjectOf(path: Path): string {
  const key = path.findLast((step) => typeof step === "string");
  if (key === undefined) return "The document";
  return typeof path.at(-1) === "number" ? `an entry of \`${key}\`` : `\`${key}\``;
}

function valueAt(data: unknown, path: Path): unknown {
  return path.reduce<unknown>(
    (value, step) => (typeof value === "object" && value !== null ? Reflect.get(value, step) : undefined),
    data,
  );
}
