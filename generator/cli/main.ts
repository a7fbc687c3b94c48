import { Command, CommanderError } from "commander";
import { UsageError } from "../model/diagnostic.js";
import { lanesmithVersion } from "../model/paths.js";
import { addBuild } from "./build.js";
import { addCheck } from "./check.js";
import { addConfig, CONFIG_FAULT } from "./config.js";
import { addDocs } from "./docs.js";
import { addExplain } from "./explain.js";
import { addGenerate } from "./generate.js";
import { addInit } from "./init.js";
import { addNative } from "./native.js";
import { EXIT } from "./output.js";
import { addTargets } from "./targets.js";
import { addTest } from "./test.js";

const COMMANDS = [addInit, addGenerate, addCheck, addBuild, addTest, addNative, addExplain, addTargets, addDocs];

/** A reader such as `head` may leave early. The command still finishes, so its files and its exit code are as usual. */
function ignoreClosedPipe(thrown: NodeJS.ErrnoException): void {
  if (thrown.code !== "EPIPE") throw thrown;
}

/** Runs the command line, and gives the exit code. */
export async function main(args: readonly string[]): Promise<number> {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", ignoreClosedPipe);
  let exitCode: number = EXIT.success;
  const program = new Command("lanesmith")
    .description("Generates SIMD libraries from YAML, and compiles TypeScript kernels against them.")
    .version(lanesmithVersion())
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  addConfig(program);
  for (const add of COMMANDS) {
    add(program, (ok) => {
      exitCode = ok ? EXIT.success : EXIT.fault;
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (thrown) {
    if (thrown instanceof CommanderError && thrown.code === CONFIG_FAULT) return EXIT.fault;
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? EXIT.success : EXIT.usage;
    if (!(thrown instanceof UsageError)) throw thrown;
    console.error(`error: ${thrown.message}`);
    return EXIT.usage;
  }
}
