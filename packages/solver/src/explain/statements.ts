import { knownId, lookupIds, type Store } from "@solvkit/core/internal";
import type { CauseKind } from "./cause.js";
import type { Fact } from "./facts.js";
import { agree, depsLabel, labelOf, listOf, nameOf, targetLabel } from "./labels.js";
import { whyMissing } from "./missing.js";

const KEY_BREAKS = knownId("solvable:breaks");

/** What to say after the name of some packages. */
export interface Statement {
  readonly kind: CauseKind;
  readonly predicate: string;
}

/** Facts of one sort about several packages, with the packages that they name. */
export interface FactGroup {
  readonly packages: readonly number[];
  readonly facts: readonly Fact[];
  readonly providers: readonly number[];
  readonly others: readonly number[];
}

function requirement(store: Store, { facts, providers, others }: FactGroup): Statement {
  const deps = facts.map(({ dep }) => dep);
  const needs = `needs ${depsLabel(store, deps)}`;
  if (others.length === 0) {
    return providers.length > 0
      ? { kind: "requires", predicate: needs }
      : { kind: "missing", predicate: `${needs}, ${whyMissing(store, deps[0])}` };
  }
  const condition = labelOf(store, others, "or");
  if (providers.length > 0) return { kind: "requires", predicate: `${needs}, which applies because of ${condition}` };
  return { kind: "missing", predicate: `${needs}, which applies because of ${condition} and cannot be met` };
}

function conflict(store: Store, { packages, facts, providers, others }: FactGroup): Statement {
  const [
    {
      source,
      isTheirs,
      dep,
      others: [firstOther],
    },
  ] = facts;
  const deps = depsLabel(
    store,
    facts.map((fact) => fact.dep),
  );
  const them = labelOf(store, others);
  let verb = source === "pkgConstrains" ? "allows only" : source === "pkgConflicts" ? "conflicts with" : "replaces";
  if (lookupIds(store, isTheirs ? firstOther : packages[0], KEY_BREAKS).includes(dep)) verb = "breaks";
  const victims = isTheirs ? packages : others;
  const isNamed = victims.every((p) => store.solvables.name[p] === store.rels.nameOf(dep));
  let predicate = `${verb} ${deps}`;
  const theirs = agree(store, others, predicate);
  if (isTheirs && isNamed) predicate = `is ruled out by ${them}, which ${theirs}`;
  else if (isTheirs) predicate = `provides ${store.strings.text(store.rels.nameOf(dep))}, but ${them} ${theirs}`;
  else if (source === "pkgConstrains") predicate += `, which leaves out ${them}`;
  else if (others.length === 0) predicate += providers.length > 0 ? "" : ", which the system provides";
  else if (isNamed && dep > 0) predicate = `${verb} ${them}`;
  else predicate += isNamed ? `, which includes ${them}` : `, provided by ${them}`;
  return {
    kind: "conflict",
    predicate: providers.length > 0 ? `${predicate}, unless one of these is installed` : predicate,
  };
}

function sameName(store: Store, { packages, others }: FactGroup): Statement {
  const isOutOfStep = store.index.multiArch?.coexist(packages[0], others[0]);
  const reason = isOutOfStep ? ", as the builds for all architectures must have one version" : "";
  return { kind: "conflict", predicate: `cannot be installed beside ${labelOf(store, others, "or")}${reason}` };
}

function jobExclusion(store: Store, { facts: [{ job }], others }: FactGroup): string {
  const target = job ? targetLabel(store, job.target) : "";
  if (job?.action === "lock") return `is ruled out by the hold on ${target}`;
  if (job?.action === "erase" && others.length === 0) return `is ruled out by the request to remove ${target}`;
  return `is ruled out by the request about ${target}${others.length > 0 ? `, beside ${labelOf(store, others)}` : ""}`;
}

function notInstallable(store: Store, { packages: [p] }: FactGroup): string {
  return store.isDisabled(p)
    ? "is excluded"
    : `is built for ${store.strings.text(store.solvables.arch[p]) || "no architecture"}, which this system does not run`;
}

function policy(store: Store, group: FactGroup): string {
  const { facts, providers, packages } = group;
  const hasWay = providers.length > 0;
  switch (facts[0].source) {
    case "job":
      return hasWay ? `calls for one of these, as requested` : jobExclusion(store, group);
    case "infarch":
      if (hasWay)
        return `must be installed together with ${listOf([...new Set(providers.map((p) => nameOf(store, p)))], "or")} of the same version`;
      return "is passed over, because the same name exists for a better architecture";
    case "distUpgrade":
      if (hasWay) return "may stay only beside a version from the repositories to upgrade to";
      return store.isInstalled(packages[0])
        ? "has to go, because the repositories to upgrade to do not have it"
        : "is not in the repositories to upgrade to";
    case "best":
      return "is not the best version, and only the best is accepted";
    case "yumobs":
      return `is one part of the former ${depsLabel(
        store,
        facts.map(({ dep }) => dep),
      )} and needs the others`;
    case "blacklist":
      return facts[0].bar ?? "is installed only when it is asked for by its exact version";
    case "strictRepoPriority":
      return "is hidden by a package of its name in a repository of higher priority";
    case "pkgSelfConflict":
      return `conflicts with ${depsLabel(
        store,
        facts.map(({ dep }) => dep),
      )}, which it provides itself`;
    default:
      return notInstallable(store, group);
  }
}

export function statementOf(store: Store, group: FactGroup): Statement {
  switch (group.facts[0].source) {
    case "pkgRequires":
    case "pkgRecommends":
    case "pkgNothingProvidesDep":
      return requirement(store, group);
    case "pkgSameName":
      return sameName(store, group);
    case "pkgConflicts":
    case "pkgObsoletes":
    case "pkgInstalledObsoletes":
    case "pkgImplicitObsoletes":
    case "pkgConstrains":
      return conflict(store, group);
    default:
      return { kind: "policy", predicate: policy(store, group) };
  }
}
