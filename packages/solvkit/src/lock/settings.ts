import { compareText } from "../order.js";
import type { LockInputs, LockRequest } from "./format.js";

/** Sorted, each once; undefined if there are none, so that JSON leaves it out. */
export function sortedOrNone(items: readonly string[] = []): string[] | undefined {
  return items.length > 0 ? [...new Set(items)].sort() : undefined;
}

function sortedKeys<T extends object>(record: T | undefined): T | undefined {
  const entries = Object.entries(record ?? {}).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries.sort(([a], [b]) => compareText(a, b))) as T) : undefined;
}

/** The one spelling of a request, whatever order it was given in. */
export function canonicalRequest(request: LockRequest): LockRequest {
  return {
    install: sortedOrNone(request.install?.map((spec) => spec.trim())),
    essential: request.essential || undefined,
    hold: sortedOrNone(request.hold),
    prefer: sortedOrNone(request.prefer),
    multiversion: sortedOrNone(request.multiversion),
    exclude: sortedOrNone(request.exclude),
    assumeProvided: sortedOrNone(request.assumeProvided),
    recommends: request.recommends,
    allowErasing: request.allowErasing || undefined,
    best: request.best,
    flags: sortedKeys(request.flags),
    poolFlags: sortedKeys(request.poolFlags),
  };
}

/** The request without what it shares with the defaults. Only a manager's configuration can make those matter. */
export function withoutDefaults(request: LockRequest): LockRequest {
  return { ...request, recommends: request.recommends === false ? false : undefined, best: request.best || undefined };
}

/** The request as a lock with these inputs records it. */
export function recordedRequest(request: LockRequest, { root, repos, setopt }: LockInputs): LockRequest {
  const isConfigured = root !== undefined || repos === undefined || setopt !== undefined;
  return isConfigured ? canonicalRequest(request) : withoutDefaults(canonicalRequest(request));
}

/** Takes the user, the password and the query, where tokens travel, out of every URL in the text. */
function withoutCredentials(source: string): string {
  return source.replace(/\b([a-z][a-z\d+.-]*:\/\/)(?:[^/\s]*@)?([^\s?#]*)\S*/gi, "$1$2");
}

/** Settings that concern servers never bear on a plan, and may hold credentials. */
const MAY_BE_SECRET = /^\S*(pass|user(name)?\b|token|secret|proxy)|:\/\//i;

/** The inputs as a lock file records them. */
export function recordedInputs(inputs: LockInputs): LockInputs {
  const { repos, root, installed, variables, modules, setopt, targetRelease } = inputs;
  // dnf's variables are a common place for tokens.
  const open = Object.entries(variables ?? {}).filter(([name]) => /^(releasever(_m..or)?|basearch|arch)$/.test(name));
  return {
    repos: repos?.map((repo) =>
      typeof repo === "string"
        ? withoutCredentials(repo)
        : { source: withoutCredentials(repo.source), name: repo.name, priority: repo.priority },
    ),
    root,
    installed: installed && withoutCredentials(installed),
    variables: sortedKeys(Object.fromEntries(open)),
    modules: sortedKeys({ enable: sortedOrNone(modules?.enable), disable: sortedOrNone(modules?.disable) }),
    setopt: sortedKeys(
      Object.fromEntries(Object.entries(setopt ?? {}).filter((entry) => !MAY_BE_SECRET.test(entry.join(" ")))),
    ),
    targetRelease,
    enableRepos: sortedOrNone(inputs.enableRepos),
    disableRepos: sortedOrNone(inputs.disableRepos),
  };
}

/** The inputs that name no place. A lock from a later release may hold others, which must not become options. */
export function settingsAmong({
  variables,
  modules,
  setopt,
  targetRelease,
  enableRepos,
  disableRepos,
}: LockInputs): LockInputs {
  return { variables, modules, setopt, targetRelease, enableRepos, disableRepos };
}
