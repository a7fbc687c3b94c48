import { arraysDeclaredIn, rootOf } from "../compile/ir/arrays.js";
import { bytesOf } from "../compile/ir/types.js";
import { localOf } from "../compile/parameters.js";
import type { LoweredKernel } from "./variants.js";

/** What the views that a kernel makes of a buffer need from an argument. Only the wrapper sees where that lies in its buffer. */
export function printBufferChecks({ kernel, variants }: LoweredKernel): readonly string[] {
  const declared = variants.map(({ code }) => ({ code, arrays: [...arraysDeclaredIn(code.statements)] }));
  return kernel.params.flatMap((param, position) => {
    const views = declared.flatMap(({ code, arrays }) => arrays.filter((one) => rootOf(one) === code.params[position]));
    const [local, name] = [localOf(param), `\`${param.name}\``];
    const check = (test: string, problem: string): string =>
      `if (ArrayBuffer.isView(${local}) && ${test}) throw new RangeError(${JSON.stringify(`${kernel.name}: ${problem}`)});`;
    const alignment = Math.max(...views.map(({ element }) => bytesOf(element)));
    const checks: string[] = [];
    if (views.some(({ needsWholeBuffer }) => needsWholeBuffer)) {
      const problem = `${name} must span its whole buffer, since the kernel makes a view of that. Give the view the array's \`byteOffset\` and a length.`;
      checks.push(check(`${local}.byteLength !== ${local}.buffer.byteLength`, problem));
    }
    if (views.some((view) => bytesOf(view.element) > bytesOf(rootOf(view).element))) {
      const problem = `${name} must start at a multiple of ${alignment} bytes, since the kernel makes a view of wider elements.`;
      checks.push(check(`${local}.byteOffset % ${alignment} !== 0`, problem));
    }
    return checks;
  });
}
