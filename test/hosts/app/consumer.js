import * as array from "@lanesmith/primitives/array";
import { report } from "./checks.js";

console.log(JSON.stringify(report(array)));
