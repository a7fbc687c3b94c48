import type { Primitive, Target } from "../model/definitions.js";
import { isBuiltIn } from "../model/paths.js";

/** Whether the user's folders declare the primitive, or give it a body. */
export function isCustomized({ location, definitions, portable }: Primitive): boolean {
  const places = [location, ...definitions.map((definition) => definition.location), portable?.locate(0) ?? location];
  return !places.every(isBuiltIn);
}

export function isCustomTarget({ location }: Target): boolean {
  return !isBuiltIn(location);
}
