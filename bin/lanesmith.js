#!/usr/bin/env node
import module from "node:module";

// From Node 22 on. Compiling TypeScript's own source is a good part of a short command.
if (process.env.LANESMITH_CACHE !== "off") module.enableCompileCache?.();

const { main } = await import("../dist/generator/cli/main.js");
process.exitCode = await main(process.argv.slice(2));
