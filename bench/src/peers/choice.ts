/** Whether the environment variable, a list split by commas, holds the value. Unset, it holds every value. */
export function isChosen(variable: "WORK" | "SIZES", value: string | number): boolean {
  return process.env[variable]?.split(",").includes(String(value)) ?? true;
}
