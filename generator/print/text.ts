import type { Target } from "../model/definitions.js";

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** The target's helpers that the code mentions, and those that they mention, in the order of the target's file. */
export function helpersFor({ helpers }: Pick<Target, "helpers">, code: readonly string[]): readonly string[] {
  const needed = new Set<string>();
  const scan = (text: string): void => {
    for (const word of new Set(text.match(/\w+/g))) {
      const helper = helpers.get(word);
      if (helper === undefined || needed.has(word)) continue;
      needed.add(word);
      scan(helper);
    }
  };
  code.forEach(scan);
  return Array.from(helpers).flatMap(([name, text]) => (needed.has(name) ? [text.trim()] : []));
}

/** In TypeScript and C, a definition that has a result and no `return` is an expression. */
export function asStatements(body: string, hasResult: boolean): string {
  if (hasResult && !/\breturn\b/.test(body)) return `return ${body.replace(/;\s*$/, "")};`;
  return body;
}

/** Text that is safe inside a one-line comment of any language. */
export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").replaceAll("*/", "* /").trim();
}
