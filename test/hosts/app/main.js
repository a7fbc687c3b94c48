import * as array from "lanesmith/array";
import { report } from "./checks.js";
import * as kernels from "./out/kernels.simd.js";

// The same file is a program, a page's script and a worker.
console.log(JSON.stringify(report(array, kernels)));
