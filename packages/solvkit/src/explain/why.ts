import type { Solvable } from "@solvkit/core";
import { refusal } from "@solvkit/managers/internal";
import { type Session, withFileLists } from "../catalog/session.js";
import { type DependencyEdge, EdgeFinder } from "../graph/edges.js";
import { type Footprint, keepingOf } from "../graph/footprints.js";
import type { Plan } from "../plan/plan.js";
import type { ResolveRequest } from "../plan/request.js";
import { Failure, unknownFailure } from "../plan/resolution.js";
import { solve } from "../plan/solve.js";

/** How one package gets into a plan. */
export interface Chain {
  readonly package: Solvable;
  /** The package that the chain starts from. */
  readonly start: Solvable;
  /** Why `start` is there: it was asked for, it replaces an installed package, it is installed, or a rule needs it. */
  readonly origin: "requested" | "replacement" | "installed" | "other";
  /** From `start` down to `package`; none if they are the same. */
  readonly links: readonly DependencyEdge[];
  /** What would leave the plan with `package`. An installed package has none. */
  readonly footprint?: Footprint | undefined;
}

/** The chains, or a failure if there is no plan or the package is not in it. */
export type WhyResult = { readonly ok: true; readonly chains: readonly Chain[] } | Failure;

/** Finds for each package of a plan a short chain of the most compelling dependencies that lead to it. */
export class ChainFinder {
  readonly edges: EdgeFinder;
  private readonly outgoing = new Map<Solvable, DependencyEdge[]>();
  private readonly arrivals = new Map<Solvable, DependencyEdge | Chain["origin"]>();

  constructor(plan: Plan) {
    const present = plan.transaction.installedResult();
    this.edges = new EdgeFinder(present);
    for (const solvable of present) this.outgoing.set(solvable, []);
    for (const kind of ["requires", "recommends", "supplementedBy"] as const) {
      for (const solvable of present) {
        for (const edge of this.edges.edgesOf(solvable, kind)) this.outgoing.get(edge.from)?.push(edge);
      }
    }
    const replacements = plan.steps.filter(({ replaces }) => replaces.length > 0).map((step) => step.package);
    this.spread(plan.requested, "requested");
    this.spread(replacements, "replacement");
    this.spread(plan.transaction.keptSolvables(), "installed");
  }

  lastLinkTo(target: Solvable): DependencyEdge | undefined {
    const arrival = this.arrivals.get(target);
    return typeof arrival === "object" ? arrival : undefined;
  }

  chainTo(target: Solvable): Chain {
    const links: DependencyEdge[] = [];
    let arrival = this.arrivals.get(target);
    for (; typeof arrival === "object"; arrival = this.arrivals.get(arrival.from)) links.push(arrival);
    links.reverse();
    return { package: target, start: links[0]?.from ?? target, origin: arrival ?? "other", links };
  }

  /** 0 for a requirement that nothing else meets, 1 for one with a choice, 2 for a weak dependency. */
  private weakness({ kind, dep }: DependencyEdge): number {
    return kind !== "requires" ? 2 : this.edges.providers(dep)?.length === 1 ? 0 : 1;
  }

  /** Breadth first, taking a weaker edge only when no stronger one is left. */
  private spread(starts: readonly Solvable[], origin: Chain["origin"]): void {
    const queues = [0, 1, 2].map(() => ({ edges: [] as DependencyEdge[], next: 0 }));
    const arrive = (solvable: Solvable, how: DependencyEdge | Chain["origin"]): void => {
      if (this.arrivals.has(solvable)) return;
      this.arrivals.set(solvable, how);
      for (const edge of this.outgoing.get(solvable) ?? []) queues[this.weakness(edge)].edges.push(edge);
    };
    for (const solvable of starts) arrive(solvable, origin);
    for (;;) {
      const queue = queues.find(({ edges, next }) => next < edges.length);
      if (queue === undefined) return;
      const edge = queue.edges[queue.next++];
      arrive(edge.to, edge);
    }
  }
}

function absent(spec: string): Failure {
  return new Failure([refusal(`${spec} is not part of the plan.`)], []);
}

/** The chains that bring the packages of `spec` into the plan for `request`. */
export async function why(session: Session, spec: string, request: ResolveRequest): Promise<WhyResult> {
  const matches = await withFileLists(session, () => session.planner.select(spec).solvables());
  if (matches.length === 0) return unknownFailure(session, [spec]);
  const plan = await solve(session, request);
  if (!plan.ok) return plan;
  const present = new Set(plan.transaction.installedResult());
  const targets = matches.filter((solvable) => present.has(solvable));
  if (targets.length === 0) return absent(spec);
  const finder = new ChainFinder(plan);
  const keeping = keepingOf(plan, plan.graph().edges);
  const chains = targets.map((target) => ({ ...finder.chainTo(target), footprint: keeping.get(target)?.footprint }));
  return { ok: true, chains };
}
