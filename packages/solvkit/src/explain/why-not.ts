import type { Solvable } from "@solvkit/core";
import { type Session, withFileLists } from "../catalog/session.js";
import { EdgeFinder } from "../graph/edges.js";
import type { Plan } from "../plan/plan.js";
import type { ResolveRequest } from "../plan/request.js";
import { type Failure, unknownFailure } from "../plan/resolution.js";
import { solve } from "../plan/solve.js";

/** The answer when nothing keeps a package out. */
export interface NotKeptOut {
  readonly ok: true;
  /** `planned`: it is in. `passedOver`: another version or provider was chosen. `unneeded`: nothing asks for it. */
  readonly status: "planned" | "passedOver" | "unneeded";
  readonly summary: string;
  /** The choices that went against it, and what asking for it would take out of the plan; a sentence each. */
  readonly details: readonly string[];
}

/** A failure tells what keeps the package out. */
export type WhyNotResult = NotKeptOut | Failure;

const MOST_DETAILS = 5;

function label({ name, evr }: Solvable): string {
  return `${name} ${evr}`.trim();
}

function labels(solvables: readonly Solvable[]): string {
  const more = solvables.length - MOST_DETAILS;
  return solvables.slice(0, MOST_DETAILS).map(label).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function otherVersions(present: readonly Solvable[], matches: readonly Solvable[]): string[] {
  return present.flatMap((other) => {
    const namesake = matches.find(({ name }) => name === other.name);
    if (namesake === undefined) return [];
    if (other.isInstalled) return [`${label(other)} is installed, and nothing asks to change it.`];
    const isPreferred = (other.repo?.priority ?? 0) > (namesake.repo?.priority ?? 0);
    const isNewer = other.compareVersion(namesake) > 0;
    const reason = isPreferred ? `, as ${other.repo} has a higher priority` : isNewer ? ", as it is newer" : "";
    return [`${label(other)} was chosen instead${reason}.`];
  });
}

function otherProviders(plan: Plan, matches: readonly Solvable[]): string[] {
  const finder = new EdgeFinder(plan.transaction.installedResult());
  return plan.transaction.newSolvables().flatMap((user) =>
    (["requires", "recommends"] as const).flatMap((kind) => {
      const open = user.lookupDeps(`solvable:${kind}`).filter((dep) => {
        return user.pool.whatProvides(dep).some((provider) => matches.includes(provider));
      });
      return open.map((dep) => {
        const chosen = finder.providers(dep) ?? [];
        const outcome = chosen.length > 0 ? `which is met by ${labels(chosen)}` : "which is not followed";
        return `${label(user)} ${kind === "requires" ? "needs" : kind} ${dep}, ${outcome}.`;
      });
    }),
  );
}

/** Plans `request` with and without `spec`, and tells what stands in its way or was chosen over it. */
export async function whyNot(session: Session, spec: string, request: ResolveRequest): Promise<WhyNotResult> {
  const matches = await withFileLists(session, () => session.planner.select(spec).solvables());
  if (matches.length === 0) return unknownFailure(session, [spec]);
  const forced = await solve(session, { ...request, install: [...(request.install ?? []), spec] });
  if (!forced.ok) return forced;
  const plan = await solve(session, { ...request, saveTestcase: undefined });
  if (!plan.ok) return plan;
  const present = plan.transaction.installedResult();
  const planned = present.filter((solvable) => matches.includes(solvable));
  if (planned.length > 0) {
    const state = planned.every(({ isInstalled }) => isInstalled) ? "is installed" : "is in the plan";
    return { ok: true, status: "planned", summary: `Nothing keeps it out: ${labels(planned)} ${state}.`, details: [] };
  }
  const versions = otherVersions(present, matches);
  const choices = (versions.length > 0 ? versions : otherProviders(plan, matches)).slice(0, MOST_DETAILS);
  const kept = new Set(forced.transaction.installedResult());
  const displaced = present.filter((solvable) => !kept.has(solvable));
  const cost = displaced.length > 0 ? [`Asking for it would leave out ${labels(displaced)}.`] : [];
  const status = choices.length > 0 ? "passedOver" : "unneeded";
  const ending = status === "unneeded" ? "nothing asks for it" : "it was not chosen";
  return { ok: true, status, summary: `${spec} can be installed, but ${ending}.`, details: [...choices, ...cost] };
}
