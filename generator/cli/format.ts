import { isAbsolute, relative, resolve } from "node:path";
import picocolors from "picocolors";
import { readText } from "../load/text.js";
import { cached } from "../model/collections.js";
import { attempt, type Diagnostic, formatLocation, type Location } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";

/** The most of a source line that is shown, around the fault. */
const EXCERPT_WIDTH = 120;
/** The faults that are about a whole file, whose first line would only mislead. */
const WHOLE_FILE = /^(drift|write|init)\//;

/** Formats diagnostics for people, each with its line of source. */
export class TextFormat {
  private readonly paint: ReturnType<typeof picocolors.createColors>;
  private readonly files = new Map<string, readonly string[]>();

  constructor(coloured: boolean) {
    this.paint = picocolors.createColors(coloured);
  }

  format({ severity, code, message, locations: [first, ...others] }: Diagnostic): string {
    const { bold, red, yellow } = this.paint;
    const accent = severity === "error" ? red : yellow;
    const place = first ? bold(`${printable(formatLocation(first))}: `) : "";
    const unmentioned = others.filter((other) => !message.includes(formatLocation(other)));
    return [
      `${place}${accent(`${severity} ${code}:`)} ${message.split("\n").map(printable).join("\n  ")}`,
      ...(first && !WHOLE_FILE.test(code) ? this.excerpt(first, accent) : []),
      ...unmentioned.flatMap((other) => [`  see ${printable(formatLocation(other))}`, ...this.excerpt(other, accent)]),
    ].join("\n");
  }

  private excerpt({ file, line, column }: Location, accent: (text: string) => string): readonly string[] {
    const lines = cached(
      this.files,
      file,
      () => attempt([], () => readText(file, LIMITS.fileBytes).text.split("\n")) ?? [],
    );
    const text = lines[line - 1];
    if (!text?.trim()) return [];
    const start = Math.max(0, Math.min(column - EXCERPT_WIDTH / 2, text.length - EXCERPT_WIDTH));
    const [before, after] = [start > 0 ? "…" : "", start + EXCERPT_WIDTH < text.length ? "…" : ""];
    const shown = printable(`${before}${text.slice(start, start + EXCERPT_WIDTH)}${after}`);
    const lead = " ".repeat(widthOf(before + text.slice(start, column - 1)));
    const gutter = (label: string): string => this.paint.dim(`${label.padStart(5)} |`);
    return [`${gutter(String(line))} ${shown}`, `${gutter("")} ${lead}${accent("^")}`];
  }
}

/** An author's text must not steer the terminal. Each character keeps its column. */
function printable(text: string): string {
  return text.replaceAll("\t", "→").replace(/\p{Cc}/gu, "\ufffd");
}

/** In a terminal's cells: marks take none, and East Asian characters and emoji two. */
function widthOf(text: string): number {
  const wide = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;
  return Array.from(text.replace(/\p{M}/gu, "").replace(wide, "  ")).length;
}

/** A workflow command, which GitHub shows at the line of a pull request. */
export function formatAnnotation({ severity, code, message, locations: [first, ...others] }: Diagnostic): string {
  const escaped = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const place = first ? { file: inRepository(first.file), line: first.line, col: first.column } : {};
  const properties = Object.entries({ ...place, title: code }).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`,
  );
  const unmentioned = others.map(formatLocation).filter((other) => !message.includes(other));
  const text = [message, ...unmentioned.map((other) => `See ${other}`)].join("\n");
  return `::${severity} ${properties.join(",")}::${escaped(text, /[%\r\n]/g)}`;
}

/** GitHub takes paths from the repository's root, wherever the step runs. */
function inRepository(file: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(file));
  return (path.startsWith("..") || isAbsolute(path) ? file : path).replaceAll("\\", "/");
}
