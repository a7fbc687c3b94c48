import { existsSync } from "node:fs";
import { type Command, CommanderError } from "commander";
import { CONFIG_FILES } from "../model/paths.js";
import { EXIT, printDiagnostics, printJson } from "./output.js";

/** Makes the project's file the defaults of each command's options and arguments. The command line still wins. */
export function addConfig(program: Command): void {
  program
    .option("--config <file>", `a file of options (default: ${CONFIG_FILES[0]}, if there is one)`)
    .option("--no-config", "ignore the project's file of options")
    .configureHelp({ showGlobalOptions: true })
    .hook("preSubcommand", async (_, command) => {
      const file = program.opts<{ config?: string | false }>().config ?? CONFIG_FILES.find((name) => existsSync(name));
      // The command has not parsed its options yet.
      const has = (flag: string): boolean => program.args.includes(flag);
      if (!file || command.name() === "init" || has("--help") || has("-h")) return;
      const { value, diagnostics } = (await import("../validate/config.js")).readSettings(file, command.name());
      if (diagnostics.length === 0) return applySettings(value, command);
      if (has("--json")) {
        printJson(command.name() === "check" ? { diagnostics, collisions: [] } : { ok: false, diagnostics });
      } else {
        printDiagnostics(diagnostics, /--format[ =]github/.test(program.args.join(" ")) ? "github" : "text");
      }
      throw new CommanderError(EXIT.fault, CONFIG_FAULT, "The file of options has faults.");
    });
}

export const CONFIG_FAULT = "lanesmith.config";

function applySettings(settings: Readonly<Record<string, unknown>>, command: Command): void {
  for (const key of command.options.map((option) => option.attributeName())) {
    if (key in settings) command.setOptionValueWithSource(key, settings[key], "config");
  }
  for (const argument of command.registeredArguments) {
    if (argument.name() in settings) argument.argOptional().default(settings[argument.name()]);
  }
}
