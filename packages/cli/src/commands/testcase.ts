import { testsolv } from "solvkit/testcase";
import { Status } from "../failure.js";
import type { Invocation } from "./invocation.js";

/** `testcase`. As with testsolv, the status is 77 for a case that needs a missing feature. */
export async function testcase({ operands, options, output }: Invocation): Promise<number> {
  const lines: string[] = [];
  const status = await testsolv(operands, {
    results: options.results && (options.results.length > 1 ? "directive" : "lines"),
    onWarning: (message) => output.warn(message),
    debug: (options.verbose?.length ?? 0) > 1 ? (_, message) => output.remark([message]) : undefined,
    write(text) {
      const written = text.split("\n").slice(0, -1);
      if (output.json) for (const line of written) lines.push(line);
      else output.show(written);
    },
  });
  output.result({ ok: status === Status.done, lines }, () => []);
  return status;
}
