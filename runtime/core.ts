// What compiled kernels and array functions share. In a package this is one bundled file: Node takes as long to load a
// small file as to parse a hundred kernels. State such as the arenas lives here, so other entries import only this.
export { alloc, free, PLACEMENT, padded } from "./alloc.js";
export { conversion } from "./array/conversion.js";
export { MOST_OPERANDS } from "./array/declaration.js";
export { elementwise } from "./array/elementwise.js";
export { forEachBlock } from "./array/for-each-block.js";
export { type Dispatcher, defineArrayFunction, defineOwnFunction, typeOfTag } from "./array/function.js";
export { gathering } from "./array/gathering.js";
export { type ArrayKernel, directResult, shortResult } from "./array/kernel.js";
export { matrices } from "./array/matrices.js";
export { arePlainOptions, type Options, type Plain } from "./array/operands.js";
export { ranking, sorting } from "./array/orderings.js";
export { isInTheWay } from "./array/overlap.js";
export { accepts, copyFor, type Parameter } from "./array/parameter.js";
export { asElement, fold, formulaFold, search, statistic } from "./array/reductions.js";
export { rows } from "./array/rows.js";
export { scan, selection, unpacking } from "./array/sequences.js";
export { addressOfSlot } from "./array/stage.js";
export { threads } from "./array/team.js";
export { setThreads, threadSetter } from "./array/threads/set-threads.js";
export { override } from "./array/types.js";
export { mapWhere, selectedOf } from "./array/where.js";
export { classOf, copy } from "./arrays.js";
export { requireBaseline } from "./dispatch.js";
export { explainChoice, type TargetExplanation } from "./explain.js";
export { type CompiledKernel, defineKernel } from "./kernel.js";
export { KERNEL_FORMAT } from "./kernel-format.js";
