import { closeSync, mkdtempSync, openSync, readSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Solvable } from "@solvkit/core";
import { CommitError } from "../commit-error.js";

/** The first bytes of an rpm file are its magic number, its version, and 1 if it is a source package. */
function isSourceFile(file: string): boolean {
  const lead = Buffer.alloc(8);
  const fd = openSync(file, "r");
  try {
    readSync(fd, lead);
  } finally {
    closeSync(fd);
  }
  return lead.readUInt32BE(0) === 0xedabeedb && lead.readUInt16BE(6) === 1;
}

/** rpm would unpack a source package into a build folder, and record nothing. */
export function refuseSourcePackage(solvable: Solvable, file: string): void {
  if (solvable.arch !== "src" && solvable.arch !== "nosrc" && !isSourceFile(file)) return;
  throw new CommitError("SOURCE_PACKAGE", `${solvable} is a source package: it can be downloaded, but not installed`);
}

async function withFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(/^[\w/.-]+$/.test(tmpdir()) ? tmpdir() : "/tmp", "solvkit-"));
  try {
    return await use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** rpm expands macros, globs and spaces in the name of a package file, so it gets a link in place of an odd name. */
export function withPlainNames<T>(files: readonly string[], use: (files: readonly string[]) => Promise<T>): Promise<T> {
  const isPlain = (file: string) => /^[\w/.+~^:,=@-]+$/.test(file);
  if (files.every(isPlain)) return use(files);
  return withFolder((folder) => {
    const links = files.map((_, index) => join(folder, `${index}.rpm`));
    for (const [index, link] of links.entries()) symlinkSync(files[index], link);
    return use(links);
  });
}

/** Puts each key into a file for as long as `use` runs. */
export function withKeyFiles<T>(keys: readonly string[], use: (files: readonly string[]) => Promise<T>): Promise<T> {
  return withFolder((folder) => {
    const files = keys.map((_, index) => join(folder, `${index}.asc`));
    for (const [index, file] of files.entries()) writeFileSync(file, keys[index]);
    return use(files);
  });
}
