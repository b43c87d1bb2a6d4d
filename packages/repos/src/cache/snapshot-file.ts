import { readFileSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { SNAPSHOT_VERSION } from "@solvkit/core/internal";
import type { LoadOptions } from "../options.js";
import type { PoolRecord } from "../plan/plan.js";
import { cacheFolder } from "./cache-folder.js";
import type { Observation } from "./observations.js";

/** What is stored before the pool's columns. */
export interface SnapshotHeader {
  readonly record: PoolRecord;
  readonly observations: readonly Observation[];
}

/** A snapshot whose version and checksum are right. */
export interface SnapshotFile extends SnapshotHeader {
  readonly columns: Uint8Array;
}

/** A file starts with three 32-bit numbers: this one, the checksum of the rest, and the length of the header's JSON. */
const VERSION = crc32(`solvkit pool 1, ${SNAPSHOT_VERSION}`);
const PREFIX_SIZE = 12;
const HOUR_MS = 3_600_000;

/** 64-bit FNV-1a, which spares the start-up of `node:crypto`. */
function hash(text: string): string {
  let sum = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) sum = BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n);
  return sum.toString(16).padStart(16, "0");
}

/** The file for a request. Its name covers every option that shapes the pool. */
export function snapshotPath(options: LoadOptions): string {
  const { repos, installed, root, arch, dist, policy, variables, parts, languages, modules, tags } = options;
  const hasPaths = repos !== undefined || installed !== undefined;
  const environment = Object.entries(process.env).filter(([name]) => name.startsWith("DNF_VAR_"));
  const request = [repos, installed, root && resolve(root), arch, dist, policy ?? "native", variables, parts ?? []];
  const setting = [languages, modules, tags ?? [], hasPaths && process.cwd(), environment, process.arch];
  return join(cacheFolder(options, "pools"), `${hash(JSON.stringify([request, setting, import.meta.url]))}.pool`);
}

/** The pieces of a file, to be written one after another. */
export function encodeSnapshot(header: SnapshotHeader, columns: readonly Uint8Array[]): Uint8Array[] {
  const json = Buffer.from(JSON.stringify(header));
  const padded = Buffer.concat([json, Buffer.alloc(-json.length & 3, " ")]);
  const pieces = [new Uint8Array(Uint32Array.of(padded.length).buffer), padded, ...columns];
  const sum = pieces.reduce((soFar, piece) => crc32(piece, soFar), 0);
  return [new Uint8Array(Uint32Array.of(VERSION, sum).buffer), ...pieces];
}

/** Undefined if the file is missing, unreadable, damaged or of another version. */
export function readSnapshotFile(path: string): SnapshotFile | undefined {
  try {
    const bytes = readFileSync(path);
    const [version, sum, length] = new Uint32Array(new Uint8Array(bytes.subarray(0, PREFIX_SIZE)).buffer);
    if (version !== VERSION || sum !== crc32(bytes.subarray(8))) return undefined;
    const header: SnapshotHeader = JSON.parse(bytes.toString("utf8", PREFIX_SIZE, PREFIX_SIZE + length));
    return { ...header, columns: bytes.subarray(PREFIX_SIZE + length) };
  } catch {
    return undefined;
  }
}

/** Notes that a cached file is in use, so that pruning takes it last. */
export function markUsed(path: string): void {
  try {
    const now = new Date();
    if (now.getTime() - statSync(path).mtimeMs > HOUR_MS) utimesSync(path, now, now);
  } catch {
    // A read-only cache is never pruned either.
  }
}
