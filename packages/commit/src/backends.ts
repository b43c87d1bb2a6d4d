import type { Distribution } from "@solvkit/core";
import { type Backend, labelOf } from "./backend.js";
import { CommitError } from "./commit-error.js";
import { dpkgBackend } from "./dpkg/backend.js";
import { readStatus } from "./dpkg/status.js";
import { rpmBackend } from "./rpm/backend.js";
import { readJournal } from "./rpm/journal.js";

/** A package that a tool has begun to install. */
export interface Unfinished {
  readonly label: string;
  /** Whether only installing it again completes it. */
  readonly needsUnpack: boolean;
}

/** How one distribution's packages are committed. */
interface BuiltInBackend {
  create(hostScripts: boolean): Backend;
  /** The packages that the tool is in the middle of installing into a root. */
  unfinished(root: string): Unfinished[];
}

const BACKENDS: Readonly<Record<Distribution, BuiltInBackend | undefined>> = {
  rpm: {
    create: () => rpmBackend(),
    unfinished: (root) => readJournal(root).map((label) => ({ label, needsUnpack: true })),
  },
  deb: {
    create: (hostScripts) => dpkgBackend(hostScripts ? { scripts: "host" } : {}),
    unfinished: (root) =>
      readStatus(root)
        .filter((entry) => entry.unfinished && entry.isWanted)
        .map((entry) => ({ label: labelOf(entry), needsUnpack: entry.needsUnpack })),
  },
  arch: undefined,
  apk: undefined,
  haiku: undefined,
};

/** The back end for a commit that names none. */
export function defaultBackend(dist: Distribution, hostScripts = false): Backend {
  const backend = BACKENDS[dist]?.create(hostScripts);
  if (backend !== undefined) return backend;
  const supported = Object.entries(BACKENDS).flatMap(([name, builtIn]) => (builtIn ? name : []));
  const reason = `Only ${supported.join(" and ")} packages can be committed; ${dist} needs a back end of its own`;
  throw new CommitError("NO_BACKEND", reason);
}

/** The packages that the distribution's tool has begun to install into `root`, and has not finished. */
export function unfinishedIn(dist: Distribution, root: string): Unfinished[] {
  return BACKENDS[dist]?.unfinished(root) ?? [];
}
