import type { Solvable } from "@solvkit/core";
import { printable, replacementCharacter } from "@solvkit/errors/internal";
import type { Plan } from "../plan/plan.js";
import { type DependencyEdge, EdgeFinder } from "./edges.js";
import { type Footprint, keepingOf } from "./footprints.js";

/** A {@link PlanGraph} as JSON. The ends of an edge are positions in `packages`. */
export interface PlanGraphJson {
  readonly ok: true;
  readonly packages: readonly Solvable[];
  readonly edges: readonly (Pick<DependencyEdge, "kind" | "dep"> & { readonly from: number; readonly to: number })[];
  /** For each of `packages`; null for an installed one. */
  readonly footprints: readonly (Footprint | null)[];
}

/** Within quotes Graphviz gives a meaning to the quote, the backslash and HTML entities. */
function dotText(text: string): string {
  return printable(text, replacementCharacter).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;");
}

/** Mermaid reads markup even within quotes, so all but plain characters become entity codes. */
function mermaidText(text: string): string {
  return printable(text, replacementCharacter).replace(
    /[^\p{L}\p{N} .+~_-]/gu,
    (character) => `#${character.codePointAt(0)};`,
  );
}

/** The packages of a plan and their dependencies. Get one from `plan.graph()`. */
export class PlanGraph {
  /** The new packages in step order, then the installed ones that they use or that were asked for. */
  readonly packages: readonly Solvable[];
  /** At most one from a package to another: the strongest. */
  readonly edges: readonly DependencyEdge[];
  readonly #plan: Plan;
  readonly #requested: ReadonlySet<Solvable>;
  readonly #positions: ReadonlyMap<Solvable, number>;

  /** @internal */
  constructor(plan: Plan) {
    const finder = new EdgeFinder(plan.transaction.installedResult());
    const added = plan.steps.filter(({ action }) => action !== "erase").map((step) => step.package);
    const edges = new Map<string, DependencyEdge>();
    for (const kind of ["requires", "recommends", "supplementedBy"] as const) {
      for (const edge of added.flatMap((solvable) => finder.edgesOf(solvable, kind))) {
        const key = `${edge.from.id} ${edge.to.id}`;
        if (!edges.has(key)) edges.set(key, edge);
      }
    }
    this.edges = [...edges.values()];
    this.#plan = plan;
    this.#requested = new Set(plan.requested);
    this.packages = [...new Set([...added, ...this.#requested, ...this.edges.flatMap(({ from, to }) => [from, to])])];
    this.#positions = new Map(this.packages.map((solvable, position) => [solvable, position]));
  }

  /** For Graphviz. Requested packages are bold, installed ones grey, and weak dependencies dashed. */
  toDot(): string {
    const nodes = this.packages.map((solvable, position) => {
      const style = this.#requested.has(solvable) ? ", style=bold" : "";
      const colour = solvable.isInstalled ? ", color=gray50, fontcolor=gray50" : "";
      return `  p${position} [label="${dotText(solvable.name)}\\n${dotText(solvable.evr)}"${style}${colour}];`;
    });
    const edges = this.#numberedEdges().map(
      ({ from, to, kind }) => `  p${from} -> p${to}${kind === "requires" ? "" : " [style=dashed]"};`,
    );
    return ["digraph plan {", "  rankdir=LR;", "  node [shape=box];", ...nodes, ...edges, "}"].join("\n");
  }

  /** For Mermaid. Requested packages have a double frame, installed ones round corners; weak dependencies are dotted. */
  toMermaid(): string {
    const nodes = this.packages.map((solvable, position) => {
      const label = `"${mermaidText(`${solvable.name} ${solvable.evr}`)}"`;
      if (this.#requested.has(solvable)) return `  p${position}[[${label}]]`;
      return solvable.isInstalled ? `  p${position}(${label})` : `  p${position}[${label}]`;
    });
    const edges = this.#numberedEdges().map(
      ({ from, to, kind }) => `  p${from} ${kind === "requires" ? "-->" : "-.->"} p${to}`,
    );
    return ["flowchart LR", ...nodes, ...edges].join("\n");
  }

  toJSON(): PlanGraphJson {
    const keeping = keepingOf(this.#plan, this.edges);
    const footprints = this.packages.map((solvable) => keeping.get(solvable)?.footprint ?? null);
    return { ok: true, packages: this.packages, edges: this.#numberedEdges(), footprints };
  }

  #numberedEdges(): PlanGraphJson["edges"] {
    const position = (solvable: Solvable): number => this.#positions.get(solvable) ?? -1;
    return this.edges.map(({ from, to, kind, dep }) => ({ from: position(from), to: position(to), kind, dep }));
  }
}
