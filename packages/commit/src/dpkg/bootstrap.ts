import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import type { Solvable } from "@solvkit/core";
import {
  type ArEntry,
  readAr,
  readTar,
  readUnpacked,
  resolveInRoot,
  type TarEntry,
  writeFileAtomicSync,
} from "@solvkit/io";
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

/** No script needs these, and they are most of the files. */
const ONLY_FOR_PEOPLE = /^(?:\.?\/)?usr\/share\/(?:doc|man|info|locale)\/./;

/**
 * Puts the files of packages into a root without running or recording anything. Every script counts on the Essential
 * packages, their own included, so a new system needs their files before dpkg installs the first of them.
 */
export class Extraction {
  /** Uncompressed copies of the packages, which spare dpkg a second decompression. */
  readonly #copies = new Map<string, string>();
  #folder: string | undefined;

  async extract(root: string, name: string): Promise<void> {
    const members: Member[] = [];
    for (const member of readAr(readFileSync(name), { name })) {
      if (!member.name.startsWith("data.tar")) {
        members.push(member);
        continue;
      }
      const data = await readUnpacked(member.data, { name });
      members.push({ name: "data.tar", data });
      for (const entry of readTar(data, { name })) if (!ONLY_FOR_PEOPLE.test(entry.name)) place(root, entry);
    }
    try {
      this.#folder ??= mkdtempSync(join(tmpdir(), "solvkit-base-"));
      const copy = join(this.#folder, `${this.#copies.size}-${basename(name)}`);
      writeFileAtomicSync(copy, arOf(members), { fsync: false });
      this.#copies.set(name, copy);
    } catch {
      // Without room for a copy, dpkg reads the package itself.
    }
  }

  /** The file to give dpkg for a package. */
  quickest(file: string): string {
    return this.#copies.get(file) ?? file;
  }

  /** Removes the copies. */
  close(): void {
    if (this.#folder !== undefined) rmSync(this.#folder, { recursive: true, force: true });
    this.#copies.clear();
  }
}

type Member = Pick<ArEntry, "name" | "data">;

function* arOf(members: readonly Member[]): Generator<string | Uint8Array> {
  yield "!<arch>\n";
  for (const { name, data } of members) {
    // Name, time, owner, group, mode and size, in columns.
    yield `${name.padEnd(16)}${"0".padEnd(12)}0     0     100644  ${String(data.length).padEnd(10)}\`\n`;
    yield data;
    if (data.length % 2 === 1) yield "\n";
  }
}

/** Links are followed as within the root, so no entry lands outside it. What is there already stays. */
function place(root: string, { name, type, mode, linkName, data }: TarEntry): void {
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
  else if (type === "hardlink" && !ONLY_FOR_PEOPLE.test(linkName)) linkSync(resolveInRoot(root, linkName), path);
  else if (type === "file") writeFileAtomicSync(path, data, { mode: mode & 0o777, fsync: false });
}
