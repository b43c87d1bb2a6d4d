import { SolvkitError } from "@solvkit/core";
import { SignatureCheckException } from "@solvkit/fetcher";
import { RepoError } from "../errors.js";
import { readWhole } from "../file-access.js";
import type { IndexContent } from "../kinds/layout.js";
import { verifyIndex } from "../trust/verify-index.js";
import { below, publicUrl } from "../urls.js";
import type { Index } from "./fetch-index.js";
import { sha256Of } from "./remote-folder.js";
import type { Remote } from "./remote-site.js";
import type { RemoteState } from "./state.js";

interface Predecessor extends IndexContent {
  readonly wasSigned: boolean;
  /** Whether it is the one in the cache. */
  readonly isOwn: boolean;
}

/** The index in the cache, and that of the system's own tool. Both were verified when they were fetched. */
async function predecessors({ definition, context, folder }: Remote, index: Index, state: RemoteState | undefined) {
  const cached = state && (await folder.find({ type: "sha256", hex: state.indexDigest }));
  return index.layout.indexes(definition, context).flatMap((place): Predecessor[] => {
    const files = [state?.indexPath === place.path ? cached : undefined, definition.systemCopy?.locate(place.path)];
    return files.flatMap((file, at) => {
      if (file === undefined) return [];
      const wasSigned = at === 0 ? state?.trust === "index" : place.signature === "clear-signed";
      return [{ place, content: readWhole(file), wasSigned, isOwn: at === 0 }];
    });
  });
}

function successionOf(earlier: IndexContent, index: Index) {
  try {
    return index.layout.succession?.(earlier, index);
  } catch (error) {
    // A damaged old index binds nothing, and a damaged new one is refused when it is read.
    if (error instanceof SolvkitError) return undefined;
    throw error;
  }
}

async function checkSigners(remote: Remote, index: Index, label: string, fingerprints: readonly string[]) {
  const { definition, context } = remote;
  if (fingerprints.length === 0 || definition.keys?.isExclusive || definition.keys?.fingerprints?.length) return;
  const narrowed = { ...definition, keys: { ...definition.keys, fingerprints } };
  await verifyIndex({ ...index, label }, { definition: narrowed, context }).catch((error: unknown) => {
    if (!(error instanceof SignatureCheckException)) throw error;
    throw changed(label, "it is signed by another key than the one before allows in its Signed-By");
  });
}

function changed(label: string, reason: string): RepoError {
  return new RepoError("SOURCE_CHANGED", label, `${reason}; if that is meant, allow the source to change`);
}

/** Refuses a new index that is older than one in use, or that is another repository's. */
export async function checkSuccession(remote: Remote, index: Index, state: RemoteState | undefined): Promise<void> {
  const { definition, context } = remote;
  const { verificationDate, allowSourceChange } = context.options;
  if (!index.layout.succession || sha256Of(index.bytes).hex === state?.indexDigest) return;
  const label = publicUrl(below(index.mirror, index.place.path));
  const before = (await predecessors(remote, index, state)).map((one) => ({ ...one, ...successionOf(one, index) }));
  if (verificationDate === undefined && before.some(({ isOlder }) => isOlder)) {
    const reason = "it is older than the one that was fetched before; for an old snapshot, give a verification date";
    throw new RepoError("INDEX_OUTDATED", label, reason);
  }
  // A change that was accepted into the cache is not asked about again because the system's tool lags behind.
  const last = before.find(({ isOwn }) => isOwn) ?? before[0];
  if (last === undefined || allowSourceChange) return;
  if (last.changes?.length) throw changed(label, last.changes.join(", and "));
  if (definition.signatures?.staysSigned && last.wasSigned && index.trust !== "index")
    throw changed(label, "it is no longer signed");
  await checkSigners(remote, index, label, last.signers ?? []);
}
