import { createContext, Script } from "node:vm";
import type { Layout } from "../../templates/testing/protocol.js";
import type { Primitive } from "../model/definitions.js";
import { messageOf } from "../model/wording.js";
import { frameAt } from "./frames.js";
import { ENDLESS, PATIENCE_SECONDS, type Reply } from "./host-process.js";
import type { Evaluate } from "./oracle.js";
import { isCustomized } from "./scope.js";

const timed = { script: new Script("work()"), context: createContext({}) };
/** Each is waited for only once. */
const endless = new WeakSet<Primitive>();

/** Runs calls on the reference target, and answers as a host would. */
export function evaluateAll(
  primitive: Primitive,
  evaluate: Evaluate,
  layout: Layout,
  inputs: Uint8Array<ArrayBuffer>,
): Reply {
  const frames = inputs.slice();
  let done = 0;
  const work = (): void => {
    for (; done * layout.frameBytes < frames.length; done++) evaluate(frameAt(frames, layout, done));
  };
  const died = (death: string): Reply => ({ frames: frames.subarray(0, done * layout.frameBytes), death });
  if (endless.has(primitive)) return died("was not run, after an endless loop for another type or width");
  try {
    // A time limit costs a thread, which is too much to pay for each of the thousands of built-in functions.
    if (isCustomized(primitive)) withTimeLimit(work);
    else work();
    return { frames };
  } catch (thrown) {
    if (!/^Script execution timed out/.test(messageOf(thrown)))
      return died(`threw: ${messageOf(thrown).replace(/\.$/, "")}`);
    endless.add(primitive);
    return died(ENDLESS);
  }
}

function withTimeLimit(work: () => void): void {
  timed.context.work = work;
  timed.script.runInContext(timed.context, { timeout: PATIENCE_SECONDS * 1000, displayErrors: false });
}
