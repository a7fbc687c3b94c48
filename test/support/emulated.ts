import { execFileSync, spawn } from "node:child_process";
import { openSync, readSync, writeFileSync } from "node:fs";
import { readLibrary } from "../../generator/api/library.js";
import { readProgram } from "../../generator/build/program.js";
import { lowerKernels, planLowering } from "../../generator/build/variants.js";
import { kernelsOf } from "../../generator/compile/kernels.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { cBackend } from "../../generator/verify/c-backend.js";
import { FRAME_HEADER_BYTES, STATUS } from "../../templates/testing/protocol.js";
import { workspace } from "./workspace.js";

/** The C targets that `EMULATED` names. Their kernels run in the host of `lanesmith test`, since Node is not there. */
export const EMULATED_TARGETS = process.env.EMULATED?.split(" ") ?? [];

const SCALARS = { f64: Float64Array, i32: Int32Array, bool: Uint8Array };
const slotAt = (position) => FRAME_HEADER_BYTES + 8 * position;
const bytesOf = (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** The compiled kernels of some files, each with the emulated targets added to its `on`. */
export async function withEmulated(compiled, files) {
  const byTarget = {};
  for (const name of EMULATED_TARGETS) byTarget[name] = await emulate(files, name);
  const extend = ([name, kernel]) => {
    const on = (target) => (target in byTarget ? byTarget[target][name] : kernel.on(target));
    return [name, Object.assign((...args) => kernel(...args), { on })];
  };
  return Object.fromEntries(Object.entries(compiled).map(extend));
}

async function emulate(files, name) {
  const library = readLibrary(BUILTIN_PACKAGE, name);
  const target = library.targets.find((one) => one.name === name);
  const backend = cBackend({ emulate: true });
  const obstacle = backend.obstacle(target);
  if (obstacle) throw new Error(`${name}: ${obstacle}`);
  const kernels = files.flatMap((file) => kernelsOf(readProgram(file, []).entry).value);
  const probes = lowerKernels(kernels, planLowering(library, [target])).value.map(({ variants: [{ code }] }) => {
    const params = code.params.map((_, position) => ({ offset: slotAt(position) }));
    return { code, layout: { params, result: { offset: slotAt(params.length) } } };
  });
  const project = workspace();
  const exchange = connect(await backend.buildHost(target, probes, project.dir), project);
  return Object.fromEntries(
    probes.map(({ code }, probe) => [code.name, (...args) => call(code, args, (frame) => exchange(probe, frame))]),
  );
}

/** Named pipes, unlike a child's streams, can be waited for inside a call. The host ends when they close. */
function connect({ command, args }, { dir, path }) {
  execFileSync("mkfifo", ["in", "out"], { cwd: dir });
  spawn("sh", ["-c", 'exec "$@" <in >out', "sh", command, ...args], { cwd: dir, stdio: "inherit" }).unref();
  const [input, output] = [openSync(path("in"), "w"), openSync(path("out"), "r")];
  return (probe, frame) => {
    writeFileSync(input, Buffer.concat([bytesOf(Uint32Array.of(probe, frame.length, 1)), frame]));
    for (let done = 0, count; done < frame.length; done += count) {
      count = readSync(output, frame, done, frame.length - done);
      if (count === 0) throw new Error("The emulated host has died.");
    }
  };
}

function call({ params, result }, args, run) {
  let end = slotAt(params.length + 1);
  const starts = args.map((arg) => {
    const start = end;
    end += 8 * Math.ceil((arg.byteLength ?? 0) / 8);
    return start;
  });
  const frame = new Uint8Array(end);
  for (const [position, { kind, type }] of params.entries()) {
    const arg = args[position];
    const slot = kind === "array" ? Uint32Array.of(starts[position], arg.length) : SCALARS[type].of(arg);
    frame.set(bytesOf(slot), slotAt(position));
    if (kind === "array") frame.set(bytesOf(arg), starts[position]);
  }
  run(frame);
  if (frame[0] !== STATUS.returned) throw new Error(`The kernel ended with the status ${frame[0]}.`);
  for (const [position, arg] of args.entries()) {
    if (ArrayBuffer.isView(arg)) bytesOf(arg).set(frame.subarray(starts[position], starts[position] + arg.byteLength));
  }
  const value = result && new SCALARS[result](frame.buffer, slotAt(params.length), 1)[0];
  return result === "bool" ? value === 1 : value;
}
