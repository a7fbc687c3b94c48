// `#typescript`: the compiler inside ts-morph, for code that needs nothing else of it. It loads in half the time.
import { createRequire } from "node:module";

const fromTsMorph = createRequire(createRequire(import.meta.url).resolve("ts-morph"));

// Each of its members is a getter, which the engine cannot inline. Lowering reads them millions of times.
export const ts = { ...fromTsMorph("@ts-morph/common/dist/typescript.js") };

export function standardDeclarations() {
  return fromTsMorph("@ts-morph/common").getLibFiles();
}
