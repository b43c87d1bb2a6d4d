import type { Repo } from "@solvkit/core";
import { knownId, setLocation } from "@solvkit/core/internal";
import { hasMagic } from "../common/binary.js";
import { type Load, loadInto, type ReadResult } from "../common/load.js";
import { RpmHeader } from "./header.js";
import { INTRO_SIZE, parseLayout } from "./layout.js";
import { HEADER_MAGIC } from "./magic.js";
import { addIdentifiers, addPackage, type RpmHeaderOptions } from "./package.js";
import { SIGNATURE_TAG, TAG } from "./tags.js";

const DOWNLOAD_SIZE = knownId("solvable:downloadsize");
const HEADER_END = knownId("solvable:headerend");

/** The options of {@link readRpm}. */
export interface RpmOptions extends RpmHeaderOptions {
  /** The path to store as the package's location. */
  readonly location?: string;
  /** The size of the whole file. Under the native policy, less than the package states is an error. */
  readonly downloadSize?: number;
}

/** Adds the package of an .rpm file, and returns its solvable. */
export function addRpm(load: Load, input: Uint8Array, options: RpmOptions): number {
  const { signature, header, headerStart, headerEnd } = parseLayout(input, load);
  if (header.has(TAG.patchesName)) throw load.error("UNSUPPORTED", "this is a patch rpm, not a whole package");
  if (header.text(TAG.payloadFormat) === "drpm") {
    throw load.error("UNSUPPORTED", "this is a delta rpm, not a whole package");
  }
  const stated = signature.number(SIGNATURE_TAG.longSize) ?? signature.number(SIGNATURE_TAG.size) ?? 0;
  if (load.native && options.downloadSize !== undefined && options.downloadSize < headerStart + stated) {
    const reason = `the package is cut off; it should have ${headerStart + stated} bytes`;
    throw load.error("TRUNCATED", reason, { offset: options.downloadSize });
  }
  const p = addPackage(load, header, options);
  if (options.location !== undefined) setLocation(load.store, load.area, p, options.location);
  load.area.setNum(p, DOWNLOAD_SIZE, options.downloadSize ?? input.length);
  load.area.setNum(p, HEADER_END, headerEnd);
  if (options.identifiers) addIdentifiers(load, signature, SIGNATURE_TAG.md5, p);
  return p;
}

/** Adds the package of an .rpm file. The payload is not looked at and may be left out. */
export function readRpm(repo: Repo, input: Uint8Array, options: RpmOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => addRpm(load, input, options));
}

/** Adds the package of one main header, with or without the eight bytes of magic that precede it in a file. */
export function readRpmHeader(repo: Repo, input: Uint8Array, options: RpmHeaderOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => {
    if (input.length === 0) throw load.error("EMPTY_INPUT", "the file is empty");
    const blob = hasMagic(input, HEADER_MAGIC) ? input.subarray(INTRO_SIZE) : input;
    addPackage(load, new RpmHeader(blob, load, 0), options);
  });
}
