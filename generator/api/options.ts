import { UsageError } from "../model/diagnostic.js";

const TEXTS = ["out", "dir", "name", "package", "packageVersion", "license", "baseline"];
const LISTS = ["dirs", "files"];

const isText = (value: unknown): boolean => typeof value === "string" && value !== "";

/** Callers in JavaScript have no type checker, and a shell turns an unset variable into an empty path. */
export function checkOptions<T extends object>(options: T, ...required: readonly (keyof T & string)[]): void {
  const given = new Map<string, unknown>(Object.entries(options ?? {}).filter(([, value]) => value !== undefined));
  const missing = required.find((key) => !given.has(key));
  if (missing) throw new UsageError(`The option \`${missing}\` is required.`);
  for (const [key, value] of given) {
    if (TEXTS.includes(key) && !isText(value)) throw new UsageError(`\`${key}\` must be text that is not empty.`);
    if (LISTS.includes(key) && !(Array.isArray(value) && value.every(isText))) {
      throw new UsageError(`\`${key}\` must be a list of paths, none of them empty.`);
    }
  }
}
