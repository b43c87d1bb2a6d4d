import { readFileSync } from "node:fs";
import { fileError, resolveInRoot } from "@solvkit/io";
import type { InstalledPackage } from "../backend.js";

/** dpkg's database within a root. */
export const ADMIN_DIR = "var/lib/dpkg";

/** A package of which dpkg has more than configuration files. */
export interface StatusEntry extends InstalledPackage {
  readonly unfinished: boolean;
  /** False if it is on its way out. */
  readonly isWanted: boolean;
  /** Whether its files are incomplete, so that configuring it is not enough. */
  readonly needsUnpack: boolean;
  /** Whether all it lacks is `dpkg --configure`. */
  readonly needsConfigure: boolean;
  /** Whether this version or an earlier one was configured. */
  readonly wasConfigured: boolean;
  /** Whether no script has yet to run for it, not even a trigger. */
  readonly isSettled: boolean;
  readonly isProtected: boolean;
}

/** The states in the status file, which only dpkg writes. A root without that file has no packages. */
export function readStatus(root: string): StatusEntry[] {
  const path = resolveInRoot(root, `${ADMIN_DIR}/status`);
  let text: string;
  try {
    text = readFileSync(path, "latin1");
  } catch (cause) {
    const error = fileError(cause, path);
    if (error.code === "FILE_NOT_FOUND" || error.code === "NOT_DIRECTORY") return [];
    throw error;
  }
  const entries: StatusEntry[] = [];
  for (const stanza of text.split(/\n\r?\n/)) {
    const fields: Record<string, string | undefined> = {};
    for (const [, key, value] of stanza.matchAll(
      /^(package|status|version|architecture|config-version|protected):(.*)/gim,
    )) {
      fields[key.toLowerCase()] = value.trim();
    }
    const [want, flag, state = "not-installed"] = fields.status?.split(/\s+/) ?? [];
    if (fields.package === undefined || state === "not-installed" || state === "config-files") continue;
    const needsUnpack = flag === "reinstreq" || state === "half-installed";
    const needsConfigure = !needsUnpack && (state === "unpacked" || state === "half-configured");
    entries.push({
      name: fields.package,
      evr: fields.version ?? "",
      arch: fields.architecture ?? "all",
      unfinished: needsUnpack || needsConfigure,
      isWanted: want !== "deinstall" && want !== "purge",
      needsUnpack,
      needsConfigure,
      wasConfigured: !(needsUnpack || needsConfigure) || fields["config-version"] !== undefined,
      isSettled: state === "installed",
      isProtected: fields.protected?.toLowerCase() === "yes",
    });
  }
  return entries;
}
