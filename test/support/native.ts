import { readLibrary } from "../../generator/api/library.js";
import { THIS_MACHINE } from "../../generator/build/machine.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";

/** The C targets that can be built and run here, best first. Without a compiler there are none. */
export const NATIVE_TARGETS = readLibrary(BUILTIN_PACKAGE)
  .targets.filter((target) => target.language === "c" && THIS_MACHINE.canRun(target))
  .map(({ name }) => name)
  .reverse();

/** Set by `.ci/run primitives`, for the tests that take too long on the C targets to run every time. */
export const IS_THOROUGH = process.env.THOROUGH === "1";

/** The C targets, for the tests that take long to build for them. */
export const THOROUGH_TARGETS = IS_THOROUGH ? NATIVE_TARGETS : [];
