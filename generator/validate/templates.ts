import type { Cursor } from "./cursor.js";

const TEMPLATE_OR_TEXT =
  /\/\/.*|\/\*[\s\S]*?\*\/|(["'`])(?:\\.|(?!\1)[^\\])*\1|\{\{\s*([#/]?)([\w.]+)(?: [\w.]+)?\s*\}\}/g;

/** Kernel TypeScript is no template: what a template would fill in is a constant there. Gives whether it has none. */
export function checkUntemplated(code: string | undefined, cursor: Cursor, params: readonly string[] = []): boolean {
  const found = Array.from(code?.matchAll(TEMPLATE_OR_TEXT) ?? []).find(([, , , name]) => name !== undefined);
  if (code === undefined || !found) return true;
  const [text, , sign, name = ""] = found;
  const advice = sign
    ? "Write an `if` or a `for`: tests of `V.isFloat`, `V.bits` and the like are decided while compiling."
    : `Write \`${params.includes(name) ? name : `V.${name}`}\`.`;
  const message = `Only definitions and references are templates, so \`${text}\` is not filled in here. ${advice}`;
  cursor.reportIn(code, found.index, "template/unsupported", message);
  return false;
}
