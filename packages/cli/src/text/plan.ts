import type { Plan, Solvable, Step } from "solvkit";
import type { Line, Style } from "../terminal/output.js";
import { formatSize } from "./quantities.js";
import { tableRows } from "./table.js";

const SECTIONS = {
  requested: { title: "Installing", style: "green" },
  install: { title: "Installing dependencies", style: "green" },
  upgrade: { title: "Upgrading", style: "cyan" },
  downgrade: { title: "Downgrading", style: "yellow" },
  reinstall: { title: "Reinstalling", style: "cyan" },
  erase: { title: "Removing", style: "red" },
} as const satisfies Record<string, { title: string; style: Style }>;

const ACTIONS = ["install", "upgrade", "downgrade", "reinstall", "erase"] as const;

function row(label: string, solvable: Solvable, version: string, sizeKey: string): string[] {
  const size = solvable.lookupNum(sizeKey);
  return [label, solvable.arch, version, solvable.repo?.name ?? "", size === undefined ? "" : formatSize(size)];
}

function stepRows({ action, package: solvable, replaces }: Step): string[][] {
  const { name, evr } = solvable;
  const previous = action === "reinstall" ? undefined : replaces.find((old) => old.name === name);
  const sizeKey = action === "erase" ? "solvable:installsize" : "solvable:downloadsize";
  const others = replaces.filter((old) => old !== previous && (old.name !== name || old.evr !== evr));
  return [
    row(`  ${name}`, solvable, previous ? `${previous.evr} -> ${evr}` : evr, sizeKey),
    ...others.map((old) => row(`    replacing ${old.name}`, old, old.evr, "solvable:installsize")),
  ];
}

function summaryLines(plan: Plan): Line[] {
  const { steps, downloadSize, installSizeChange } = plan;
  const counts = ACTIONS.flatMap((action) => {
    const count = steps.filter((step) => step.action === action).length;
    return count > 0 ? [`${count} to ${action === "erase" ? "remove" : action}`] : [];
  });
  const space = `${formatSize(Math.abs(installSizeChange))} ${installSizeChange > 0 ? "more will be used" : "will be freed"}`;
  return [
    { text: `Plan: ${counts.join(", ")}.`, style: "bold" },
    ...(downloadSize > 0 ? [`Download size: ${formatSize(downloadSize)}.`] : []),
    ...(installSizeChange !== 0 ? [`Disk space: ${space}.`] : []),
  ];
}

function advisoryLines({ advisories }: Plan): Line[] {
  const rows = advisories.map(({ id, category = "", severity = "", cves }) => [
    `  ${id}`,
    category,
    severity,
    cves.join(" "),
  ]);
  return rows.length > 0 ? [{ text: "Advisories mended:", style: "bold" }, ...tableRows(rows), ""] : [];
}

function worldLines({ world }: Plan): Line[] {
  const { added = [], removed = [] } = world ?? {};
  return [
    ...(added.length > 0 ? [`The world gains: ${added.join(" ")}`] : []),
    ...(removed.length > 0 ? [`The world loses: ${removed.join(" ")}`] : []),
  ];
}

/** The plan as a table, grouped by action. Within a group the packages stand in the order of execution. */
export function planLines(plan: Plan): Line[] {
  if (plan.steps.length === 0)
    return worldLines(plan).length > 0 ? [...worldLines(plan), "No package changes."] : ["Nothing to do."];
  const requested = new Set(plan.requested);
  const sectionOf = (step: Step): string =>
    step.action === "install" && (requested.has(step.package) || step.replaces.length > 0) ? "requested" : step.action;
  const sections = Object.entries(SECTIONS).map(([key, section]) => {
    return { ...section, rows: plan.steps.filter((step) => sectionOf(step) === key).flatMap(stepRows) };
  });
  const header = ["  Package", "Arch", "Version", "Repository", "Size"];
  const [heading, ...rows] = tableRows([header, ...sections.flatMap((section) => section.rows)], { rightAligned: 4 });
  const body = sections.flatMap(({ title, style, rows: { length } }): Line[] =>
    length > 0 ? [{ text: `${title}:`, style }, ...rows.splice(0, length)] : [],
  );
  return [
    { text: heading, style: "bold" },
    ...body,
    "",
    ...advisoryLines(plan),
    ...worldLines(plan),
    ...summaryLines(plan),
  ];
}
