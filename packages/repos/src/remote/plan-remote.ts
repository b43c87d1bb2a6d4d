import { codeOf } from "@solvkit/errors/internal";
import { FetchError } from "@solvkit/fetcher";
import { textOf } from "../config-text.js";
import type { Definition } from "../definition.js";
import { signsPackages, sourceOf, urlOf } from "../definition.js";
import { isTransferError } from "../errors.js";
import type { Context } from "../plan/context.js";
import type { RepoPlan } from "../plan/plan.js";
import type { Planned } from "../plan/plan-repository.js";
import { verifyIndex } from "../trust/verify-index.js";
import { below, pathOfUrl, publicUrl } from "../urls.js";
import { cachedIndex, fetchIndex, type Index } from "./fetch-index.js";
import type { MirrorList } from "./mirror-list.js";
import { RemoteFolder, sha256Of } from "./remote-folder.js";
import { offlineError, type Remote, RemoteSite } from "./remote-site.js";
import { type RemoteState, STATE_VERSION } from "./state.js";
import { checkSuccession } from "./succession.js";

/** A metalink may list hundreds. */
const MAX_MIRRORS = 10;
/** How many mirrors get to offer an index whose files then turn out to be missing or different. */
const MAX_INDEX_ATTEMPTS = 3;

async function readMirrorList({ definition, network, context }: Remote, url: string): Promise<MirrorList> {
  const label = urlOf(definition);
  const path = pathOfUrl(url);
  const bytes = path
    ? context.disk.read(context.configuredPath(definition.root, path))
    : await network.downloader.read({ ...network.accessTo(definition), mirrors: [url], revalidate: true });
  const list = (await import("./mirror-list.js")).parseMirrorList(textOf(bytes, label), label, definition.expand);
  if (list.mirrors.length === 0) throw new FetchError("INVALID_INDEX", "the list names no mirror", { source: label });
  return list;
}

async function mirrorsOf(remote: Remote): Promise<MirrorList> {
  const { definition, context } = remote;
  const own = definition.mirrors.filter((url) => pathOfUrl(url) === undefined);
  if (definition.mirrorList === undefined) return { mirrors: own.slice(0, MAX_MIRRORS), expected: [] };
  try {
    const { mirrors, expected } = await readMirrorList(remote, definition.mirrorList);
    return { mirrors: [...mirrors.slice(0, MAX_MIRRORS), ...own], expected };
  } catch (error) {
    if (own.length === 0 || !(error instanceof FetchError)) throw error;
    context.warn(`${error.message}; the base URL is used instead`);
    return { mirrors: own, expected: [] };
  }
}

/** A signature that nobody asked for may vouch for too little. The repository then counts as if it had none. */
async function planFrom(remote: Remote, index: Index, mirrors: readonly string[]): Promise<RepoPlan> {
  try {
    return await planContents(remote, index, mirrors);
  } catch (error) {
    if (codeOf(error) !== "WEAK_SIGNATURE" || remote.definition.signatures?.index !== "unasked") throw error;
    const verdict = await verifyIndex({ ...index, signature: undefined, label: urlOf(remote.definition) }, remote);
    return planContents(remote, { ...index, signedBy: undefined, ...verdict }, mirrors);
  }
}

/** Gets what the index lists and the caller needs. */
async function planContents(remote: Remote, index: Index, mirrors: readonly string[]): Promise<RepoPlan> {
  const { definition, folder, context } = remote;
  const { layout, place, trust } = index;
  const label = publicUrl(below(mirrors[0], place.path));
  const fetched = { listed: { path: place.path }, file: await folder.put(index.content), label };
  const contents = await layout.contents(fetched, new RemoteSite(remote, mirrors, trust), definition, context);
  if (index.warning !== undefined) context.warn(index.warning);
  return {
    ...contents,
    source: sourceOf(definition, index.kind, trust),
    signedBy: index.signedBy,
    signsPackages: signsPackages(definition, trust),
    dist: layout.dist,
    mirrors: mirrors.map(publicUrl),
    ranking: definition.ranking ?? {},
    index: { checksum: `sha256:${sha256Of(index.bytes).hex}` },
  };
}

async function save({ folder }: Remote, index: Index, plan: RepoPlan, previous: RemoteState | undefined) {
  await folder.put(index.bytes);
  const state = {
    version: STATE_VERSION,
    kind: index.kind,
    indexPath: index.place.path,
    indexDigest: sha256Of(index.bytes).hex,
    signature: index.signature && Buffer.from(index.signature).toString("base64"),
    trust: index.trust,
    validators: index.validators,
    mirrors: plan.mirrors,
    checkedAt: Date.now(),
  };
  await folder.commit(state, previous);
  return state.indexDigest === previous?.indexDigest ? "unchanged" : "updated";
}

async function planFromServer(remote: Remote, state: RemoteState | undefined): Promise<Planned> {
  const { mirrors, expected } = await mirrorsOf(remote);
  const failures: unknown[] = [];
  for (let left = mirrors; left.length > 0 && failures.length < MAX_INDEX_ATTEMPTS; ) {
    const request = { mirrors: left, expected, state: failures.length === 0 ? state : undefined };
    const index = await fetchIndex(remote, request).catch((error: unknown) => Promise.reject(failures[0] ?? error));
    try {
      await checkSuccession(remote, index, state);
      const plan = await planFrom(remote, index, mirrors);
      return { plan, status: await save(remote, index, plan, state) };
    } catch (error) {
      const isGarbled = ["WRONG_FORMAT", "TRUNCATED", "EMPTY_INPUT"].includes(codeOf(error));
      if (!isTransferError(error) && !isGarbled) throw error;
      failures.push(error);
      left = left.slice(left.indexOf(index.mirror) + 1);
    }
  }
  throw failures[0];
}

async function planFromCache(remote: Remote, state: RemoteState | undefined): Promise<Planned> {
  const index = state && (await cachedIndex(remote, state));
  if (!index) throw offlineError(urlOf(remote.definition));
  return { plan: await planFrom(remote, index, state.mirrors), status: "unchanged" };
}

/** Plans a remote repository. Its server is asked unless the cached index is younger than `maxAge` seconds. */
export async function planRemote(definition: Definition, maxAge: number, context: Context): Promise<Planned> {
  const network = await context.network();
  const remote = { definition, network, context, folder: new RemoteFolder(definition, network, context) };
  const state = remote.folder.readState();
  if (context.options.offline) return planFromCache(remote, state);
  const age = state ? Date.now() - state.checkedAt : -1;
  if (age >= 0 && age < maxAge * 1000) {
    try {
      return await planFromCache(remote, state);
    } catch (error) {
      // The index may have expired, or list parts that the server has replaced.
      if (!isTransferError(error)) throw error;
    }
  }
  return planFromServer(remote, state);
}
