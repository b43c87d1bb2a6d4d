import { closeSync, fstatSync, openSync, read, readSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { SolvkitError } from "@solvkit/core";
import { SNAPSHOT_VERSION, type SnapshotPieces } from "@solvkit/core/internal";
import type { TunedOptions } from "../options.js";
import type { PoolRecord } from "../plan/plan.js";
import { cacheFolder } from "./cache-folder.js";
import { moduleFile } from "./module-file.js";
import { checksumFrom, type Observation, recheck } from "./observations.js";

/** What is stored before the pool's columns. */
export interface SnapshotHeader {
  readonly record: PoolRecord;
  readonly observations: readonly Observation[];
  /** Set if the repositories' attributes are in the base snapshot: the checksum that they have there. */
  readonly baseSum?: number | undefined;
}

/** A snapshot whose version and checksum are right. */
export interface SnapshotFile extends SnapshotHeader {
  readonly columns: Uint8Array;
  /** Whether the file holds observations that are no longer needed. */
  readonly hasSettled: boolean;
  readonly attributesSum: number;
  readonly readAttributes: () => Uint8Array;
  readonly readBaseAttributes: (() => Uint8Array) | undefined;
}

/**
 * A file starts with five 32-bit numbers: this one, the lengths of the header's JSON and of the columns, the checksum of
 * those two, and the checksum of the attributes that follow them.
 */
const VERSION = crc32(`solvkit pool 3, ${SNAPSHOT_VERSION}`);
const PREFIX_SIZE = 20;
const HOUR_MS = 3_600_000;

/** 64-bit FNV-1a, which spares the start-up of `node:crypto`. */
function hash(text: string): string {
  let sum = 0xcbf29ce484222325n;
  for (const byte of Buffer.from(text)) sum = BigInt.asUintN(64, (sum ^ BigInt(byte)) * 0x100000001b3n);
  return sum.toString(16).padStart(16, "0");
}

/** The file for a request. Its name covers every option that shapes the pool. */
export function snapshotPath(options: TunedOptions): string {
  const { repos, installed, root, arch, dist, policy, variables, parts, languages, modules, tags, tuning } = options;
  const hasPaths = repos !== undefined || installed !== undefined;
  const environment = Object.entries(process.env).filter(([name]) => name.startsWith("DNF_VAR_"));
  const request = [repos, installed, root && resolve(root), arch, dist, policy ?? "native", variables, parts ?? []];
  const setting = [
    languages,
    modules,
    tags ?? [],
    tuning,
    options.enableRepos,
    options.disableRepos,
    hasPaths && process.cwd(),
    environment,
    process.arch,
  ];
  const code = moduleFile(import.meta.filename);
  return join(cacheFolder(options, "pools"), `${hash(JSON.stringify([request, setting, code]))}.pool`);
}

/** The file for the repositories alone, beside that for the whole pool. */
export function basePathOf(path: string): string {
  return path.replace(/\.pool$/, ".base.pool");
}

/** The pieces of a file, to be written one after another. */
export function encodeSnapshot(
  header: SnapshotHeader,
  { columns, attributes }: SnapshotPieces,
): { parts: Uint8Array[]; attributesSum: number } {
  const json = Buffer.from(JSON.stringify(header));
  const padded = Buffer.concat([json, Buffer.alloc(-json.length & 3, " ")]);
  const sumOf = (pieces: readonly Uint8Array[]): number => pieces.reduce((soFar, piece) => crc32(piece, soFar), 0);
  const columnsSize = columns.reduce((size, piece) => size + piece.length, 0);
  const attributesSum = sumOf(attributes);
  const prefix = Uint32Array.of(VERSION, padded.length, columnsSize, sumOf([padded, ...columns]), attributesSum);
  return { parts: [new Uint8Array(prefix.buffer), padded, ...columns, ...attributes], attributesSum };
}

function readAt(file: number, position: number, size: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(size);
  let filled = 0;
  for (let count = 1; count > 0 && filled < size; filled += count)
    count = readSync(file, bytes, filled, size - filled, position + filled);
  return bytes.subarray(0, filled);
}

/** As {@link readAt}, but all or nothing, and in halves on two other threads: most of the time goes on page faults. */
async function readInBackground(file: number, position: number, size: number): Promise<Buffer | undefined> {
  const bytes = Buffer.allocUnsafeSlow(size);
  const readPart = (start: number, end: number): Promise<number> =>
    new Promise((resolve) => read(file, bytes, start, end - start, position + start, (_, count) => resolve(count)));
  const [front, back] = await Promise.all([readPart(0, size >>> 1), readPart(size >>> 1, size)]);
  return front + back === size ? bytes : undefined;
}

const OPEN_FILES = new FinalizationRegistry(closeSync);

/**
 * Most commands never look at the attributes, and touching that much fresh memory costs more than all the rest of the
 * load. The file stays open until they are read, so it does not matter if another process replaces it meanwhile.
 */
function attributeReader(path: string, file: number, start: number, sum: number): () => Uint8Array {
  let bytes: Uint8Array | undefined;
  const readOnce = (): Uint8Array => {
    if (bytes === undefined) {
      bytes = readAt(file, start, Math.max(0, fstatSync(file).size - start));
      OPEN_FILES.unregister(readOnce);
      closeSync(file);
    }
    if (crc32(bytes) === sum) return bytes;
    throw new SolvkitError("CACHE_DAMAGED", `${path}: the cache was changed while it was in use; try again`);
  };
  OPEN_FILES.register(readOnce, file, readOnce);
  return readOnce;
}

/** The attributes of a base, if they are still those with this checksum. */
function openBaseAttributes(path: string, sum: number): (() => Uint8Array) | undefined {
  const file = openSync(path, "r");
  let reader: (() => Uint8Array) | undefined;
  try {
    const [, jsonSize, columnsSize] = new Uint32Array(readAt(file, 0, PREFIX_SIZE).buffer);
    const start = PREFIX_SIZE + jsonSize + columnsSize;
    if (checksumFrom(file, start) === sum) reader = attributeReader(path, file, start, sum);
    markUsed(path);
    return reader;
  } finally {
    if (reader === undefined) closeSync(file);
  }
}

/** Undefined unless the file is whole, and still true to the disk. */
async function readOpenSnapshot(path: string, file: number): Promise<SnapshotFile | undefined> {
  const [version, jsonSize, columnsSize, sum, attributesSum] = new Uint32Array(readAt(file, 0, PREFIX_SIZE).buffer);
  const end = PREFIX_SIZE + jsonSize + columnsSize;
  if (version !== VERSION || end > fstatSync(file).size) return undefined;
  const header: SnapshotHeader = JSON.parse(readAt(file, PREFIX_SIZE, jsonSize).toString());
  // A stale file shows from its header, before the rest is read.
  const observations = await recheck(header.observations);
  if (observations === undefined) return undefined;
  const reading = readInBackground(file, PREFIX_SIZE + jsonSize, columnsSize);
  // Reading the file once more through a small buffer is faster than touching every page of the large one.
  const isWhole = sum === checksumFrom(file, PREFIX_SIZE, end) && attributesSum === checksumFrom(file, end);
  const bytes = await reading;
  if (!isWhole || bytes === undefined) return undefined;
  const { baseSum } = header;
  const readBaseAttributes = baseSum === undefined ? undefined : openBaseAttributes(basePathOf(path), baseSum);
  if (baseSum !== undefined && readBaseAttributes === undefined) return undefined;
  return {
    ...header,
    attributesSum,
    readBaseAttributes,
    observations,
    hasSettled: observations.length < header.observations.length,
    columns: bytes,
    readAttributes: attributeReader(path, file, end, attributesSum),
  };
}

/** Undefined if the file is missing, unreadable, damaged or of another version, or if what it was made from has changed. */
export async function readSnapshotFile(path: string): Promise<SnapshotFile | undefined> {
  let file: number | undefined;
  let snapshot: SnapshotFile | undefined;
  try {
    file = openSync(path, "r");
    snapshot = await readOpenSnapshot(path, file);
  } catch {
    // The pool is read afresh.
  }
  if (file !== undefined && snapshot === undefined) closeSync(file);
  return snapshot;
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
