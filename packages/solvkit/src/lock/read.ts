import { readFile, stat } from "node:fs/promises";
import { SolvkitError } from "@solvkit/core";
import { DISTRIBUTIONS } from "@solvkit/core/internal";
import { fileError } from "@solvkit/io";
import { MANAGER_NAMES } from "@solvkit/managers";
import { modules, repos, settings, texts } from "../input/options.js";
import {
  choice,
  count,
  fields,
  flag,
  isRecord,
  listOf,
  mapOf,
  matching,
  optional,
  type Shape,
  text,
} from "../input/shape.js";
import type { Lockfile } from "./format.js";
import { folderOfLock, loadedFrom, RELATIVE, type StoredLock } from "./locations.js";

const MAX_SIZE = 256 * 1024 * 1024;

const trust = choice("local", "index", "packages", "none");
const checksum = matching('a checksum such as "sha256:hex"', /^(md5|sha(1|224|256|384|512)):[\da-f]{32,128}$/i);
const absoluteUrl = matching("a URL", /^[a-z][a-z\d+.-]*:\/./i);
const anyUrl: Shape = (value, path) =>
  typeof value === "string" && RELATIVE.test(value) ? undefined : absoluteUrl(value, path);

const packageFields = (url: Shape): Shape =>
  fields({
    name: text,
    evr: text,
    arch: text,
    repo: text,
    url,
    mirrors: optional(listOf(url)),
    size: optional(count),
    checksum: optional(checksum),
    controlChecksum: optional(checksum),
    trust,
    purl: text,
    sourcePackage: text,
    sourceEvr: optional(text),
    supplier: optional(text),
    license: optional(text),
    buildTime: optional(count),
    dependencies: texts,
    weakDependencies: optional(texts),
    replaces: optional(texts),
    newer: optional(text),
  });

/** A download that nothing could verify is refused here, where the cause is plain. */
const verifiable =
  (shape: Shape): Shape =>
  (value, path) => {
    const isVerifiable = isRecord(value) && (value.checksum ?? value.controlChecksum) !== undefined;
    const needsChecksum = isRecord(value) && value.trust === "index" && !isVerifiable;
    return shape(value, path) ?? (needsChecksum ? `"${path}.checksum" is missing` : undefined);
  };

const lockFields = (url: Shape): Shape =>
  fields({
    dist: choice(...DISTRIBUTIONS),
    manager: optional(choice(...MANAGER_NAMES)),
    policy: choice("native", "libsolv"),
    request: fields({
      install: optional(texts),
      hold: optional(texts),
      prefer: optional(texts),
      multiversion: optional(texts),
      essential: optional(flag),
      recommends: optional(flag),
      allowErasing: optional(flag),
      best: optional(flag),
      exclude: optional(texts),
      assumeProvided: optional(texts),
      flags: optional(mapOf(flag)),
      poolFlags: optional(mapOf(flag)),
    }),
    inputs: fields({
      repos: optional(repos),
      root: optional(text),
      installed: optional(text),
      variables: optional(mapOf(text)),
      modules: optional(modules),
      setopt: optional(settings),
      targetRelease: optional(text),
      enableRepos: optional(texts),
      disableRepos: optional(texts),
    }),
    architectures: mapOf(
      fields({
        sources: listOf(
          fields({
            name: text,
            kind: text,
            url: text,
            trust,
            signedBy: optional(texts),
            signsPackages: optional(flag),
            modules: optional(fields({ urls: texts })),
          }),
        ),
        moduleStreams: optional(texts),
        base: optional(fields({ packages: count, checksum, unavailable: texts, erase: texts })),
        requested: optional(texts),
        packages: listOf(verifiable(packageFields(url))),
      }),
    ),
  });

/** The versions differ only in how a location may be written. */
const VERSIONS = new Map([
  [1, lockFields(absoluteUrl)],
  [2, lockFields(anyUrl)],
]);

function invalid(place: string, reason: string): SolvkitError {
  return new SolvkitError("INVALID_LOCKFILE", `${place}: ${reason}`);
}

/** UTF-16 is what Windows PowerShell writes on a redirect. */
function decode(bytes: Uint8Array, name: string): string {
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0);
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0);
  try {
    return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw invalid(name, "is not UTF-8 text, so it is not a lock file or was saved in another encoding");
  }
}

function parseJson(source: string, name: string): unknown {
  if (source.trim() === "") throw invalid(name, "is empty");
  try {
    return JSON.parse(source);
  } catch (error) {
    const at = (offset: number): string => `${name}:${source.slice(0, offset).split("\n").length}`;
    const marker = source.search(/^<{7} /m);
    if (marker >= 0) throw invalid(at(marker), "has a merge conflict; take either side and lock again");
    if (!source.trimStart().startsWith("{")) throw invalid(name, "is not a lock file: it is not a JSON object");
    const message = error instanceof Error ? error.message.replace(/\s+/g, " ") : "";
    const offset = Number(/at position (\d+)/.exec(message)?.[1] ?? -1);
    if (offset >= source.trimEnd().length || /end of JSON/.test(message)) throw invalid(name, "is cut off");
    throw invalid(
      offset < 0 ? name : at(offset),
      `is not valid JSON: ${message.replace(/ (in JSON )?at position.*| is not valid JSON$/, "")}`,
    );
  }
}

function parseStored(content: Uint8Array, name: string): StoredLock {
  const value = parseJson(decode(content, name), name);
  const version = isRecord(value) ? value.lockfileVersion : undefined;
  if (typeof version !== "number") throw invalid(name, 'is not a lock file: it has no number "lockfileVersion"');
  if (isRecord(value) && !("architectures" in value) && "packages" in value) {
    throw invalid(name, "is the lock file of another tool");
  }
  const shape = VERSIONS.get(version);
  if (shape === undefined) {
    const reason = `has format version ${version}, but this solvkit reads only versions 1 and 2`;
    throw new SolvkitError("UNSUPPORTED_LOCKFILE", `${name}: ${reason}`);
  }
  const fault = shape(value, "");
  if (fault !== undefined) throw invalid(name, fault);
  const lockfile = value as StoredLock;
  if (Object.keys(lockfile.architectures).length === 0) throw invalid(name, '"architectures" is empty');
  return lockfile;
}

/** Reads the content of a lock file, as if it lay in the current folder. `name` is for the message of an error. */
export function parseLockfile(content: Uint8Array, name = "lock file"): Lockfile {
  return loadedFrom(parseStored(content, name), ".");
}

/** Reads and checks a lock file of at most 256 MiB. */
export async function readLockfile(path: string): Promise<Lockfile> {
  return loadedFrom(await readStored(path), folderOfLock(path));
}

/** As {@link readLockfile}, with the locations as the file has them. */
export async function readStored(path: string): Promise<StoredLock> {
  const fail = (error: unknown): never => {
    throw fileError(error, path);
  };
  if ((await stat(path).catch(fail)).size > MAX_SIZE) throw invalid(path, "is over 256 MiB, too large for a lock file");
  return parseStored(await readFile(path).catch(fail), path);
}
