import type { Policy, SolvableJson } from "@solvkit/core";
import { type Catalog, openCatalog, type ResolveRequest } from "solvkit";
import { askPython } from "../harness/peer.js";
import { Random } from "../harness/random.js";
import type { Repositories } from "./repositories.js";

/** What a plan changes, as `name-version.arch`, or null if there is no plan. solvkit's are in execution order. */
export type Outcome = { readonly added: readonly string[]; readonly removed: readonly string[] } | null;

/** The part of a request that the peers understand too. */
export type Request = Pick<ResolveRequest, "install" | "update" | "distUpgrade" | "recommends">;

/** `name-version.arch`, as the peers spell it. */
export function label({ name, evr, arch }: Omit<SolvableJson, "repo">): string {
  return `${name}-${evr}.${arch}`;
}

/** Loads the files as a user of the library would, without the cache. */
export function open({ files, arch, installed }: Repositories, policy: Policy): Promise<Catalog> {
  return openCatalog({ repos: files, arch, installed, policy, cache: false });
}

/** Different package names, chosen by the seed. A shorter sample is the start of a longer one. */
export function randomNames({ pool }: Catalog, seed: number, count: number): string[] {
  return new Random(seed).sample([...new Set(pool.solvables().map(({ name }) => name))], count);
}

/** solvkit's answer to each request. */
export async function ownOutcomes(catalog: Catalog, requests: readonly Request[]): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const request of requests) {
    const result = await catalog.resolve({ ...request, timeLimitMs: 60_000 });
    if (!result.ok) {
      outcomes.push(null);
      continue;
    }
    const added = result.steps.flatMap((step) => (step.action === "erase" ? [] : label(step.package)));
    const removed = result.steps.flatMap((step) => (step.action === "erase" ? step.package : step.replaces));
    outcomes.push({ added, removed: [...new Set(removed.map(label))] });
  }
  return outcomes;
}

/** libsolv's answer to each request. */
export function libsolvOutcomes(repositories: Repositories, requests: readonly Request[]): Outcome[] {
  return askPython("solve_requests.py", { ...repositories, requests });
}

/** A request as it would be typed. */
export function describeRequest({ install, update, distUpgrade }: Request): string {
  if (install) return `install ${install.join(" ")}`;
  return [update ? "update" : "dist-upgrade", update ?? distUpgrade].flat().join(" ");
}

const SHOWN_PACKAGES = 5;

/** How two lists differ as sets, in words; undefined if they do not. */
export function setDifference(ours: readonly string[], theirs: readonly string[], peer: string): string | undefined {
  const only = (who: string, mine: readonly string[], other: ReadonlySet<string>): string[] => {
    const extra = mine.filter((item) => !other.has(item)).sort();
    const more = extra.length > SHOWN_PACKAGES ? ` and ${extra.length - SHOWN_PACKAGES} more` : "";
    return extra.length > 0 ? [`only ${who} has ${extra.slice(0, SHOWN_PACKAGES).join(" ")}${more}`] : [];
  };
  return [...only("solvkit", ours, new Set(theirs)), ...only(peer, theirs, new Set(ours))].join("; ") || undefined;
}

/** How two answers differ, in words; undefined if they change the same packages or both fail. */
export function difference(ours: Outcome, theirs: Outcome, peer: string): string | undefined {
  if (ours === null && theirs === null) return undefined;
  if (ours === null || theirs === null) return `only ${ours ? "solvkit" : peer} finds a plan`;
  const [own, other] = [ours, theirs].map(({ added, removed }) => [...added, ...removed.map((item) => `-${item}`)]);
  return setDifference(own, other, peer);
}

/** A line for each request whose answers differ. */
export function differences(
  requests: readonly Request[],
  ours: readonly Outcome[],
  theirs: readonly Outcome[],
  peer: string,
): string[] {
  return requests.flatMap((request, at) => {
    const text = difference(ours[at], theirs[at], peer);
    return text === undefined ? [] : `${describeRequest(request)}: ${text}`;
  });
}
