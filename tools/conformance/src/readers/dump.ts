import type { Attributes, AttributeValue, Distribution, Repo } from "@solvkit/core";
import { runPython } from "../harness/peer.js";

/** All values of a solvable or a structure, by key. A single value is a list of one. */
export type Values = Record<string, unknown[]>;

/** What is known about a repository, in a form that both solvkit and libsolv can give. */
export interface Dump {
  readonly size: number;
  readonly meta: Values;
  readonly solvables: readonly Values[];
}

/** A method of libsolv's Repo, the file that it reads, and its other arguments. */
export type PeerCall = readonly [method: string, path: string, ...rest: (string | number | null)[]];

/** One repository for libsolv to load. */
export interface DumpRequest {
  readonly dist: Distribution;
  readonly calls: readonly PeerCall[];
  /** Describe the first solvable and every `stride`th after it. */
  readonly stride: number;
  /** A .solv file to write. */
  readonly write?: string;
}

function plain(item: AttributeValue): unknown {
  switch (item.type) {
    case "void":
      return true;
    case "file":
      return item.directory + item.name;
    case "diskUsage":
      return [item.directory, item.kib, item.files];
    case "checksum":
      return `${item.value.type}:${item.value.hex}`;
    case "binary":
      return `binary:${Buffer.from(item.value).toString("hex")}`;
    case "struct":
      return valuesOf(item.value);
    default:
      return item.type === "num" ? item.value : item.value.toString();
  }
}

function valuesOf(owner: Attributes): Values {
  return Object.fromEntries(owner.keys().map((key) => [key, owner.lookup(key).map(plain)]));
}

/** What solvkit knows. */
export function dumpRepo(repo: Repo, stride: number): Dump {
  const solvables = repo.solvables().filter((_, at) => at % stride === 0);
  return { size: repo.size, meta: valuesOf(repo.meta), solvables: solvables.map(valuesOf) };
}

/** What libsolv knows. `home` is where librpm finds its settings. */
export function dumpWithLibsolv(requests: readonly DumpRequest[], home: string): Dump[] {
  return JSON.parse(runPython("dump_repo.py", [], { input: JSON.stringify(requests), env: { HOME: home } }).stdout);
}
