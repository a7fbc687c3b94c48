import { expect, test } from "vitest";
import { build, check, docs, explain, generate, init, test as runTests, UsageError } from "../../generator/index.js";

const API = { build, check, docs, explain, generate, init, test: runTests };

test.each([
  ["generate", undefined, "The option `out` is required."],
  ["generate", { out: "" }, "`out` must be text that is not empty."],
  ["docs", { out: undefined }, "The option `out` is required."],
  ["explain", {}, "The option `name` is required."],
  ["build", { out: "dist" }, "The option `files` is required."],
  ["build", { files: "k.ts", out: "dist" }, "`files` must be a list of paths, none of them empty."],
  ["check", { dirs: "defs" }, "`dirs` must be a list of paths, none of them empty."],
  ["test", { dirs: [""] }, "`dirs` must be a list of paths, none of them empty."],
  ["init", { dir: 5 }, "`dir` must be text that is not empty."],
])("%s(%j) is a wrong call", async (name, options, message) => {
  await expect(API[name](options)).rejects.toStrictEqual(new UsageError(message));
});
