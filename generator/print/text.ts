import type { Target } from "../model/definitions.js";

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

export function asLines(code: string | readonly string[]): readonly string[] {
  return typeof code === "string" ? [code] : code;
}

/** Whether the code has this name as a whole word. */
export function mentions(code: string, name: string): boolean {
  return code.includes(name) && anyWordOf([name]).test(code);
}

/** Matches each of the names wherever it is a whole word. */
export function anyWordOf(names: Iterable<string>): RegExp {
  const words = [...names].filter((name) => /^\w+$/.test(name));
  return new RegExp(words.length > 0 ? `\\b(?:${words.join("|")})\\b` : "(?!)", "g");
}

/** The target's helpers that the code mentions, and those that they mention, in the order of the target's file. */
export function helpersFor({ helpers }: Pick<Target, "helpers">, code: readonly string[]): readonly string[] {
  if (helpers.size === 0) return [];
  const needed = new Set<string>();
  const mention = anyWordOf(helpers.keys());
  const scan = (text: string): void => {
    for (const word of text.match(mention) ?? []) {
      const helper = helpers.get(word);
      if (helper === undefined || needed.has(word)) continue;
      needed.add(word);
      scan(helper);
    }
  };
  code.forEach(scan);
  return Array.from(helpers).flatMap(([name, text]) => (needed.has(name) ? [text.trim()] : []));
}

const STRING_OR_COMMENT = /(["'`])(?:\\.|(?!\1)[^\\\n])*\1|\/\/.*|\/\*[\s\S]*?\*\//g;
const blank = (text: string): string => text.replace(/./g, " ");

/**
 * In TypeScript and C, a definition that has a result and no `return` is an expression. Its comments are blanked, since
 * one could swallow the semicolon, or part `return` from its value.
 */
export function asStatements(body: string, hasResult: boolean): string {
  if (!hasResult || /\breturn\b/.test(body.replace(STRING_OR_COMMENT, blank))) return body;
  const code = body.replace(STRING_OR_COMMENT, (text, quote) => (quote ? text : blank(text))).trimEnd();
  const start = code.length - code.trimStart().length;
  return `${code.slice(0, start)}return ${code.slice(start).replace(/;$/, "")};`;
}

/** Text that is safe inside a one-line comment of any language. */
export function oneLine(text: string): string {
  // A block comment's ends, C's trigraph for a backslash, and the tag that strips a declaration from the types.
  const tokens = /\*(?=\/)|\/(?=\*)|\?(?=\?\/)|@(?=internal)/g;
  const line = text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(tokens, "$& ")
    .trim();
  // In C, a backslash at the end would take the next line into the comment.
  return line.replace(/\\$/, "\\.");
}

/** Text that is safe inside a cell of a Markdown table. */
export function tableCell(text: string): string {
  return oneLine(text).replaceAll("|", "\\|").replaceAll("<", "&lt;");
}
