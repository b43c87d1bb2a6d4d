import { type Failure, type Resolution, type ResolveRequest, resolve, resolveLock } from "solvkit";
import { Status, usageError } from "../failure.js";
import { planLines } from "../text/plan.js";
import { reportFailure, reportNotes } from "./answer.js";
import type { Invocation } from "./invocation.js";
import { refuseRequestBesideLock, settingsOf } from "./settings.js";

function requestOf({ command, operands, options }: Invocation): ResolveRequest {
  const { install = [], remove = [] } = options;
  const specsOrAll = operands.length > 0 ? operands : "all";
  if (command === "remove") return { install, remove: [...operands, ...remove] };
  if (command === "update") {
    const { security, advisory: advisories, cve: cves, severity: severities } = options;
    return { install, remove, update: specsOrAll, security, advisories, cves, severities };
  }
  if (command === "build-dep")
    return {
      install,
      remove,
      buildDep: operands,
      hostArch: options["host-arch"],
      buildProfiles: options["build-profile"],
    };
  if (command === "reinstall") return { install, remove, reinstall: operands };
  if (command === "downgrade") return { install, remove, downgrade: operands };
  if (command === "autoremove") return { install, remove, autoremove: true };
  if (command === "dist-upgrade") return { install, remove, distUpgrade: specsOrAll };
  if (command === "verify") return { install, remove, verify: specsOrAll };
  if (operands.length + install.length + remove.length > 0 || options.essential)
    return { install: [...operands, ...install], remove };
  throw usageError("Name the packages to install: solvkit install SPEC...");
}

function checkCommitOptions({ options }: Invocation): void {
  if (!options.commit) return;
  if (options.root === undefined)
    throw usageError("--commit needs --root DIR, so that no system is changed by accident");
  if (options.installed !== undefined)
    throw usageError("--commit plans from what --root has, so it cannot take --installed");
  if (!options.yes && !process.stdin.isTTY) throw usageError("--commit cannot ask without a terminal; add --yes");
}

/** apt and dnf remove dependents unasked, so their users need to hear of the option. */
function hintsFor({ command, options }: Invocation, { unknown }: Failure): string[] {
  const mayHelp = command === "remove" && !options["allow-erasing"] && unknown.length === 0;
  return mayHelp ? ["", "With --allow-erasing, the packages that need it are removed too."] : [];
}

async function planRequest(invocation: Invocation): Promise<Resolution> {
  const request = requestOf(invocation);
  checkCommitOptions(invocation);
  return resolve({ ...(await settingsOf(invocation)), ...request, allowMissingRoot: invocation.options.commit });
}

async function planLock(invocation: Invocation, file: string): Promise<Resolution> {
  const { root, installed } = invocation.options;
  refuseRequestBesideLock(invocation);
  if (root === undefined || installed !== undefined)
    throw usageError("install --lockfile needs --root DIR, and no --installed");
  checkCommitOptions(invocation);
  return resolveLock(file, { ...(await settingsOf(invocation)), root });
}

/** Every command that plans a change. */
export async function plan(invocation: Invocation): Promise<number> {
  const { options, output } = invocation;
  const result = await (options.lockfile === undefined
    ? planRequest(invocation)
    : planLock(invocation, options.lockfile));
  if (options.html) await (await import("./page.js")).writePage(options.html, result);
  if (!result.ok) return reportFailure(output, result, "answer", hintsFor(invocation, result));
  reportNotes(output, result);
  if (options.commit) return (await import("./commit.js")).commit(invocation, result);
  output.result(result, () => planLines(result));
  return Status.done;
}
