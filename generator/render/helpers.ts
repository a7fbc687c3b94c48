import { ts } from "ts-morph";
import { namesBoundBy } from "../compile/source/modules.js";
import { parseSnippet } from "../compile/source/syntax.js";
import { cached } from "../model/collections.js";
import type { Snippet } from "../model/snippet.js";

/** A family's helpers, as statements that can stand inside a function. */
export interface LocalHelpers {
  readonly names: ReadonlySet<string>;
  readonly text: string;
}

const known = new WeakMap<Snippet, LocalHelpers>();

/** As in the compiler, the last declaration of a name counts: an override may bring the original's helpers again. */
export function localHelpersOf(helpers: Snippet): LocalHelpers {
  return cached(known, helpers, () => {
    const { statements, endOfFileToken } = parseSnippet(helpers);
    const owners = new Map(
      statements.flatMap((one) => identifiersDeclaredBy(one).map(({ text }) => [text, one] as const)),
    );
    const live = new Set(owners.values());
    const kept = statements.filter((one) => live.has(one) || identifiersDeclaredBy(one).length === 0);
    const parts = kept.map(
      (one) => helpers.text.slice(one.pos, one.getStart()) + one.getText().replace(/^export\s+/, ""),
    );
    return { names: new Set(owners.keys()), text: [...parts, endOfFileToken.getFullText()].join("").trim() };
  });
}

export function identifiersDeclaredBy(statement: ts.Statement): readonly ts.Identifier[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesBoundBy(name));
  }
  const isNamed = ts.isFunctionDeclaration(statement) || ts.isEnumDeclaration(statement);
  return isNamed && statement.name ? [statement.name] : [];
}
