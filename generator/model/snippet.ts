import type { Location } from "./diagnostic.js";

/** Code that knows where each of its characters was written: a whole file, or a body inside a YAML file. */
export interface Snippet {
  readonly text: string;
  locate(offset: number): Location;
}

export function fileSnippet(file: string, text: string): Snippet {
  let lineStarts: readonly number[] | undefined;
  return {
    text,
    locate(offset) {
      lineStarts ??= [0, ...Array.from(text.matchAll(/\n/g), (newline) => newline.index + 1)];
      let [low, high] = [0, lineStarts.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if ((lineStarts[middle] ?? 0) <= offset) low = middle;
        else high = middle - 1;
      }
      return { file, line: low + 1, column: offset - (lineStarts[low] ?? 0) + 1 };
    },
  };
}

/** One snippet after the other, on a new line. Each character keeps its location. */
export function joinSnippets(first: Snippet, second: Snippet): Snippet {
  const start = first.text.length + 1;
  return {
    text: `${first.text}\n${second.text}`,
    locate: (offset) => (offset < start ? first.locate(offset) : second.locate(offset - start)),
  };
}
