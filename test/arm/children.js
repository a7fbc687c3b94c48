// Once this is imported, each Node that the process starts is the one for Arm.
import { join } from "node:path";

process.env.OUTSIDE_NODE ??= process.execPath;
process.execPath = join(import.meta.dirname, "node");
