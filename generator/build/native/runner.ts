import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { KernelFunction } from "../../compile/ir/nodes.js";
import type { Target } from "../../model/definitions.js";
import { type BoundaryType, boundaryTypeOf, printKernelUnit } from "../../print/c/kernels.js";
import { baselineUnits } from "./addon.js";
import { Channel } from "./channel.js";
import { compilerNamed, obstacleToCompiling, systemCompiler } from "./compiler.js";
import { compileAndLink, temporaryFolder } from "./link.js";
import { linkFlagsOf, nodeArchitectureOf, obstacleToRunning, type Toolchain } from "./probe.js";

export interface RunnerOptions {
  /** Cross-compile the C targets of other processor families, and run them under QEMU. */
  readonly emulate?: boolean | undefined;
  /** Compile the C targets with the address and undefined-behaviour sanitizers. */
  readonly sanitize?: boolean | undefined;
}

/** Kernels in a process of their own. Arrays are copied there and back, so they must not overlap. */
export interface Runner {
  /** Throws a `Crash` if the process ends. The next call starts another. */
  readonly kernels: ReadonlyMap<string, (...args: readonly unknown[]) => unknown>;
  close(): void;
}

export class Crash extends Error {
  override readonly name = "Crash";
}

/** As `ls_error` numbers them. */
const ERRORS = [Error, RangeError, TypeError];
const SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"];

function toolchainFor(target: Target, { emulate }: RunnerOptions): Toolchain {
  const own = systemCompiler();
  if (!emulate || nodeArchitectureOf(target) === process.arch) return { compiler: own };
  const compiler = obstacleToCompiling(own, target) ? compilerNamed(`${target.architecture}-linux-gnu-gcc`) : own;
  return { compiler, emulator: `qemu-${target.architecture}` };
}

/** Why `startRunner` cannot run a target here, if it cannot. */
export function obstacleToRunner(target: Target, options: RunnerOptions): string | undefined {
  const obstacle = obstacleToRunning(toolchainFor(target, options), target);
  const isForeign = !options.emulate && nodeArchitectureOf(target) !== process.arch;
  return obstacle && isForeign ? `${obstacle}; --emulate runs it under QEMU` : obstacle;
}

function flagsFor({ emulator }: Toolchain, { sanitize }: RunnerOptions): readonly string[] {
  // An emulator cannot give the address sanitizer its shadow memory.
  const sanitizers = emulator ? SANITIZERS.map((flag) => flag.replace("address,", "")) : SANITIZERS;
  // Less would not do: intrinsics need constants that only inlining reveals.
  return ["-O1", ...(sanitize ? sanitizers : [])];
}

/** Throws a `CompilerError` if the kernels do not compile. */
export async function startRunner(
  kernels: readonly KernelFunction[],
  target: Target,
  options: RunnerOptions,
): Promise<Runner> {
  const toolchain = toolchainFor(target, options);
  const { compiler, emulator } = toolchain;
  const unit = { name: target.name, text: printKernelUnit(kernels, target), flags: target.features };
  const sources = [unit, ...baselineUnits("runner.c", [], [target], "")];
  const binary = await compileAndLink(compiler, sources, flagsFor(toolchain, options), linkFlagsOf(toolchain));
  const folder = temporaryFolder();
  const program = join(folder, "runner");
  writeFileSync(program, binary, { mode: 0o700 });

  let channel: Channel | undefined;
  const call = (number: number, kernel: KernelFunction, args: readonly unknown[]): unknown => {
    channel ??= new Channel(folder, emulator ?? program, emulator ? [program] : []);
    const reply = exchange(channel, number, kernel, args);
    if (reply) return reply();
    const log = channel.close();
    channel = undefined;
    throw new Crash(`${kernel.name} crashed on ${target.name}: ${causeIn(log)}`);
  };
  return {
    kernels: new Map(kernels.map((kernel, number) => [kernel.name, (...args) => call(number, kernel, args)])),
    close() {
      channel?.close();
      channel = undefined;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

/** A sanitizer's report is long, and has one line that says what happened. */
function causeIn(log: string): string {
  return /(?:runtime error|SUMMARY): .*/.exec(log)?.[0] ?? (log.trim() || "its process ended");
}

/** One request of `templates/c/runner.c`. Gives what returns or throws as the kernel did, or nothing after a crash. */
function exchange(
  channel: Channel,
  number: number,
  kernel: KernelFunction,
  args: readonly unknown[],
): (() => unknown) | undefined {
  const arrays = args.map((arg) =>
    ArrayBuffer.isView(arg) ? new Uint8Array(arg.buffer, arg.byteOffset, arg.byteLength) : undefined,
  );
  const parts = kernel.params.flatMap((param, position) => {
    if (param.kind === "variable") return encode(boundaryTypeOf(param.type), args[position]);
    const array = arrays[position];
    if (!array) throw new TypeError(`${kernel.name}: \`${param.sourceName}\` must be a typed array.`);
    return [encode("bigint", array.length), array];
  });
  const head = Buffer.alloc(24);
  if (!channel.send(Buffer.concat([encode("bigint", number), ...parts])) || !channel.receive(head)) return undefined;
  const message = Buffer.alloc(head.readUInt32LE(16));
  if (![message, ...arrays].every((bytes) => !bytes || channel.receive(bytes))) return undefined;
  const Failure = ERRORS[head.readUInt32LE(8) - 1];
  return () => {
    if (Failure) throw new Failure(message.toString());
    return decode(boundaryTypeOf(kernel.result), head);
  };
}

function encode(type: BoundaryType, value: unknown): Uint8Array {
  const bytes = Buffer.alloc(8);
  if (type === "number") bytes.writeDoubleLE(Number(value));
  else bytes.writeBigInt64LE(BigInt.asIntN(64, typeof value === "bigint" ? value : BigInt(Number(value))));
  return bytes;
}

function decode(type: BoundaryType, bytes: Buffer): unknown {
  switch (type) {
    case "number":
      return bytes.readDoubleLE();
    case "int":
      return bytes.readInt32LE();
    case "bigint":
      return bytes.readBigInt64LE();
    case "biguint":
      return bytes.readBigUInt64LE();
    case "boolean":
      return bytes[0] !== 0;
    case "void":
      return undefined;
  }
}
