import type { Location } from "../model/diagnostic.js";
import type { Snippet } from "../model/snippet.js";

const TAG = /(\{\{.*?\}\}\}?)/;

interface Match {
  /** In the template. */
  readonly offset: number;
  /** How much of the line the template spells out. */
  readonly certainty: number;
}

/** Where an author wrote the character at `offset` of an expanded body. One that a tag gave is at that tag. */
export function originOf(template: Snippet, expanded: string, offset: number): Location {
  const start = offset === 0 ? 0 : expanded.lastIndexOf("\n", offset - 1) + 1;
  const [line = ""] = expanded.slice(start).split("\n", 1);
  const position = expanded.slice(0, start).split("\n").length - 1;
  const candidates = Array.from(template.text.trimEnd().matchAll(/^.*$/gm), (source, index) => {
    const match = matchLine(source[0], line, offset - start);
    return match ? [{ ...match, offset: source.index + match.offset, distance: Math.abs(index - position) }] : [];
  });
  const [best] = candidates.flat().sort((a, b) => b.certainty - a.certainty || a.distance - b.distance);
  return template.locate(best?.offset ?? template.text.search(/\S/));
}

/** Finds the pieces between a line's tags in the expanded line, in order. Those of a branch not taken are absent. */
function matchLine(source: string, line: string, column: number): Match | undefined {
  let [sourceStart, cursor, certainty] = [0, 0, 0];
  let offset = source.search(/\S/);
  if (offset < 0) return undefined;
  for (const part of source.split(TAG)) {
    const piece = TAG.test(part) ? "" : part.trim();
    const found = piece === "" ? -1 : line.indexOf(piece, cursor);
    if (found >= 0) {
      const pieceStart = sourceStart + part.indexOf(piece);
      const next = sourceStart + part.length;
      cursor = found + piece.length;
      certainty += piece.length;
      if (column >= found) offset = column < cursor ? pieceStart + column - found : Math.min(next, source.length - 1);
    } else {
      certainty -= piece.length / 2;
    }
    sourceStart += part.length;
  }
  return { offset, certainty };
}
