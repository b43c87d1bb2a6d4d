import type { Options } from "../options/table.js";
import type { Output } from "../terminal/output.js";

/** What a command is given. */
export interface Invocation {
  readonly command: string;
  readonly operands: readonly string[];
  readonly options: Options;
  readonly output: Output;
}
