import type { BrokenPackage, Chain, CheckResult, DependencyEdge, Solvable } from "solvkit";
import type { Line } from "../terminal/output.js";
import { counted, formatSize } from "./quantities.js";

const ORIGINS: Readonly<Record<Chain["origin"], string>> = {
  requested: "was asked for",
  replacement: "replaces an installed package",
  installed: "is installed",
  other: "is needed to keep the installed packages consistent",
};

function label({ name, evr }: Solvable): string {
  return `${name} ${evr}`.trim();
}

function linkText({ from, to, kind, dep }: DependencyEdge): string {
  if (kind === "supplementedBy") return `${label(to)} supplements ${dep}`;
  const verb = kind === "requires" ? "needs" : kind;
  return String(dep) === to.name ? `${from.name} ${verb} ${label(to)}` : `${from.name} ${verb} ${dep}: ${label(to)}`;
}

function footprintLines({ package: { name }, footprint }: Chain): string[] {
  if (!footprint?.installSize) return [];
  const others =
    footprint.packages > 1 ? `, with ${counted(footprint.packages - 1, "package")} that only it keeps` : "";
  return [`${name} takes ${formatSize(footprint.installSize)}${others}.`];
}

/** A chain from its start downwards, a step a line. */
export function chainLines(chain: Chain): Line[] {
  const { start, origin, links } = chain;
  const steps = links.map((link, depth) => `${"   ".repeat(Math.min(depth, 20))}└─ ${linkText(link)}`);
  return [{ text: `${label(start)} ${ORIGINS[origin]}`, style: "bold" }, ...steps, ...footprintLines(chain)];
}

/** The broken packages, each with its reason, and the tally. */
export function checkLines({ ok, checked, broken }: CheckResult, { explain }: { readonly explain: boolean }): Line[] {
  const linesOf = (entry: BrokenPackage): Line[] => {
    if (!explain) return [`${entry.package}: ${entry.summary}`];
    return [{ text: `${entry.package}:`, style: "red" }, ...entry.explain().trimEnd().split("\n"), ""];
  };
  const byCause = new Map(broken.map(({ rootCause }): [string, BrokenPackage[]] => [rootCause, []]));
  for (const entry of broken) byCause.get(entry.rootCause)?.push(entry);
  const groups = [...byCause].sort(([, a], [, b]) => b.length - a.length);
  const entries = groups.flatMap(([cause, members], at): Line[] => {
    const own = members.flatMap(linesOf);
    if (members.length > 1)
      return [{ text: `${members.length} are broken because ${cause}:`, style: "bold" }, ...own, ""];
    return groups[at - 1]?.[1].length > 1 ? [{ text: "These have a cause of their own:", style: "bold" }, ...own] : own;
  });
  const tally = `Checked ${counted(checked, "package")}: ${ok ? "all can" : `${broken.length} cannot`} be installed.`;
  return [...entries, { text: tally, style: ok ? "green" : "red" }];
}
