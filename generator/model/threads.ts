import { availableParallelism } from "node:os";

/** One core gains nothing from a second thread, and Node cannot start one from TypeScript source. */
export const USES_THREADS = availableParallelism() > 1 && import.meta.url.endsWith(".js");
