import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { apkRoot } from "./roots/apk.js";
import { aptRoot } from "./roots/apt.js";
import { dnfRoot } from "./roots/dnf.js";
import { pacmanRoot } from "./roots/pacman.js";
import type { RootFiles, RootWriter } from "./roots/writer.js";
import { zypperRoot } from "./roots/zypper.js";
import { labelOf, type Manager, type Scenario } from "./scenario.js";

const WRITERS: Readonly<Record<Manager, RootWriter>> = {
  apt: aptRoot,
  dnf: dnfRoot,
  zypper: zypperRoot,
  pacman: pacmanRoot,
  apk: apkRoot,
};

/** The files of the scenario's system, at the absolute path `root`. Text that is made for one of its own files follows that. */
export async function rootFiles(scenario: Scenario, root: string): Promise<RootFiles> {
  const writer = WRITERS[scenario.manager];
  for (const pkg of scenario.installed) {
    const mark = pkg.marks.find((one) => !writer.marks.includes(one));
    if (mark) throw new Error(`${labelOf(pkg)}: ${scenario.manager} has no mark "${mark}"`);
  }
  const files = { ...(await writer.files(scenario, root)) };
  for (const [path, text] of Object.entries(scenario.files)) {
    const made = files[path] ?? "";
    if (typeof made !== "string") throw new Error(`${path} is made from the scenario, and is not text`);
    files[path] = text + made;
  }
  return files;
}

export function writeFiles(files: RootFiles, root: string): void {
  for (const [path, content] of Object.entries(files)) {
    const isFolder = path.endsWith("/");
    mkdirSync(join(root, isFolder ? path : dirname(path)), { recursive: true });
    if (!isFolder) writeFileSync(join(root, path), content);
  }
}
