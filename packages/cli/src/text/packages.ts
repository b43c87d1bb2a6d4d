import type { PackageDetails, PatchDetails, PatternDetails, Solvable } from "solvkit";
import type { Line } from "../terminal/output.js";
import { formatSize } from "./quantities.js";
import { tableRows } from "./table.js";

/** A package a line, without a heading, so that it can go through grep and cut. */
export function packageLines(packages: readonly Solvable[], width: number): Line[] {
  const rows = packages.map((solvable) => {
    const { name, evr, arch, repo } = solvable.toJSON();
    return [name, evr, arch, repo, solvable.lookupTranslated("solvable:summary") ?? ""];
  });
  return tableRows(rows, { width });
}

/** A pattern or group a line. */
export function patternLines(patterns: readonly PatternDetails[], width: number): Line[] {
  const rows = patterns.map(({ name, evr, repo, category = "", summary = "" }) => [name, evr, repo, category, summary]);
  return tableRows(rows, { width });
}

/** A patch a line. */
export function patchLines(patches: readonly PatchDetails[], width: number): Line[] {
  const rows = patches.map(({ name, evr, category = "", severity = "", status, summary = "" }) => {
    return [name, evr, category, severity, status === "notNeeded" ? "not needed" : status, summary];
  });
  return tableRows(rows, { width });
}

function detailLines(details: PackageDetails): Line[] {
  const size = (bytes: number | undefined): string | undefined => (bytes === undefined ? undefined : formatSize(bytes));
  const lists = Object.entries(details.dependencies).map(([list, deps]) => [
    list[0].toUpperCase() + list.slice(1),
    deps.join("\n"),
  ]);
  const fields = Object.entries<string | undefined>({
    Version: details.evr,
    Architecture: details.arch,
    Repository: details.repo,
    Installed: details.installed ? "yes" : "no",
    Priority: details.pin && `${details.pin.priority} (${details.pin.reason})`,
    Candidate: details.pin && (details.pin.candidate ? "yes" : "no"),
    Summary: details.summary,
    Vendor: details.vendor,
    License: details.license,
    URL: details.url,
    Source: details.sourcePackage,
    "Source version": details.source?.evr,
    "Package URL": details.purl,
    File: details.location,
    Checksum: details.checksum,
    "Download size": size(details.downloadSize),
    "Installed size": size(details.installSize),
    ...Object.fromEntries(lists),
    Description: details.description === details.summary ? undefined : details.description,
  });
  const field = (label: string, value: string): string => `${label.padEnd(14)} : ${value}`.trimEnd();
  const lines = fields.flatMap(
    ([label, value]) => value?.split("\n").map((line, at) => field(at ? "" : label, line)) ?? [],
  );
  return [{ text: field("Name", details.name), style: "bold" }, ...lines];
}

/** A block for each package. */
export function infoLines(packages: readonly PackageDetails[]): Line[] {
  return packages.flatMap((details, index) => [...(index > 0 ? [""] : []), ...detailLines(details)]);
}
