import { expect, test } from "vitest";
import { blocksOf, readPage } from "../support/manual.js";
import { array } from "./support.js";

const PAGE = readPage("docs/arrays.md");

test.each(blocksOf("docs/arrays.md", "js").map((code, position) => [position + 1, code]))(
  "example %i gives what its comments say",
  (_, code) => {
    const checked = code
      .replace(/^import (\{.*\}) from .*/, "const $1 = array;")
      .replace(/^((?:const \w+ = )?)(.*); \/\/ (.*)$/gm, "$1check($2, () => ($3));");
    const check = (actual, expected) => {
      expect(actual).toEqual(expected());
      return actual;
    };
    expect.hasAssertions();
    new Function("array", "check", checked)(array, check);
  },
);

test("every function that the tables name exists", () => {
  const table = PAGE.slice(PAGE.indexOf("| Arithmetic"), PAGE.indexOf("- The arrays of one call"));
  const names = Array.from(table.matchAll(/`([^`(]*)[^`]*`/g)).flatMap(([, list]) =>
    /^[\w ]+$/.test(list) ? list.split(" ") : [],
  );
  expect(names.length).toBeGreaterThan(60);
  expect(Object.keys(array)).toEqual(expect.arrayContaining(names));
});
