import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { type Expectation, FetchError, type Origin, type Validators } from "@solvkit/fetcher";
import { remove } from "../cache/pruning.js";
import type { LayoutKind } from "../definition.js";
import { urlOf } from "../definition.js";
import { isTransferError } from "../errors.js";
import { readWhole } from "../file-access.js";
import type { IndexPlace, Layout } from "../kinds/layout.js";
import { layoutOf } from "../kinds/table.js";
import { type Verdict, verifyIndex } from "../trust/verify-index.js";
import { below, publicUrl } from "../urls.js";
import type { Remote } from "./remote-site.js";
import type { RemoteState } from "./state.js";

/** An index that may be used. */
export interface Index extends Verdict {
  readonly kind: LayoutKind;
  readonly layout: Layout;
  readonly place: IndexPlace;
  /** As the server has it. */
  readonly bytes: Uint8Array;
  readonly signature: Uint8Array | undefined;
  readonly validators: Validators;
  /** The mirror that it came from. */
  readonly mirror: string;
}

type Candidate = Pick<Index, "kind" | "layout" | "place">;

const MAX_INDEX_SIZE = 256 * 1024 ** 2;
const MAX_SIGNATURE_SIZE = 1024 ** 2;

async function* candidates({ definition, context }: Remote, first?: LayoutKind): AsyncGenerator<Candidate> {
  for (const kind of definition.kinds.toSorted((a, b) => Number(b === first) - Number(a === first))) {
    const layout = await layoutOf(kind);
    for (const place of layout.indexes(definition, context)) yield { kind, layout, place };
  }
}

async function verified(remote: Remote, index: Omit<Index, keyof Verdict>): Promise<Index> {
  const label = publicUrl(below(index.mirror, index.place.path));
  return { ...index, ...(await verifyIndex({ ...index, label }, remote)) };
}

/** The index in the cache, verified anew with the present keys; undefined if it is gone or damaged. */
export async function cachedIndex(remote: Remote, state: RemoteState): Promise<Index | undefined> {
  const file = await remote.folder.find({ type: "sha256", hex: state.indexDigest });
  for await (const candidate of candidates(remote, state.kind)) {
    if (file === undefined || candidate.kind !== state.kind || candidate.place.path !== state.indexPath) continue;
    const signature = state.signature === undefined ? undefined : Buffer.from(state.signature, "base64");
    const { validators, mirrors } = state;
    return verified(remote, { ...candidate, bytes: readWhole(file), signature, validators, mirror: mirrors[0] });
  }
  return undefined;
}

/** A time of change says nothing while the file may still change within the same second. */
function reliable({ etag, lastModified }: Validators, askedAt: number): Validators {
  return { etag, lastModified: askedAt - Date.parse(lastModified ?? "") >= 1000 ? lastModified : undefined };
}

async function signatureOf(remote: Remote, { path, signature }: IndexPlace, mirror: string) {
  if (typeof signature !== "string" || !signature.startsWith(".")) return undefined;
  const { network, definition } = remote;
  const request = { mirrors: [mirror], path: path + signature, optional: true, maxSize: MAX_SIGNATURE_SIZE };
  const reading = network.downloader.read({ ...network.accessTo(definition), ...request, revalidate: true });
  if (definition.signatures?.index !== "unasked") return reading;
  return reading.catch((error: unknown) => (error instanceof FetchError ? undefined : Promise.reject(error)));
}

/** The cached index after the server has confirmed it. Its signature may have been added or renewed since. */
async function confirmed(remote: Remote, state: RemoteState, place: IndexPlace, mirror: string) {
  const index = await cachedIndex(remote, state).catch((error: unknown) => {
    if (!isTransferError(error)) throw error;
  });
  if (index?.trust === "index") return { ...index, mirror };
  const signature = await signatureOf(remote, place, mirror);
  const renewed = { ...state, mirrors: [mirror], signature: signature && Buffer.from(signature).toString("base64") };
  return cachedIndex(remote, renewed);
}

/** What to ask for. */
export interface IndexRequest {
  readonly mirrors: readonly string[];
  readonly expected: readonly Expectation[];
  readonly state: RemoteState | undefined;
}

async function fetchCandidate(
  remote: Remote,
  candidate: Candidate,
  request: IndexRequest,
): Promise<Index | FetchError> {
  const { network, definition, folder } = remote;
  const { mirrors, expected, state } = request;
  const { place } = candidate;
  // A metalink says what the index must be, which a mirror's "not modified" does not.
  const isKnown = state?.kind === candidate.kind && state.indexPath === place.path && expected.length === 0;
  const destination = join(folder.writable, `incoming-${randomUUID()}`);
  let index: Index | undefined;
  const checker = async (file: string, origin: Origin | undefined): Promise<void> => {
    const mirror = mirrors[origin?.mirror ?? 0];
    const signature = await signatureOf(remote, place, mirror);
    index = await verified(remote, { ...candidate, bytes: readWhole(file), signature, validators: {}, mirror });
  };
  const transfer = {
    ...network.accessTo(definition),
    ...expected[0],
    ...{ mirrors, path: place.path, destination, checker, optional: true, maxSize: MAX_INDEX_SIZE },
    revalidate: true,
    alternates: expected.slice(1),
    validators: isKnown ? state.validators : undefined,
  };
  const label = publicUrl(below(mirrors[0], place.path));
  const askedAt = Date.now();
  const result = await network.download(transfer, label).finally(() => remove(destination));
  if (result.status === "not-found") return result.error;
  if (result.status === "downloaded" && index) return { ...index, validators: reliable(result.validators, askedAt) };
  const known = state && "mirror" in result && (await confirmed(remote, state, place, mirrors[result.mirror]));
  return known || fetchCandidate(remote, candidate, { ...request, state: undefined });
}

/** Gets the first index that exists, from the first mirror whose copy passes. */
export async function fetchIndex(remote: Remote, request: IndexRequest): Promise<Index> {
  const missing: FetchError[] = [];
  const paths: string[] = [];
  for await (const candidate of candidates(remote, request.state?.kind)) {
    const result = await fetchCandidate(remote, candidate, request);
    if (!(result instanceof FetchError)) return result;
    missing.push(result);
    paths.push(candidate.place.path.replace(/^\.\//, ""));
  }
  if (missing.length === 1 || missing[0].code !== "NOT_FOUND") throw missing[0];
  const reason = `there is no repository here; none of these was found: ${paths.join(", ")}`;
  throw new FetchError("NOT_FOUND", reason, { source: urlOf(remote.definition) });
}
