import { kernelSymbol, printKernels } from "../print/typescript/kernels.js";
import type { Backend } from "./backend.js";
import { writeNodeHost } from "./scripts.js";

export const JAVASCRIPT_BACKEND: Backend = {
  obstacle: ({ bits }) =>
    bits === "lane" ? undefined : "Its vectors are JavaScript values of a shape that only its definitions know.",

  holdsMaskAsBits: () => true,

  buildHost(target, probes, folder) {
    const kernels = probes.map(({ code }) => code);
    const list = `export default [${kernels.map((kernel) => kernelSymbol(kernel, target)).join(", ")}];`;
    const source = { path: "probes.ts", content: [...printKernels(kernels, target), list].join("\n") };
    const layouts = JSON.stringify(probes.map(({ layout }) => layout));
    const pairs = `${layouts}.map((layout, index) => [functions[index], layout])`;
    const call = `await import("./probes.js").then(({ default: functions }) => host.callingJavaScript(${pairs}))`;
    return writeNodeHost(folder, call, [source]);
  },
};
