import type { Primitive } from "../model/definitions.js";
import { UsageError } from "../model/diagnostic.js";
import { type ElementType, TYPE_WORDS, typesOf } from "../model/element-types.js";
import { didYouMean } from "../model/wording.js";

/** Words in a list, or in a string with commas or spaces between them. */
export type WordList = string | readonly (string | number)[];

export function wordsOf(list: WordList): readonly string[] {
  return [list]
    .flat()
    .join(" ")
    .split(/[\s,]+/)
    .filter(Boolean);
}

export function chooseTypes(list: WordList = "all"): readonly ElementType[] {
  const stranger = wordsOf(list).find((word) => !TYPE_WORDS.includes(word));
  if (stranger !== undefined) throw new UsageError(`Unknown type \`${stranger}\`.${didYouMean(stranger, TYPE_WORDS)}`);
  return typesOf(wordsOf(list));
}

/** Each word is a name, which stands for all its overloads, or a functor, or a family. */
export function choosePrimitives(list: WordList, primitives: readonly Primitive[]): readonly Primitive[] {
  const wordsFor = ({ name, resultOf, functor, family }: Primitive): string[] => [
    resultOf ?? name,
    functor,
    family.name,
  ];
  const [words, known] = [wordsOf(list), new Set(primitives.flatMap(wordsFor))];
  const stranger = words.find((word) => !known.has(word));
  if (stranger !== undefined) throw new UsageError(`Unknown primitive \`${stranger}\`.${didYouMean(stranger, known)}`);
  return primitives.filter((primitive) => wordsFor(primitive).some((word) => words.includes(word)));
}
