import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";

/**
 * A child process that is spoken to synchronously, so that its kernels can be called like any other function. Node's
 * own pipes never block, so these are named pipes.
 */
export class Channel {
  private readonly child: ChildProcess;
  private readonly requests: number;
  private readonly replies: number;
  private readonly log: string;

  constructor(folder: string, program: string, args: readonly string[]) {
    const [input, output] = [join(folder, "requests"), join(folder, "replies")];
    this.log = join(folder, "log");
    execFileSync("mkfifo", [input, output]);
    // Opening a pipe waits for its other end, unless it is opened both ways.
    const bothWays = [openSync(input, "r+"), openSync(output, "r+")];
    const stdio = [openSync(input, "r"), openSync(output, "w"), openSync(this.log, "w")];
    this.requests = openSync(input, "w");
    this.replies = openSync(output, "r");
    this.child = spawn(program, args, { stdio });
    // A child that could not start is noticed as one that has ended.
    this.child.on("error", () => {}).unref();
    for (const descriptor of [...bothWays, ...stdio]) closeSync(descriptor);
    for (const pipe of [input, output]) rmSync(pipe);
  }

  /** False if the child has ended. */
  send(bytes: Uint8Array): boolean {
    try {
      for (let done = 0; done < bytes.length; ) done += writeSync(this.requests, bytes, done);
      return true;
    } catch {
      return false;
    }
  }

  /** Fills `bytes`. False if the child has ended. */
  receive(bytes: Uint8Array): boolean {
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(this.replies, bytes, done, bytes.length - done, null);
      if (count === 0) return false;
      done += count;
    }
    return true;
  }

  /** Ends the child, and gives what it wrote to its standard error. */
  close(): string {
    closeSync(this.requests);
    closeSync(this.replies);
    this.child.kill();
    return readFileSync(this.log, "utf8");
  }
}
