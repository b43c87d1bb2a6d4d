import { chmodSync, existsSync, linkSync, lstatSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Solvable } from "@solvkit/core";
import { openUnpacked, readAr, resolveInRoot, streamTar, type TarEntry, writeFileAtomic } from "@solvkit/io";
import { type CommitStep, incomingOf } from "../steps.js";
import { closureOf, isEssential } from "./relations.js";

/** The steps for a new system's Essential packages and for what those need. An earlier run left `unfinished`. */
export function baseOf(steps: readonly CommitStep[], unfinished: readonly Solvable[]): CommitStep[] {
  const left = new Set(unfinished);
  const fresh = steps.filter(({ action, replaces }) => action === "install" || replaces.some((old) => left.has(old)));
  const candidates = [...incomingOf(fresh), ...unfinished];
  const base = closureOf(candidates.filter(isEssential), new Set(candidates));
  return fresh.filter(({ solvable }) => base.has(solvable));
}

/** Whether scripts can run within the root. */
export function hasShell(root: string): boolean {
  return existsSync(resolveInRoot(root, "bin/sh"));
}

/**
 * Puts the files of packages into a root without running or recording anything. Every script counts on the Essential
 * packages, their own included, so a new system needs their files before dpkg installs the first of them.
 */
export async function extractPackages(root: string, files: readonly string[]): Promise<void> {
  for (const name of files) {
    for (const member of readAr(readFileSync(name), { name })) {
      if (!member.name.startsWith("data.tar")) continue;
      for await (const entry of streamTar(await openUnpacked(member.data, { name }), { name }))
        await place(root, entry);
    }
  }
}

/** Links are followed as within the root, so no entry lands outside it. What is there already stays. */
async function place(root: string, { name, type, mode, linkName, data }: TarEntry): Promise<void> {
  if (type === "directory") {
    const folder = resolveInRoot(root, name);
    if (mkdirSync(folder, { recursive: true }) !== undefined) chmodSync(folder, mode);
    return;
  }
  const folder = resolveInRoot(root, dirname(name));
  const path = join(folder, basename(name));
  if (lstatSync(path, { throwIfNoEntry: false })) return;
  mkdirSync(folder, { recursive: true });
  if (type === "symlink") symlinkSync(linkName, path);
  else if (type === "hardlink") linkSync(resolveInRoot(root, linkName), path);
  else if (type === "file") await writeFileAtomic(path, data, { mode: mode & 0o777, fsync: false });
}
