import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { digitsOfTwoOverPi, SPLIT_CONSTANTS, split } from "./constants.js";
import { FLOAT_TYPES, type FloatType, FORMATS } from "./precise.js";
import { fitPolynomial } from "./remez.js";
import { SERIES, type Series } from "./series.js";

// Derives the constants of the math functions. With --check, it only compares them with the file.

const FILE = "primitives/math/coefficients.yaml";
/** The reduction of the largest f64 skips 40 digits, and reads the next 9. */
const DIGITS_OF_TWO_OVER_PI = 49;

/** The shortest text that gives the value back once it is rounded to the type. */
function printNumber(value: number, type: FloatType): string {
  for (let digits = 1; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (FORMATS[type].round(short) === value) return String(short);
  }
}

function wrapped(items: readonly string[], indent: string): string[] {
  return Array.from(`${items.join(", ")},`.matchAll(/\S.{0,108},/g), ([line]) => indent + line);
}

function printByType(name: string, comment: string, listOf: (type: FloatType) => readonly number[]): string[] {
  const rows = FLOAT_TYPES.flatMap((type) => {
    const items = listOf(type).map((value) => printNumber(value, type));
    const line = `  [${items.join(", ")}],`;
    return line.length <= 118 ? [line] : ["  [", ...wrapped(items, "    "), "  ],"];
  });
  return [`// ${comment}`, `const ${name} = [`, ...rows, "];"];
}

function printSeries({ name, formula, terms, interval, sample }: Series): string[] {
  const fitFor = (type: FloatType) =>
    fitPolynomial({ interval: interval(type), terms: terms[type], sample }, FORMATS[type].round);
  const fits = { f32: fitFor("f32"), f64: fitFor("f64") };
  const errors = FLOAT_TYPES.map((type) => `2^${Math.log2(fits[type].error).toFixed(1)}`).join(" and ");
  return printByType(name, `${formula}, with relative errors of ${errors}.`, (type) => fits[type].coefficients);
}

function printFile(): string {
  const digits = digitsOfTwoOverPi(DIGITS_OF_TWO_OVER_PI).map((digit) => `0x${digit.toString(16).padStart(6, "0")}`);
  const declarations = [
    ...SERIES.map(printSeries),
    ...SPLIT_CONSTANTS.map((constant) =>
      printByType(constant.name, `Parts that add up to ${constant.meaning}.`, (type) => split(constant, type)),
    ),
    ["// 2/π in base 2²⁴.", "const TWO_OVER_PI = Int32Array.of(", ...wrapped(digits, "  "), ");"],
  ];
  return [
    "# Written by `npm run math:coefficients`. To change it, edit scripts/math/.",
    "# Each list has a row for f32 and one for f64. Polynomials start with the constant term.",
    "family: math-coefficients",
    "helpers: |",
    declarations.map((lines) => lines.map((line) => `  ${line}\n`).join("")).join("\n"),
  ].join("\n");
}

const { values } = parseArgs({ options: { check: { type: "boolean" } } });
const [path, text] = [join(PACKAGE_ROOT, FILE), printFile()];
if (!values.check) {
  writeFileSync(path, text);
} else if (readFileSync(path, "utf8") !== text) {
  console.error(`${FILE} is not what the script derives. Run \`npm run math:coefficients\`.`);
  process.exitCode = 1;
}
