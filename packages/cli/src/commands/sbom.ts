import { createSbom, resolve } from "solvkit";
import { writeFileAtomic } from "solvkit/io";
import { Status, usageError } from "../failure.js";
import { reportFailure, reportNotes } from "./answer.js";
import type { Invocation } from "./invocation.js";
import { refuseRequestBesideLock, settingsOf } from "./settings.js";

async function deliver({ options, output }: Invocation, text: string): Promise<number> {
  const { output: file = "-" } = options;
  if (file === "-") output.document(text);
  else {
    await writeFileAtomic(file, text);
    output.result({ ok: true, file }, () => []);
  }
  return Status.done;
}

/** `sbom`. */
export async function sbom(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  const { lockfile, root, installed, essential } = options;
  const format = options.format === "spdx" ? "spdx" : "cyclonedx";
  if (lockfile !== undefined) refuseRequestBesideLock(invocation);
  if (operands.length === 0 && !essential) {
    if ((lockfile ?? root ?? installed) === undefined)
      throw usageError("sbom needs SPECs, --lockfile FILE or --root DIR");
    return deliver(invocation, await createSbom({ ...(await settingsOf(invocation)), lockfile, format }));
  }
  const plan = await resolve({ ...(await settingsOf(invocation)), install: operands });
  if (!plan.ok) return reportFailure(output, plan, "error");
  reportNotes(output, plan);
  return deliver(invocation, await plan.sbom({ format }));
}
