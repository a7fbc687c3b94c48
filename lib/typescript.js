// `#typescript`: the compiler inside ts-morph, for code that needs nothing else of it. It loads in half the time.
import { createRequire } from "node:module";

const fromTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));

const compiler = fromTsMorph("@ts-morph/common/dist/typescript.js");

// Its 2,000 members are getters in a hash table, and lowering asks `ts.isX(node)` millions of times. V8 treats the
// members of a prototype as constants, as long as they are fewer than about 1,000.
const muchUsed = Object.keys(compiler)
  .filter((name) => /^(is[A-Z]|SyntaxKind$|NodeFlags$)/.test(name))
  .map((name) => [name, { value: compiler[name] }]);
export const ts = Object.create(Object.create(compiler, Object.fromEntries(muchUsed)));

export function standardDeclarations() {
  return fromTsMorph("@ts-morph/common").getLibFiles();
}
