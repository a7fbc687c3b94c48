import { Composer, type CST, type Document, Lexer, Parser, type Tags } from "yaml";
import { attempt, type Diagnostic, error, Fault, type Staged } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";
import { messageOf } from "../model/wording.js";
import { type Outline, outlineOf } from "./outline.js";
import { firstSlip, type Slip } from "./slips.js";

export interface ParsedDocument {
  readonly data: unknown;
  readonly outline: Outline | undefined;
}

export interface Parsed {
  readonly documents: readonly ParsedDocument[];
  /** What the parts that did not parse may have declared. */
  readonly lost: readonly string[];
}

type Span = readonly [start: number, end: number];

/** Each retry parses the file again, so a large file gets fewer. */
const RETRY_BYTES = 2 ** 21;
const MOST_RETRIES = 50;
const DECLARED_NAME = /(?<=\b(?:name|functor|^target|^family)"?:\s+["']?)[\w-]+/gm;

/** Parses a file. An entry with a slip in it is blanked and the rest parsed again, so that one run finds every slip. */
export function parseDocuments(source: Snippet): Staged<Parsed> {
  const diagnostics: Diagnostic[] = [];
  const lost: string[] = [];
  let { text } = source;
  const blank = ([start, end]: Span): void => {
    const part = text.slice(start, end);
    lost.push(...(part.match(DECLARED_NAME) ?? []));
    text = text.slice(0, start) + part.replace(/[^\n]+/g, (line) => " ".repeat(line.length)) + text.slice(end);
  };
  for (let retries = Math.min(MOST_RETRIES, RETRY_BYTES / text.length); retries >= 0; retries--) {
    const parsed = attempt(diagnostics, () => compose(text, source));
    if (!parsed) break;
    const slips = parsed.flatMap((document) => firstSlip(document, text) ?? []);
    if (slips.length === 0) {
      const documents = parsed.flatMap((one) => attempt(diagnostics, () => read(source, one)) ?? []);
      return { value: { documents, lost }, diagnostics };
    }
    // An alias whose anchor was blanked is no fault of its author's.
    const own = slips.filter(({ code }) => code !== "load/alias" || !/&\w/.test(blankedIn(source.text, text)));
    diagnostics.push(...own.map((slip) => toDiagnostic(slip, source)));
    if (slips.some(({ code }) => code.startsWith("limit/"))) break;
    for (const { offset } of slips) blank(entryAround(text, offset) ?? documentAround(text, offset));
  }
  lost.push(...(text.match(DECLARED_NAME) ?? []));
  return { value: { documents: [], lost }, diagnostics };
}

function blankedIn(original: string, text: string): string {
  const lines = text.split("\n");
  return original
    .split("\n")
    .filter((line, position) => line !== lines[position])
    .join("\n");
}

function toDiagnostic({ code, message, offset, related }: Slip, source: Snippet): Diagnostic {
  return error(code, message, ...[offset, related ?? []].flat().map(source.locate));
}

function compose(text: string, source: Snippet): readonly Document[] {
  function* tokens(): Generator<CST.Token> {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(text)) {
      yield* parser.next(lexeme);
      if (parser.stack.length <= LIMITS.nesting) continue;
      const message = `This is nested past the limit of ${LIMITS.nesting} levels. Look for an unclosed bracket.`;
      throw new Fault(error("limit/nesting", message, source.locate(parser.offset - 1)));
    }
    yield* parser.end();
  }
  // Repeated keys are among the slips, where finding them takes linear time.
  const options = { schema: "core", merge: true, uniqueKeys: false, customTags: withExactNumbers };
  return Array.from(new Composer(options).compose(tokens()));
}

/** A long integer would be rounded, and `library.json` can hold neither NaN nor an infinity. So these become text. */
function withExactNumbers(tags: Tags): Tags {
  return tags.map((tag) => {
    if (typeof tag === "string" || tag.collection || !/:(int|float)$/.test(tag.tag)) return tag;
    const isInteger = tag.tag.endsWith(":int");
    const resolve: typeof tag.resolve = (source, ...rest) => {
      const value = tag.resolve(source, ...rest);
      if (typeof value !== "number") return value;
      if (isInteger) return Number.isSafeInteger(value) ? value : source;
      return Number.isFinite(value) ? value : String(value);
    };
    return { ...tag, resolve };
  });
}

function read(source: Snippet, document: Document): readonly ParsedDocument[] {
  try {
    const data: unknown = document.toJS({ maxAliasCount: -1 });
    return data === null ? [] : [{ data, outline: outlineOf(document) }];
  } catch (thrown) {
    const message = `${messageOf(thrown)}. After \`<<:\` comes the alias of a mapping, or a list of them.`;
    const start = document.range?.[0] ?? 0;
    throw new Fault(error("load/yaml", message, source.locate(Math.max(start, source.text.indexOf("<<:", start)))));
  }
}

function spanAround(starts: readonly number[], offset: number, end: number): Span {
  return [starts.findLast((start) => start <= offset) ?? 0, starts.find((start) => start > offset) ?? end];
}

function startsOf(text: string, pattern: RegExp): number[] {
  return Array.from(text.matchAll(pattern), ({ index }) => index);
}

function documentAround(text: string, offset: number): Span {
  return spanAround(startsOf(text, /^---/gm), offset, text.length);
}

/** The entry of a top-level list, such as one primitive. It is found by indentation, as the text does not parse. */
function entryAround(text: string, offset: number): Span | undefined {
  const [start, end] = spanAround(startsOf(text, /^(?:[^\s#-]|---)/gm), offset, text.length);
  const list = text.slice(start, end);
  const dash = /^(?:primitives|extensions):.*\n(?:[ \t]*(?:#.*)?\n)*([ \t]*-)\s/.exec(list)?.[1];
  const starts = dash === undefined ? [] : startsOf(list, new RegExp(`^${dash}\\s`, "gm")).map((one) => start + one);
  return starts.some((one) => one <= offset) ? spanAround(starts, offset, end) : undefined;
}
