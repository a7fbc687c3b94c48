import { closest, distance } from "fastest-levenshtein";

/** "a", "a and b", "a, b and c". */
export function listOf(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

export function quoted(words: readonly string[], conjunction: "and" | "or" = "and"): string {
  return listOf(
    words.map((word) => `\`${word}\``),
    conjunction,
  );
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A sentence, with a space before it, that offers the nearest candidate. Empty where none is near. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const all = [...candidates];
  if (all.length === 0) return "";
  const best = all.find((candidate) => candidate.toLowerCase() === word.toLowerCase()) ?? closest(word, all);
  const isNear = distance(word.toLowerCase(), best.toLowerCase()) <= Math.max(1, Math.ceil(word.length / 3));
  return isNear ? ` Did you mean \`${best}\`?` : "";
}

export function messageOf(thrown: unknown): string {
  return typeof thrown === "object" && thrown !== null && "message" in thrown ? String(thrown.message) : String(thrown);
}
