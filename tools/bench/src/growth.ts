// Made-up repositories at two sizes, ten times apart. Time should grow no faster than they do.

import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { measure } from "./measure.js";
import { type Job, race } from "./race.js";
import { describeCost } from "./report.js";
import { type Side, solvkitCommand } from "./sides.js";

const SMALL = 2000;
const LARGE = 20_000;
/** What grows with the square would otherwise hold up the benchmark for an hour. */
const TIMEOUT_SECONDS = "60";

interface Case {
  readonly offered: readonly string[];
  readonly installed?: readonly string[];
  /** What the repository had when the same request was locked before. */
  readonly lockedFrom?: readonly string[];
  readonly args: readonly string[];
  readonly status?: number;
}

function stanza(name: string, depends?: string, version = 1): string {
  const file = `Filename: ${name}.deb\nSize: 1\nSHA256: ${"0".repeat(64)}\n`;
  return `Package: ${name}\nVersion: ${version}\nArchitecture: all\n${file}${depends ? `Depends: ${depends}\n` : ""}`;
}

/** `p0` needs `p1`, and so on; the last needs `end`. */
function chain(names: readonly string[]): string[] {
  return names.map((name, at) => stanza(name, names[at + 1] ?? "end"));
}

function library(names: readonly string[]): string[] {
  return [stanza("lib"), ...names.map((name) => stanza(name, "lib"))];
}

function sideOf({ offered, installed, lockedFrom, args, status = 0 }: Case, parent: string): Side {
  const folder = mkdtempSync(join(parent, "growth-"));
  const write = (name: string, stanzas: readonly string[]): string => {
    writeFileSync(join(folder, name), stanzas.join("\n"));
    return join(folder, name);
  };
  const options = ["--repo", write("Packages", offered), "--arch", "amd64", "--no-cache"];
  const withStatus = installed?.map((text) => `${text}Status: install ok installed\n`);
  if (withStatus) options.push("--installed", write("status", withStatus));
  if (lockedFrom) options.push("-o", join(folder, "solvkit.lock"));
  const command = ["timeout", TIMEOUT_SECONDS, ...solvkitCommand(...args, ...options)];
  const prepare = (): void => {
    if (lockedFrom === undefined) return;
    write("Packages", lockedFrom);
    measure(command, folder);
    write("Packages", offered);
  };
  return { command, status, prepare, read: () => ({ items: ["ended as expected"] }) };
}

function growth(title: string, make: (names: string[]) => Case): Job {
  return (settings) => {
    const [large, small] = [LARGE, SMALL].map((length) =>
      sideOf(make(Array.from({ length }, (_, at) => `p${at}`)), settings.folder),
    );
    const { first, second, ratio } = race([large, small], settings);
    const own = `${describeCost(first)} against ${describeCost(second)}`;
    return [{ title: `${title}, 20,000 against 2,000`, own, value: ratio, unit: "×", mustReach: 12 }];
  };
}

export const GROWTH: Readonly<Record<string, Job>> = {
  "broken-chain": growth("`check` of a chain whose last link is missing", (names) => ({
    offered: chain(names),
    args: ["check"],
    status: 1,
  })),
  "erase-library": growth("Erasing a library and all that need it", (names) => ({
    offered: library(names),
    installed: library(names),
    args: ["remove", "lib", "--allow-erasing"],
  })),
  "refuse-erasing": growth("Refusing to erase it", (names) => ({
    offered: library(names),
    installed: library(names),
    args: ["remove", "lib", "--policy", "libsolv"],
    status: 1,
  })),
  "erase-chain": growth("Erasing a chain from the bottom", (names) => ({
    offered: [stanza("end")],
    installed: [...chain(names), stanza("end")],
    args: ["remove", "end", "--allow-erasing"],
  })),
  relock: growth("Locking again when every pin is gone", (names) => ({
    lockedFrom: [stanza("top", names.join(", ")), ...names.map((name) => stanza(name))],
    offered: [stanza("top", names.join(", "), 2), ...names.map((name) => stanza(name, undefined, 2))],
    args: ["lock", "top"],
  })),
  "unmet-jobs": growth("Jobs that cannot be met", (names) => ({
    offered: names.map((name) => stanza(name, `missing-${name}`)),
    args: ["install", ...names],
    status: 1,
  })),
  alternatives: growth("One package with many alternatives", (names) => ({
    offered: [
      stanza("top", names.map((name) => `${name} | other-${name}`).join(", ")),
      ...names.flatMap((name) => [stanza(name), stanza(`other-${name}`)]),
    ],
    args: ["install", "top"],
  })),
  "many-jobs": growth("Many jobs on a large installed system", (names) => ({
    offered: names.map((name) => stanza(name, `old-${name}`)),
    installed: names.map((name) => stanza(`old-${name}`)),
    args: ["install", ...names],
  })),
};
