import type { SourceDocument } from "./document.js";

/** Parsed YAML that nothing has validated yet. */
export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function fieldsOf(value: unknown): Fields {
  return isFields(value) ? value : {};
}

/** What a document lists under `primitives`, whatever its shape. */
export function entriesOf({ data }: SourceDocument): readonly unknown[] {
  return isFields(data) && Array.isArray(data.primitives) ? data.primitives : [];
}
