import { afterEach, expect, test, vi } from "vitest";
import { formatAnnotation } from "../../generator/cli/format.js";
import { printDiagnostics } from "../../generator/cli/output.js";
import { withProgress } from "../../generator/cli/progress.js";
import { error } from "../../generator/model/diagnostic.js";
import { workspace } from "../support/workspace.js";

const { isTTY } = process.stderr;
afterEach(() => {
  process.stderr.isTTY = isTTY;
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("a fault is shown with its line and as an annotation, with no colour in a pipe", () => {
  const project = workspace({ "defs/a.yaml": "{ target: 大, x: 1 }\n---\nfamily: a\nfamily: b\n" });
  vi.stubEnv("FORCE_COLOR", "1").stubEnv("NO_COLOR", undefined).stubEnv("GITHUB_WORKSPACE", project.dir);
  const { status, stdout, stderr } = project.cli("check", "defs", "--no-builtin", "--targets=none", "--format=github");
  const advice = "The key `family` is repeated. Merge the two, or start a new document with `---`.";
  expect(status).toBe(1);
  expect(stdout).toContain(
    `::error file=defs/a.yaml,line=4,col=1,title=load/duplicate-key::${advice}%0ASee defs/a.yaml:3:1\n`,
  );
  expect(stderr).toContain("    1 | { target: 大, x: 1 }\n      |               ^\n");
  expect(stderr).toContain(`defs/a.yaml:4:1: error load/duplicate-key: ${advice}
    4 | family: b
      | ^
  see defs/a.yaml:3:1
    3 | family: a
      | ^
`);
  expect(stderr).not.toContain("\x1b");
});

test("an annotation escapes what GitHub would read as its syntax", () => {
  vi.stubEnv("GITHUB_WORKSPACE", undefined);
  const fault = error("a/b", "100%\n::error::more", { file: "x,y:z.yaml", line: 2, column: 3 });
  expect(formatAnnotation(fault)).toBe("::error file=x%2Cy%3Az.yaml,line=2,col=3,title=a/b::100%25%0A::error::more");
});

test.each([
  [undefined, "\x1b[31merror a/b:\x1b[39m A \ufffd[2J."],
  ["1", "error a/b: A \ufffd[2J."],
])("a terminal gets colour unless NO_COLOR is set (%s), and never an author's control characters", (noColor, line) => {
  const print = vi.spyOn(console, "error").mockImplementation(() => {});
  vi.stubEnv("NO_COLOR", noColor).stubEnv("TERM", "xterm");
  process.stderr.isTTY = true;
  printDiagnostics([error("a/b", "A \x1b[2J.")]);
  expect(print.mock.calls[0]).toEqual([line]);
});

test.each([
  [false, ["[6 s] at 6…\n", "[12 s] at 12…\n"]],
  [true, [...[2, 6, 7, 12].map((time) => `\r\x1b[K[${time} s] at ${time}…`), "\r\x1b[K"]],
])("progress is shown only for long work (terminal: %s)", async (isTerminal, lines) => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  vi.stubEnv("TERM", "xterm");
  process.stderr.isTTY = isTerminal;
  await withProgress(async (onProgress) => {
    for (const time of [0, 2, 6, 7, 12]) {
      clock.mockReturnValue(time * 1000);
      onProgress(`at ${time}`);
    }
  });
  expect(write.mock.calls.flat()).toEqual(lines);
});
