import type { Repo } from "@solvkit/core";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { cleanText } from "../common/text.js";
import { PackageBuilder } from "./package-builder.js";
import { StanzaScanner } from "./stanza-scanner.js";

/** A parser of stanzas that describe binary packages. */
export function debPackagesParser(load: Load): PushParser {
  return cleanText(load, new StanzaScanner(load, new PackageBuilder(load)));
}

/**
 * Reads a `Packages` index, dpkg's `status` or a `control` file; an empty one has no packages.
 * Under the native policy, packages that `Status` marks as removed are skipped.
 */
export function readDebPackages(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return readWith(repo, input, options, debPackagesParser);
}

/** As {@link readDebPackages}, from chunks. */
export function streamDebPackages(repo: Repo, chunks: Chunks, options: ReadOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, debPackagesParser);
}
