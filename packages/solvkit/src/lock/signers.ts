import { RepoError, type SourceDescription } from "@solvkit/repos";
import { firstFew } from "./first-few.js";
import type { LockTarget } from "./format.js";

/**
 * Holds each source to the keys that the lock before has for it. They stay as recorded while one of them still vouches,
 * so that a key which a server adds beside them gains nothing.
 */
export function withPinnedSigners(target: LockTarget, before: LockTarget | undefined): LockTarget {
  const sources = target.sources.map((source): SourceDescription => {
    const pinned = before?.sources.find(({ name, url }) => name === source.name && url === source.url)?.signedBy;
    if (!pinned?.length) return source;
    // Metadata that the system's own tool has checked comes without fingerprints.
    const { signedBy = pinned } = source;
    if (signedBy.some((one) => pinned.includes(one))) return { ...source, signedBy: pinned };
    const change = `the lock has the key ${firstFew(pinned)} for "${source.name}", but now it has ${firstFew(signedBy)}`;
    throw new RepoError(
      "SOURCE_CHANGED",
      source.url,
      `${change}; if the vendor has changed keys, allow the source to change`,
    );
  });
  return { ...target, sources };
}
