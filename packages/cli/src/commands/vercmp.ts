import { compareVersions } from "solvkit";
import { Status } from "../failure.js";
import type { Invocation } from "./invocation.js";

/** `vercmp`. */
export async function vercmp({ operands: [a, b], options: { dist, policy }, output }: Invocation): Promise<number> {
  const result = compareVersions(a, b, { dist, policy });
  output.result({ ok: true, result }, () => [String(result)]);
  return Status.done;
}
