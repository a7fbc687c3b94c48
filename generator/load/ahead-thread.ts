import { parentPort, workerData } from "node:worker_threads";
import type { ParsedFiles } from "./ahead.js";
import { isAlgorithm, readFolders } from "./files.js";
import { parseDocuments } from "./parse.js";

const files: ParsedFiles = new Map(
  readFolders([workerData])
    .value.filter((file) => !isAlgorithm(file))
    .map(({ source }) => [source.text, parseDocuments(source)] as const)
    .filter(([, { diagnostics }]) => diagnostics.length === 0),
);
parentPort?.postMessage(files);
