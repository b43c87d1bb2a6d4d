import { checksumTypeOf } from "@solvkit/core/internal";
import type { Load, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { dropZeroEpoch } from "../common/rpm-rules.js";

/** What names a package. */
export interface Identity {
  readonly name: string;
  readonly evr: string;
  readonly arch: string;
}

/** The blank-separated words of a value. */
export function wordsOf(value: string): string[] {
  return value.match(/[^ \t]+/g) ?? [];
}

/** An evr from a version, which may have an epoch, and a release; `-` stands for no release. */
export function evrOf(version: string, release: string | undefined): string {
  return dropZeroEpoch(!release || release === "-" ? version : `${version}-${release}`);
}

/** Reads `name version release arch`; undefined if those are not the value's words. */
export function toIdentity(value: string): Identity | undefined {
  const words = wordsOf(value);
  return words.length === 4 ? { name: words[0], evr: evrOf(words[1], words[2]), arch: words[3] } : undefined;
}

/** As {@link toIdentity}, where nothing else will do. */
export function parseIdentity(reporter: Reporter, value: string, line: number): Identity {
  const identity = toIdentity(value);
  if (identity) return identity;
  throw reporter.error("MALFORMED", `expected name, version, release and architecture, not ${quote(value)}`, { line });
}

/** A whole number; otherwise a warning and undefined. */
export function parseCount(reporter: Reporter, word: string | undefined, line: number): number | undefined {
  if (/^\d{1,15}$/.test(word ?? "")) return Number(word);
  reporter.warn(`ignored ${quote(word ?? "")}, which should be a number`, { line });
  return undefined;
}

/** Stores `type hex`. A download is checked against it, so a bad one is an error. */
export function setChecksum(load: Load, handle: number, key: number, value: string, line: number): void {
  const [name = "", hex = ""] = wordsOf(value);
  const type = checksumTypeOf(name);
  if (type === undefined || !load.area.setChecksum(handle, key, type, hex)) {
    throw load.error("MALFORMED", `${quote(value)} is not a checksum`, { line });
  }
}
