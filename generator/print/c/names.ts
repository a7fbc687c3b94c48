import type { ArrayRef, Label, Routine } from "../../compile/ir/nodes.js";
import { memoize } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { symbolParts } from "../symbols.js";

const KEYWORDS = `alignas alignof and asm auto bitand bitor bool break case catch char class compl concept const
  consteval constexpr constinit continue decltype default delete do double else enum explicit export extern false float
  for friend goto if inline int long mutable namespace new noexcept not nullptr operator or private protected public
  register requires restrict return short signed sizeof static struct switch template this throw true try typedef
  typeid typename typeof union unsigned using virtual void volatile while xor`;

/** Macros without parameters that compilers and C libraries spell like variables. */
const MACROS = "complex errno far i386 imaginary linux near noreturn pixel stderr stdin stdout sun unix vector";

const keywords = new Set(KEYWORDS.split(/\s+/));
const RESERVED = new Set([...keywords, ...MACROS.split(" ")]);

/**
 * Any other macro, and every type and function that printed code refers to, starts with a capital or has an underscore
 * before a letter. So a name of this form can hide none of them.
 */
const PLAIN = /^[a-z][A-Za-z0-9]*(_\d+)?$/;

/** A variable's name in C and C++: its own where that is safe. */
export const localName = memoize((name: string): string =>
  PLAIN.test(name) && !RESERVED.has(name) ? name : `v_${name}`,
);

/** A definition's code, with its parameters under their names in C. A keyword in it stays a keyword. */
export function withLocalNames(code: string, names: readonly string[]): string {
  if (names.every((name) => localName(name) === name)) return code;
  return code.replace(/\w+/g, (word) => (names.includes(word) && !keywords.has(word) ? localName(word) : word));
}

export function lengthName(array: ArrayRef): string {
  return `length_of_${array.name}`;
}

export function labelName({ name }: Label): string {
  return `after_${name}`;
}

/** Everything at file scope has its target in its name, so that a program can include the headers of several. */
export function globalName(target: Target, name: string): string {
  return `ls_${target.name.replaceAll("+", "_")}_${name}`;
}

export function symbolOf(routine: Routine, target: Target): string {
  return globalName(target, symbolParts(routine).join("_"));
}
