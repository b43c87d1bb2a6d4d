import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Validators } from "@solvkit/fetcher";
import { cacheFolder } from "../cache/cache-folder.js";
import type { Definition, LayoutKind } from "../definition.js";
import { kindsIn } from "../kinds/table.js";
import type { Context } from "../plan/context.js";
import type { Trust } from "../source.js";

export const STATE_VERSION = 1;
export const STATE_NAME = "state.json";

/** What is known of a remote repository. Its files lie beside this, each named after its checksum. */
export interface RemoteState {
  readonly version: number;
  readonly kind: LayoutKind;
  /** Where the index is in the repository, and its SHA-256. */
  readonly indexPath: string;
  readonly indexDigest: string;
  /** What vouched for it then. */
  readonly trust?: Trust | undefined;
  /** The detached signature, in base64. */
  readonly signature: string | undefined;
  readonly validators: Validators;
  /** Without credentials. */
  readonly mirrors: readonly string[];
  /** When the server last confirmed the index, in milliseconds since 1970. */
  readonly checkedAt: number;
  /** The names of the files that belong to this index. */
  readonly files: readonly string[];
}

/** The name of a repository's folder in the cache. A change of password keeps it. */
export function folderName(definition: Definition, context: Context): string {
  const { mirrors, mirrorList, suite, indexName, kinds } = definition;
  const { protocol, host, pathname, search } = new URL(mirrorList ?? mirrors[0]);
  const arch = kindsIn()
    .filter(([, kind]) => kind.layouts.some((layout) => kinds.includes(layout)) && kind.variesWithArch?.(definition))
    .map(([dist]) => context.archs(dist)[0])
    .join();
  const identity = JSON.stringify([protocol, host, pathname.replace(/\/+$/, ""), search, suite, indexName, arch]);
  return `${host.replace(/[^\w.-]/g, "_")}-${createHash("sha256").update(identity).digest("hex").slice(0, 20)}`;
}

export function stateFile(definition: Definition, context: Context): string {
  return join(cacheFolder(context.options, "remote"), folderName(definition, context), STATE_NAME);
}

/** Undefined if the file is missing, damaged or of another version. */
export function readState(file: string): RemoteState | undefined {
  try {
    const state: RemoteState = JSON.parse(readFileSync(file, "utf8"));
    const isWhole = /^[\da-f]{64}$/.test(state.indexDigest) && state.mirrors.every((url) => URL.canParse(url));
    return state.version === STATE_VERSION && isWhole && Array.isArray(state.files) ? state : undefined;
  } catch {
    return undefined;
  }
}
