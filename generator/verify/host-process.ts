import { spawn } from "node:child_process";
import { JOB_HEADER_BYTES } from "../../templates/testing/protocol.js";
import { present } from "../model/collections.js";
import type { HostCommand } from "./backend.js";

export interface Job {
  readonly probe: number;
  readonly functor: string;
  readonly frameBytes: number;
  readonly frames: Uint8Array;
}

/** The frames that came back. If the host died, `death` says how, and the frame after the last one is the cause. */
export interface Reply {
  readonly frames: Uint8Array<ArrayBuffer>;
  readonly death?: string;
}

/** A host that is silent for this long is in an endless loop: a job takes milliseconds, even under an emulator. */
export const PATIENCE_SECONDS = 30;
export const ENDLESS = `did not finish in ${PATIENCE_SECONDS} s`;
const STDERR_LINES = 12;

/**
 * The replies, by probe, or why the host does not start at all. A crash costs only the job that it happened in. An
 * endless loop also costs the other jobs of that functor, each of which would be waited for as long.
 */
export async function runJobs(host: HostCommand, jobs: readonly Job[]): Promise<ReadonlyMap<number, Reply> | string> {
  const replies = new Map<number, Reply>();
  for (let waiting = jobs; waiting.length > 0; ) {
    const { done, death } = await converse(host, waiting);
    for (const [index, frames] of done.entries()) replies.set(present(waiting[index], "a job").probe, { frames });
    const [fatal, ...rest] = waiting.slice(done.length);
    if (!fatal) break;
    if (replies.size === 0 && !(await converse(host, [])).isClean) return death;
    replies.set(fatal.probe, await findFatalFrame(host, fatal, death));
    waiting = death.startsWith(ENDLESS) ? rest.filter(({ functor }) => functor !== fatal.functor) : rest;
  }
  return replies;
}

async function findFatalFrame(host: HostCommand, job: Job, firstDeath: string): Promise<Reply> {
  const { frames, frameBytes } = job;
  const singles = Array.from({ length: frames.length / frameBytes }, (_, index) => ({
    ...job,
    frames: frames.subarray(index * frameBytes, (index + 1) * frameBytes),
  }));
  const { done, death } = await converse(host, singles);
  // If it does not happen again, the last frame takes the blame: a death is never dropped.
  const survivors = done.slice(0, singles.length - 1);
  return { frames: new Uint8Array(Buffer.concat(survivors)), death: done.length < singles.length ? death : firstDeath };
}

interface Conversation {
  readonly done: readonly Uint8Array<ArrayBuffer>[];
  readonly death: string;
  readonly isClean: boolean;
}

function converse({ command, args }: HostCommand, jobs: readonly Job[]): Promise<Conversation> {
  return new Promise((resolve) => {
    const child = spawn(command, args, { windowsHide: true });
    const chunks: Buffer[] = [];
    let stderr = "";
    let cause: string | undefined;
    // Counted in ticks, which stop while this process is too busy to read the host's output.
    let silentSeconds = 0;
    const watchdog = setInterval(() => {
      if (++silentSeconds < PATIENCE_SECONDS) return;
      cause = ENDLESS;
      child.kill("SIGKILL");
    }, 1000);
    child.stdout.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      silentSeconds = 0;
    });
    child.stderr.on("data", (chunk: Buffer) => {
      stderr += chunk;
    });
    child.on("error", ({ message }) => {
      cause = `could not be started (${message})`;
    });
    child.on("close", (code, signal) => {
      clearInterval(watchdog);
      const said = stderr
        .trim()
        .split("\n")
        .slice(0, STDERR_LINES)
        .map((line) => line.slice(0, 200));
      const death = [cause ?? `crashed (${signal ?? `exit code ${code}`})`, ...said].join("\n").trim();
      resolve({ done: split(Buffer.concat(chunks), jobs), death, isClean: code === 0 });
    });
    // A host that has died reads no more. How it died is reported above.
    child.stdin.on("error", () => undefined);
    child.stdin.end(Buffer.concat(jobs.flatMap((job) => [headerOf(job), job.frames])));
  });
}

function headerOf({ probe, frameBytes, frames }: Job): Uint8Array {
  return new Uint8Array(Uint32Array.of(probe, frameBytes, frames.length / frameBytes).buffer, 0, JOB_HEADER_BYTES);
}

function split(output: Buffer, jobs: readonly Job[]): Uint8Array<ArrayBuffer>[] {
  const done: Uint8Array<ArrayBuffer>[] = [];
  let start = 0;
  for (const { frames } of jobs) {
    if (start + frames.length > output.length) break;
    done.push(new Uint8Array(output.subarray(start, start + frames.length)));
    start += frames.length;
  }
  return done;
}
