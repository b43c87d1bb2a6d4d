import {
  checkLock,
  createLock,
  formatLock,
  type LockChange,
  type LockFailure,
  type LockOptions,
  type PageSubject,
  type WriteLockOptions,
  writeLock,
} from "solvkit";
import { Status, usageError } from "../failure.js";
import type { Output } from "../terminal/output.js";
import { counted } from "../text/quantities.js";
import { reportFailure, reportNotes } from "./answer.js";
import type { Invocation } from "./invocation.js";
import { architectures, sharedSettings } from "./settings.js";

function changeLines(changes: readonly LockChange[]): string[] {
  return changes.map(({ arch, text }) => (arch === undefined ? `  ${text}` : `  ${arch}: ${text}`));
}

function reportUnlockable(output: Output, failure: LockFailure): number {
  output.remark([`solvkit: The request cannot be met for ${failure.arch}.`]);
  return reportFailure(output, failure, "error");
}

async function keepPage({ options }: Invocation, result: PageSubject): Promise<void> {
  const update = options["update-all"] ? "all" : options.update;
  if (options.html) await (await import("./page.js")).writePage(options.html, result, { update });
}

async function check(invocation: Invocation, file: string, settings: Parameters<typeof checkLock>[1]): Promise<number> {
  const { output } = invocation;
  const result = await checkLock(file, settings);
  await keepPage(invocation, result);
  if ("problems" in result) return reportUnlockable(output, result);
  reportNotes(output, result);
  output.result({ ok: result.ok, file, changes: result.changes }, () =>
    result.ok ? [`${file} is current.`] : [{ text: `${file} is stale:`, style: "red" }, ...changeLines(result.changes)],
  );
  return result.ok ? Status.done : Status.no;
}

async function print(invocation: Invocation, settings: LockOptions): Promise<number> {
  const { output } = invocation;
  const result = await createLock(settings);
  await keepPage(invocation, result);
  if (!result.ok) return reportUnlockable(output, result);
  reportNotes(output, result);
  output.document(formatLock(result.lockfile, { folder: "." }));
  return Status.done;
}

async function write(invocation: Invocation, file: string, settings: WriteLockOptions): Promise<number> {
  const { output } = invocation;
  const result = await writeLock(file, settings);
  await keepPage(invocation, result);
  if (!result.ok) return reportUnlockable(output, result);
  reportNotes(output, result);
  const { lockfile, changes } = result;
  const { dryRun } = settings;
  const sizes = Object.entries(lockfile.architectures).map(([arch, { packages }]) => [arch, packages.length] as const);
  const tally = sizes.map(([arch, size]) => `${counted(size, "package")} for ${arch}`).join(", ");
  output.result({ ok: true, file, locked: Object.fromEntries(sizes), changes, dryRun }, () => [
    `${dryRun ? "Would lock" : "Locked"} ${tally} in ${file}.`,
    ...changeLines(changes),
  ]);
  return Status.done;
}

/** `lock` and `lock --check`. */
export async function lock(invocation: Invocation): Promise<number> {
  const { operands, options } = invocation;
  const file = options.check ?? options.output;
  if (file === undefined || (options.check && options.output))
    throw usageError("lock needs either -o FILE or --check FILE");
  if (options["dry-run"] && options.output === "-")
    throw usageError("--dry-run compares with a file, so it needs -o FILE");
  const settings: LockOptions = {
    ...(await sharedSettings(invocation)),
    arch: architectures(options),
    install: operands,
    update: options["update-all"] ? "all" : options.update,
  };
  if (options.output === "-") return print(invocation, settings);
  if (options.check === undefined) return write(invocation, file, { ...settings, dryRun: options["dry-run"] });
  return check(invocation, file, { ...settings, ignoreNewer: options["ignore-newer"] });
}
