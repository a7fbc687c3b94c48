import type { UnpluginMessage } from "unplugin";
import { readText } from "../load/text.js";
import { attempt, type Diagnostic, formatLocation, type Location } from "../model/diagnostic.js";

export function sourceLineAt({ file, line }: Pick<Location, "file" | "line">): string | undefined {
  return attempt([], () => readText(file))?.text.split("\n")[line - 1];
}

function frameOf(location: Location): string | undefined {
  const source = sourceLineAt(location);
  if (source === undefined) return undefined;
  const [number, indent] = [String(location.line), source.slice(0, location.column - 1).replace(/[^\t]/g, " ")];
  return `${number} | ${source}\n${" ".repeat(number.length)} | ${indent}^`;
}

/** For a bundler that shows a position itself. Columns count from 0 there. */
export function locatedMessage({ code, message, locations }: Diagnostic): UnpluginMessage & { frame?: string } {
  const [first, ...others] = locations;
  return {
    message: [message, ...others.map((other) => `see ${formatLocation(other)}`)].join("\n"),
    code,
    ...(first && { loc: { ...first, column: first.column - 1 }, frame: frameOf(first) }),
  };
}

/** For a bundler that shows only text. */
export function plainMessage(diagnostic: Diagnostic): string {
  const { frame } = locatedMessage(diagnostic);
  return frame ? `${headline(diagnostic)}\n${frame}` : headline(diagnostic);
}

function headline(diagnostic: Diagnostic): string {
  const [first] = diagnostic.locations;
  return `${first ? `${formatLocation(first)}: ` : ""}${locatedMessage(diagnostic).message}`;
}

/** For a bundler that stops at its first error, so that the author still sees them all. */
export function combinedError(first: Diagnostic, others: readonly Diagnostic[]): Error {
  const { message, ...place } = locatedMessage(first);
  const error = new Error([message, ...others.map((other) => `Also at ${headline(other)}`)].join("\n"));
  // The compiler's own stack would tell the author nothing.
  return Object.assign(error, place, { plugin: "lanesmith", id: place.loc?.file, stack: `Error: ${error.message}` });
}
