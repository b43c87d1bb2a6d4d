import { groupBy, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { moveToFront } from "../policy/reorder.js";
import { BEST } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";
import { type Cause, type CauseKind, PREDICATES } from "./cause.js";
import type { Fact, Facts } from "./facts.js";
import { agree, isOwnArch, labelOf, labelsOf, listOf, nameOf, shapeOf, targetLabel } from "./labels.js";
import { whyMissing } from "./missing.js";
import { type FactGroup, statementOf } from "./statements.js";

/** From this depth on, the links of a plain chain are counted rather than shown. */
const CHAIN_DEPTH = 30;
const MAX_DEPTH = 200;

function distinct(packages: readonly number[]): number[] {
  return [...new Set(packages)];
}

/**
 * Tells a proof from the demands downwards. Packages with facts of the same shape share a line. An exclusion is told
 * on whichever side comes second, when the reader has seen why both are wanted.
 */
export class CauseTree {
  private readonly run: Run;
  private readonly facts: Facts;
  private readonly shown = new Set<number>();

  constructor(run: Run, facts: Facts) {
    this.run = run;
    this.facts = facts;
  }

  /** The lines for all demands. */
  ofDemands(): Cause[] {
    const { clauses, context } = this.run;
    const { demands } = this.facts;
    // A package that is merely there, or merely asked for, needs no line: it is named where something clashes with it.
    const isBystander = (rule: number): boolean => {
      const { name } = context.store.solvables;
      const versions = clauses.list(rule);
      const isIdle = (p: number): boolean =>
        p > 0 && name[p] === name[versions[0]] && this.facts.of(p).every((fact) => this.isExclusion(fact));
      const isAsked = versions.length === 1 || this.run.rules.jobOf(rule)?.action === "install";
      return isAsked && clauses.tags[rule] !== BEST && versions.every(isIdle);
    };
    const bystanders = demands.filter(isBystander);
    const others = demands.filter((rule) => !bystanders.includes(rule));
    const [silent, told] = others.length > 0 ? [bystanders, others] : [bystanders.slice(1), bystanders.slice(0, 1)];
    for (const p of silent.flatMap((rule) => clauses.list(rule))) this.shown.add(p);
    const causes = told.flatMap((rule) => this.ofDemand(rule, demands.length === 1));
    const held = silent.filter((rule) => this.run.rules.jobOf(rule)?.action === "lock");
    return [
      ...causes,
      ...held.map((rule) =>
        this.line("installed", [clauses.first(rule)], labelOf(context.store, [clauses.first(rule)]), "is held"),
      ),
    ];
  }

  /** The lines for packages of which one is needed. */
  ofCandidates(packages: readonly number[], depth = 0): Cause[] {
    const { store } = this.run.context;
    const signatureOf = (p: number): string => {
      const shapes = [...new Set(this.keyedFacts(p).map(({ key }) => key))].sort().join("|");
      return this.shown.has(p) && shapes !== "" ? "told" : shapes;
    };
    const groups = [...groupBy(packages, signatureOf)].map(([signature, members]) => ({
      members,
      groups: signature === "told" ? undefined : this.groupFacts(members),
    }));
    return groups.map(({ members, groups: factGroups }) => {
      const labels = labelsOf(store, members);
      if (factGroups?.length === 0) {
        for (const p of members) this.shown.add(p);
        return this.line("candidate", members, listOf(labels, "or"), "");
      }
      const subject = listOf(labels);
      if (factGroups === undefined || members.every((p) => this.shown.has(p)))
        return this.line("reference", members, subject, agree(store, members, "is dealt with above"));
      for (const p of members) this.shown.add(p);
      const causes = factGroups.map((group) => this.ofFacts(subject, group, depth + 1));
      return causes.length === 1 ? causes[0] : this.line("allOf", members, subject, "cannot have all of this:", causes);
    });
  }

  private ofDemand(rule: number, isOnly: boolean): readonly Cause[] {
    const { clauses, rules, context } = this.run;
    const { store } = context;
    const installed = rules.installedOf(rule);
    const kind = clauses.tags[rule];
    const job = rules.jobOf(rule);
    const target = job && targetLabel(store, job.target);
    if (job && clauses.first(rule) === -SYSTEM_SOLVABLE) {
      const dep = "dep" in job.target ? job.target.dep : undefined;
      if (dep && job.action === "install")
        return [
          {
            kind: "missing",
            text: `the request is for ${dep}, ${whyMissing(store, dep.id)}`,
            packages: [],
            dep,
            causes: [],
          },
        ];
      return [
        this.line("policy", [], `${target}`, dep ? "is part of the system itself" : "cannot be asked for in this way"),
      ];
    }
    const candidates = clauses.list(rule);
    const causes = this.ofCandidates(candidates);
    if (kind === BEST)
      return [
        this.line(
          "policy",
          candidates,
          `only the best version of ${target ?? nameOf(store, installed)}`,
          "is accepted",
          causes,
        ),
      ];
    if (causes.length === 1 && causes[0].kind !== "candidate")
      return causes[0].kind === "allOf" ? causes[0].causes : causes;
    if (isOnly) return causes;
    if (job)
      return [
        this.line("request", candidates, `${target}`, job.action === "lock" ? "is held" : "is requested", causes),
      ];
    return [this.line("installed", [installed], labelOf(store, [installed]), "has to stay or be replaced", causes)];
  }

  private ofFacts(subject: string, group: FactGroup, depth: number): Cause {
    const { store, pool } = this.run.context;
    const { kind, predicate } = statementOf(store, group);
    const [{ dep }] = group.facts;
    const cause = {
      ...this.line(
        kind,
        group.packages,
        subject,
        agree(store, group.packages, predicate),
        this.beneath(group.providers, depth),
      ),
      ...(dep && { dep: pool.depById(dep) }),
    };
    PREDICATES.set(cause, predicate);
    return cause;
  }

  private beneath(providers: readonly number[], depth: number): Cause[] {
    if (depth < CHAIN_DEPTH || providers.length === 0) return this.ofCandidates(providers, depth);
    if (depth > MAX_DEPTH)
      return [
        this.line("reference", providers, labelOf(this.run.context.store, providers, "or"), "(too deep to show)"),
      ];
    let rest = providers;
    let links = 0;
    for (; rest.every((p) => !this.shown.has(p)); links++) {
      const groups = this.groupFacts(rest);
      if (groups.length !== 1 || groups[0].providers.length === 0 || groups[0].packages.length < rest.length) break;
      for (const p of rest) this.shown.add(p);
      rest = groups[0].providers;
    }
    const causes = this.ofCandidates(rest, depth);
    return links === 0
      ? causes
      : [this.line("requires", providers, "a chain", `of ${links} more requirements leads to`, causes)];
  }

  private isExclusion({ source, others, providers }: Fact): boolean {
    return others.length === 1 && providers.length === 0 && source !== "pkgRequires" && source !== "job";
  }

  /** The facts to tell of a package now. Those with one key share a line, but never two requirements of one package. */
  private keyedFacts(p: number): { p: number; fact: Fact; key: string }[] {
    const taken = new Set<string>();
    return this.facts.of(p).flatMap((fact) => {
      if (this.isExclusion(fact)) return this.shown.has(fact.others[0]) ? [{ p, fact, key: this.shapeOf(fact) }] : [];
      let key = this.shapeOf(fact);
      while (taken.has(key)) key += "'";
      taken.add(key);
      return [{ p, fact, key }];
    });
  }

  private shapeOf({ source, dep, providers, others, isTheirs, job, bar }: Fact): string {
    if (bar !== undefined) return bar;
    const { store } = this.run.context;
    if (source === "pkgSameName") return `${source} ${store.solvables.name[others[0]]}`;
    return [
      source,
      shapeOf(store, dep),
      providers.length > 0,
      others.length > 0,
      isTheirs,
      job && this.run.request.jobs.indexOf(job),
    ].join(" ");
  }

  private groupFacts(packages: readonly number[]): FactGroup[] {
    const { store } = this.run.context;
    const owned = moveToFront(packages, (p) => isOwnArch(store, p)).flatMap((p) => this.keyedFacts(p));
    return [...groupBy(owned, ({ key }) => key).values()].map((entries) => ({
      packages: distinct(entries.map(({ p }) => p)),
      facts: entries.map(({ fact }) => fact),
      providers: distinct(entries.flatMap(({ fact }) => fact.providers)),
      others: distinct(entries.flatMap(({ fact }) => fact.others)),
    }));
  }

  private line(
    kind: CauseKind,
    packages: readonly number[],
    subject: string,
    predicate: string,
    causes: readonly Cause[] = [],
  ): Cause {
    const { pool } = this.run.context;
    return { kind, text: `${subject} ${predicate}`.trimEnd(), packages: packages.map((p) => pool.solvable(p)), causes };
  }
}
