import { invalidArgument } from "./errors.js";

/** The value, if it is one of the choices. */
export function checkChoice<T extends string>(what: string, value: T, choices: readonly string[]): T {
  if (choices.includes(value)) return value;
  throw invalidArgument(`Unknown ${what} ${JSON.stringify(value)}; use one of ${choices.join(", ")}`);
}
