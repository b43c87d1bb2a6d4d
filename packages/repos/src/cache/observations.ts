import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { codeOf } from "@solvkit/errors/internal";

/** A fact about the disk that a pool rests on: what was asked, about which path, and the answer. */
export type Observation =
  | readonly [question: "stat" | "names" | "content", path: string, answer: string]
  | readonly [question: "link", path: string, answer: string, root: string];

/** What is used of Node's own type, which must stay out of the declarations: a user need not have Node's types. */
export interface FileStats
  extends Readonly<Record<"size" | "dev" | "ino" | "mtimeMs" | "ctimeMs" | "mtimeNs" | "ctimeNs", bigint>> {
  isFile(): boolean;
  isDirectory(): boolean;
}

/** The coarsest clock of a file system ticks every two seconds. */
const TICK_MS = 2100;

/** The file's state, or undefined if nothing is there. */
export function statOf(path: string): FileStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Differs after any change to a file, unless that came within one tick of the last. */
export function stampOf(stats: FileStats | undefined): string {
  if (stats === undefined) return "missing";
  if (stats.isDirectory()) return "folder";
  return [stats.dev, stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
}

/** Whether the file could be rewritten now and keep its stamp. */
export function isRecent(stats: FileStats | undefined): boolean {
  const now = Date.now();
  if (stats === undefined) return false;
  return Number(stats.ctimeMs) > now - TICK_MS || Math.abs(Number(stats.mtimeMs) - now) < TICK_MS;
}

export function digestOfNames(names: readonly string[]): string {
  return `${names.length},${crc32(names.join("/"))}`;
}

/** The checksum of an open file from `start` up to `end`, read through a small buffer. */
export function checksumFrom(file: number, start: number, end: number = Infinity): number {
  const buffer = Buffer.allocUnsafe(128 * 1024);
  let sum = 0;
  for (let at = start, size = 1; size > 0; at += size) {
    size = readSync(file, buffer, 0, Math.min(buffer.length, end - at), at);
    if (size > 0) sum = crc32(buffer.subarray(0, size), sum);
  }
  return sum;
}

export function digestOfContent(path: string): string {
  const file = openSync(path, "r");
  try {
    return String(checksumFrom(file, 0));
  } finally {
    closeSync(file);
  }
}

/**
 * Undefined if any of the facts has changed. Otherwise those that are still needed: the content of a file need not be
 * compared again once its stamp is old enough to be relied on.
 */
export async function recheck(observations: readonly Observation[]): Promise<Observation[] | undefined> {
  const needed: Observation[] = [];
  try {
    for (const observation of observations) {
      const [question, path, expected] = observation;
      if (question !== "content" || isRecent(statOf(path))) needed.push(observation);
      let answer: string;
      if (observation[0] === "link") answer = (await import("@solvkit/io")).resolveInRoot(observation[3], path);
      else if (question === "stat") answer = stampOf(statOf(path));
      else answer = question === "names" ? digestOfNames(readdirSync(path).sort()) : digestOfContent(path);
      if (answer !== expected) return undefined;
    }
  } catch {
    // The full load that follows reports what cannot be read.
    return undefined;
  }
  return needed;
}
