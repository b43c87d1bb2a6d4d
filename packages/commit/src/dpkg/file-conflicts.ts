import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Solvable } from "@solvkit/core";
import { IoError, openUnpacked, readAr, readTar, readUnpacked, resolveInRoot, streamTar } from "@solvkit/io";
import { type BackendContext, labelOf } from "../backend.js";
import type { FileConflict } from "../file-conflicts.js";
import { incomingOf, outgoingOf } from "../steps.js";
import { ADMIN_DIR } from "./status.js";

/** A larger package is not read into memory, and is left to dpkg. */
const LARGEST = 256 * 1024 ** 2;

/** What decides whether a package may share a path with another. */
interface Owner {
  readonly solvable: Solvable;
  readonly paths: readonly string[];
  /** Its control stanza. */
  readonly control: string;
  /** Whether its preinst may move a file out of the way. */
  readonly diverts: boolean;
}

function textOf(bytes: Uint8Array | undefined): string {
  return bytes ? new TextDecoder().decode(bytes) : "";
}

function textIfThere(path: string): string {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path, "utf8") : "";
}

function absolute(path: string): string {
  return path.replace(/^(?:\.?\/)?/, "/");
}

/** The regular files come from `md5sums` where there is one, which spares unpacking the whole package. */
async function readPackage(solvable: Solvable, name: string): Promise<Owner | undefined> {
  if (statSync(name).size > LARGEST) return undefined;
  const members = [...readAr(readFileSync(name), { name })];
  const [head, body] = ["control.tar", "data.tar"].map((stem) => members.find((one) => one.name.startsWith(stem)));
  if (head === undefined || body === undefined) return undefined;
  const entries = [...readTar(await readUnpacked(head.data, { name }), { name })];
  const member = (path: string) => textOf(entries.find((entry) => absolute(entry.name) === path)?.data);
  const paths = [...member("/md5sums").matchAll(/^\w{32} +(.+)/gm)].map(([, path]) => absolute(path));
  if (paths.length > 0) paths.push(...(member("/conffiles").match(/^\/.*/gm) ?? []));
  else {
    for await (const entry of streamTar(await openUnpacked(body.data, { name }), { name })) {
      if (entry.type === "file") paths.push(absolute(entry.name));
    }
  }
  return { solvable, paths, control: member("/control"), diverts: member("/preinst").includes("divert") };
}

function* installedOwners(admin: string, kept: readonly Solvable[]): Generator<Owner> {
  const stanzas = textIfThere(join(admin, "status")).split("\n\n");
  const controls = new Map(stanzas.map((stanza) => [/^Package: *(\S+)/im.exec(stanza)?.[1], stanza]));
  for (const solvable of kept) {
    const { name, arch } = solvable;
    const list = [name, `${name}:${arch}`].map((stem) => textIfThere(join(admin, "info", `${stem}.list`))).join("");
    const control = controls.get(name) ?? "";
    // Another package may take over a configuration file that this one no longer ships.
    const obsolete = new Set(control.match(/(?<=^ )\/.*(?= \w+ obsolete)/gm));
    yield { solvable, paths: list.split("\n").filter((path) => !obsolete.has(path)), control, diverts: false };
  }
}

/** Versions are not compared, so that a doubt is left to dpkg. */
function mayOverlap(one: Owner, other: Owner): boolean {
  const replaced = /^Replaces:(.*(?:\n[ \t].*)*)/im.exec(one.control)?.[1].split(/[\s,(:]+/) ?? [];
  return one.diverts || [one.solvable.name, ...replaced].includes(other.solvable.name);
}

/** The regular files of new packages that dpkg is sure to refuse, because a package that stays has them too. */
export async function findFileConflicts({ root, pool, steps, fileOf }: BackendContext): Promise<FileConflict[]> {
  const incoming = incomingOf(steps);
  if (incoming.length === 0) return [];
  const admin = resolveInRoot(root, ADMIN_DIR);
  const diverted = new Set(textIfThere(join(admin, "diversions")).split("\n"));
  const newOwners = new Map<string, Owner>();
  const conflicts: FileConflict[] = [];
  function compare(other: Owner): void {
    for (const path of other.paths) {
      const owner = newOwners.get(path);
      if (owner === undefined || diverted.has(path) || mayOverlap(owner, other) || mayOverlap(other, owner)) continue;
      const [first, second] = [owner.solvable, other.solvable];
      conflicts.push({ path, incoming: labelOf(first), other: labelOf(second), isOtherInstalled: second.isInstalled });
    }
  }
  for (const solvable of incoming) {
    // dpkg has the last word on a file that cannot be read here.
    const owner = await readPackage(solvable, fileOf(solvable)).catch((error: unknown) =>
      error instanceof IoError ? undefined : Promise.reject(error),
    );
    if (owner === undefined) continue;
    compare(owner);
    for (const path of owner.paths) newOwners.set(path, owner);
  }
  const outgoing = new Set(steps.flatMap(outgoingOf));
  const kept = pool.installed?.solvables().filter((solvable) => !outgoing.has(solvable)) ?? [];
  for (const owner of installedOwners(admin, kept)) compare(owner);
  return conflicts;
}
