import { Argument, Option } from "commander";

// What several commands take.

export function dirsArgument(): Argument {
  return new Argument("[dirs...]", "folders of YAML to add to the built-in library");
}

export function builtinOption(): Option {
  return new Option("--no-builtin", "leave out the built-in library");
}

export function targetsOption(byDefault: string): Option {
  return new Option(
    "--targets <list>",
    `target names, or min, max, native, none, with + and - (default: ${byDefault})`,
  );
}

export function jsonOption(): Option {
  return new Option("--json", "print the result as JSON");
}

export function formatOption(): Option {
  return new Option("--format <format>", "`github` also prints each fault as an annotation")
    .choices(["text", "github"])
    .conflicts("json");
}
