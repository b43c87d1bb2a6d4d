import {
  convert as convertSource,
  type DownloadedPackage,
  downloadLock,
  refresh as refreshSources,
  resolve,
} from "solvkit";
import { Status, usageError } from "../failure.js";
import { counted, formatSize } from "../text/quantities.js";
import { tableRows } from "../text/table.js";
import { reportFailure, reportNotes } from "./answer.js";
import type { Invocation } from "./invocation.js";
import { architectures, settingsOf, sharedSettings } from "./settings.js";

/** `refresh`. */
export async function refresh(invocation: Invocation): Promise<number> {
  const results = await refreshSources(await settingsOf(invocation));
  const repos = results.map(({ source, status }) => ({ ...source, status }));
  invocation.output.result({ ok: true, repos }, () =>
    repos.length > 0 ? tableRows(repos.map(({ name, status, url }) => [name, status, url])) : ["No repositories."],
  );
  return Status.done;
}

function reportDownloads({ options, output }: Invocation, packages: readonly DownloadedPackage[]): number {
  const fetched = packages.filter(({ status }) => status === "downloaded");
  const size = formatSize(fetched.reduce((sum, file) => sum + file.size, 0));
  const rest = packages.length > fetched.length ? `; ${packages.length - fetched.length} already there` : "";
  output.result({ ok: true, packages }, () => [
    `Downloaded ${counted(fetched.length, "package")} (${size}) to ${options.dest}${rest}.`,
  ]);
  return Status.done;
}

/** `download`. */
export async function download(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  const { dest, lockfile, index } = options;
  if (dest === undefined) throw usageError("download needs --dest DIR");
  if ((lockfile === undefined) === (operands.length === 0 && !options.essential)) {
    throw usageError("download needs either SPECs or --lockfile FILE");
  }
  if (index && lockfile === undefined) throw usageError("--index needs --lockfile FILE");
  if (lockfile !== undefined) {
    const settings = { ...(await sharedSettings(invocation)), arch: architectures(options), dest, index };
    return reportDownloads(invocation, await downloadLock(lockfile, settings));
  }
  const result = await resolve({ ...(await settingsOf(invocation)), install: operands });
  if (!result.ok) return reportFailure(output, result, "error");
  reportNotes(output, result);
  return reportDownloads(invocation, await result.download({ dest }));
}

/** `convert`. */
export async function convert(invocation: Invocation): Promise<number> {
  const { operands, options, output } = invocation;
  if (options.output === undefined) throw usageError("convert needs -o FILE.solv");
  const result = await convertSource({
    ...(await settingsOf(invocation)),
    source: operands[0],
    output: options.output,
  });
  output.result(result, () => []);
  output.remark([`Wrote ${counted(result.solvables, "package")} (${formatSize(result.size)}) to ${result.file}.`]);
  return Status.done;
}
