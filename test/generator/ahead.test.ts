import { expect, test } from "vitest";
import { isAlgorithm, readFolders } from "../../generator/load/files.js";
import { parseDocuments } from "../../generator/load/parse.js";
import { BUILTIN_PRIMITIVES } from "../../generator/model/paths.js";

// Only the built generator can start a thread.
const { parsedAhead, withBuiltInParsed } = await import("../../dist/generator/load/ahead.js");
const { USES_THREADS } = await import("../../dist/generator/model/threads.js");

test.skipIf(!USES_THREADS)("the other thread delivers each built-in file as this one would parse it", async () => {
  expect(await withBuiltInParsed({}, Promise.resolve("code"))).toBe("code");
  const files = readFolders([BUILTIN_PRIMITIVES]).value.filter((file) => !isAlgorithm(file));
  expect(files.length).toBeGreaterThan(0);
  for (const { source } of files) expect(parsedAhead(source.text)).toEqual(parseDocuments(source));
  expect(parsedAhead(`${files[0].source.text}# edited`)).toBeUndefined();
});
