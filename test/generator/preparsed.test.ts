import { expect, test } from "vitest";
import { isAlgorithm, readFolders } from "../../generator/load/files.js";
import { parseDocuments } from "../../generator/load/parse.js";
import { BUILTIN_PRIMITIVES } from "../../generator/model/paths.js";

// Only the built generator has them.
const { preparsed } = await import("../../dist/generator/load/preparsed.js");
const sources = readFolders([BUILTIN_PRIMITIVES])
  .value.filter((file) => !isAlgorithm(file))
  .map(({ source }) => source);

test("the build keeps each built-in file as the parser gives it", () => {
  expect(sources.length).toBeGreaterThan(0);
  for (const source of sources) expect(preparsed(source.text)).toEqual(parseDocuments(source).value);
});

test("a file that was edited after the build is parsed anew", () => {
  expect(preparsed(`${sources[0].text}# edited`)).toBeUndefined();
});
