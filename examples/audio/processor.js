import { explainTarget } from "lanesmith/runtime";
import { overdrive } from "./overdrive.simd.ts";

class Overdrive extends AudioWorkletProcessor {
  static parameterDescriptors = [{ name: "drive", defaultValue: 4, automationRate: "k-rate" }];

  constructor() {
    super();
    // This also compiles the kernel, so that the first block of sound does not wait for that.
    this.port.postMessage(explainTarget(overdrive));
  }

  process([input], [output], { drive }) {
    for (let channel = 0; channel < input.length; channel++) overdrive(output[channel], input[channel], drive[0]);
    return true;
  }
}

registerProcessor("overdrive", Overdrive);
