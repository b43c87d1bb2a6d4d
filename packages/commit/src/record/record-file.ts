import { readFileSync } from "node:fs";
import { messageOf } from "@solvkit/errors/internal";
import { fileError, resolveInRoot, writeFileAtomicSync } from "@solvkit/io";
import { CommitError } from "../commit-error.js";

/** A package in any version. */
export interface RecordEntry {
  readonly name: string;
  readonly arch: string;
}

/** Why solvkit installed packages into a root. A package that it does not name came from another tool. */
export interface PackageRecord {
  /** Asked for by name. */
  readonly requested: readonly RecordEntry[];
  /** Brought in as dependencies. Only these can become unneeded. */
  readonly automatic: readonly RecordEntry[];
  /** Part of a commit that did not complete, so their dependencies may be unmet. */
  readonly unfinished: readonly RecordEntry[];
}

const RECORD_PATH = "var/lib/solvkit/requested.json";
const VERSION = 1;
const LISTS = ["requested", "automatic", "unfinished"] as const;

/** What tells entries apart. */
export function keyOf({ name, arch }: RecordEntry): string {
  return `${name}\0${arch}`;
}

/** The record of a root. It is empty if solvkit has never changed that root. */
export function readRecord(root: string): PackageRecord {
  const path = resolveInRoot(root, RECORD_PATH);
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const { code, message } = fileError(cause, path);
    if (code === "FILE_NOT_FOUND" || code === "NOT_DIRECTORY") return { requested: [], automatic: [], unfinished: [] };
    throw new CommitError("RECORD_INVALID", message, { cause });
  }
  try {
    return parseRecord(bytes);
  } catch (cause) {
    const advice = "Without this file, every installed package counts as wanted.";
    throw new CommitError("RECORD_INVALID", `${path}: ${messageOf(cause)}. ${advice}`, { cause });
  }
}

function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

function parseRecord(bytes: Uint8Array): PackageRecord {
  const document: Readonly<Record<string, unknown>> = Object(JSON.parse(decode(bytes)));
  const { version } = document;
  if (typeof version === "number" && version > VERSION) throw new Error(`version ${version} needs a newer solvkit`);
  if (version !== VERSION) throw new Error(`"version" must be ${VERSION}`);
  const [requested, automatic, unfinished] = LISTS.map((list) => parseList(list, document[list] ?? []));
  const wanted = new Set(requested.map(keyOf));
  return { requested, automatic: automatic.filter((entry) => !wanted.has(keyOf(entry))), unfinished };
}

function parseList(list: string, items: unknown): RecordEntry[] {
  if (!Array.isArray(items)) throw new Error(`"${list}" must be a list`);
  return items.map((item: unknown, index) => {
    const { name, arch }: Partial<Record<keyof RecordEntry, unknown>> = Object(item);
    if (typeof name === "string" && typeof arch === "string") return { name: name.trim(), arch: arch.trim() };
    throw new Error(`entry ${index + 1} of "${list}" needs a "name" and an "arch"`);
  });
}

/** Sorted, one package a line and without a time, so that equal roots get equal files. */
function formatList(entries: readonly RecordEntry[]): string {
  const unique = [...new Map(entries.map((entry) => [keyOf(entry), entry]))].sort(([a], [b]) => (a < b ? -1 : 1));
  const lines = unique.map(
    ([, { name, arch }]) => `    { "name": ${JSON.stringify(name)}, "arch": ${JSON.stringify(arch)} }`,
  );
  return lines.length === 0 ? "[]" : `[\n${lines.join(",\n")}\n  ]`;
}

/** Replaces the record in one step. */
export function writeRecord(root: string, record: PackageRecord): void {
  const fields = [`"version": ${VERSION}`, ...LISTS.map((list) => `"${list}": ${formatList(record[list])}`)];
  try {
    writeFileAtomicSync(resolveInRoot(root, RECORD_PATH), `{\n  ${fields.join(",\n  ")}\n}\n`);
  } catch (cause) {
    throw new CommitError("ROOT_UNUSABLE", `Cannot write ${messageOf(cause)}`, { cause });
  }
}
