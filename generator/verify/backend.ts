import type { Layout } from "../../templates/testing/protocol.js";
import type { KernelFunction } from "../compile/ir/nodes.js";
import type { Target } from "../model/definitions.js";

/**
 * One call of one primitive, lowered as a kernel would lower it, with its bounds checks. Unlike a kernel it takes and
 * gives vectors, so that testing it relies on no other primitive. Only a predicate crosses as an `imask`, by way of
 * `toMask` and `toIMask`. `code.params` and `layout.params` correspond.
 */
export interface Probe {
  readonly code: KernelFunction;
  readonly layout: Layout;
}

/** How to start a host: a program that speaks `templates/testing/protocol.ts`. */
export interface HostCommand {
  readonly command: string;
  readonly args: readonly string[];
}

export interface BackendOptions {
  /** Cross-compile the C targets that this processor lacks, and run them under their emulators. */
  readonly emulate?: boolean | undefined;
  /** Compile the C targets with the address and undefined-behaviour sanitizers. */
  readonly sanitize?: boolean | undefined;
}

/** What `lanesmith test` needs in order to run the targets of one language. */
export interface Backend {
  /** Why the target cannot be tested on this machine, or nothing if it can. */
  obstacle(target: Target): string | undefined | Promise<string | undefined>;
  /** Whether the target holds a `mask` as an integer with a bit for each lane, rather than as a vector. */
  holdsMaskAsBits(target: Target): boolean;
  /** Builds a host for the probes, in an empty folder. Throws a `Fault` if a definition does not compile. */
  buildHost(target: Target, probes: readonly Probe[], folder: string): HostCommand | Promise<HostCommand>;
}
