import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { array } from "./support.js";

const PAGE = readFileSync(new URL("../../docs/arrays.md", import.meta.url), "utf8");

test.each(Array.from(PAGE.matchAll(/```js\n(.*?)```/gs), ([, code], position) => [position + 1, code]))(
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
