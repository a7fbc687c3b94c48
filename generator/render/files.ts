import { readFileSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import { cached } from "../model/collections.js";
import { MARKERS } from "../model/markers.js";
import { TEMPLATES } from "../model/paths.js";

export interface OutputFile {
  /** Relative to the output folder, with forward slashes. */
  readonly path: string;
  readonly content: string | Uint8Array;
}

export interface TextFile extends OutputFile {
  readonly content: string;
}

export function banner(source?: string): string {
  return `${MARKERS.package}${source ? ` from ${source}` : ""}. Do not edit.`;
}

const compiled = new Map<string, HandlebarsTemplateDelegate>();

/** Fills a template of `templates/`. Templates only loop and interpolate: the data has made every decision. */
export function renderTemplate(name: string, data: object): string {
  const template = cached(compiled, name, () => {
    const source = readFileSync(join(TEMPLATES, `${name}.hbs`), "utf8").replaceAll("\r\n", "\n");
    return Handlebars.compile(source, { strict: true, noEscape: true });
  });
  return template(data);
}
