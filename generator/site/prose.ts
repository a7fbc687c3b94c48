/** A run of an author's text. Nothing in it is markup, but what stands between backticks is set as code. */
export interface Span {
  readonly text: string;
  readonly isCode: boolean;
}

export function proseOf(text: string): readonly Span[] {
  return text
    .trim()
    .split(/`([^`]+)`/)
    .map((part, position) => ({ text: part, isCode: position % 2 === 1 }));
}
