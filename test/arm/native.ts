// Stands in for test/support/native.ts, which would ask a compiler for Arm that runs on Arm.
export const NATIVE_TARGETS = ["neon"];
export const IS_THOROUGH = true;
export const THOROUGH_TARGETS = NATIVE_TARGETS;
