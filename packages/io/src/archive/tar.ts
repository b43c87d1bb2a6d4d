import { ByteInput, feed, type Parsing, results } from "../byte-input.js";
import { allZero, EMPTY, textOf } from "../bytes.js";
import { damaged, IoError, tooLarge, truncated, unsupported, withPath } from "../io-error.js";
import { sizeLimit, WHOLE_LIMIT } from "../size-limit.js";
import { BLOCK_SIZE, hasValidChecksum, numberField, parsePaxRecords, textField } from "./tar-fields.js";

/** What a tar entry is. */
export type TarEntryType = "file" | "directory" | "symlink" | "hardlink" | "other";

/** What a tar archive says about an entry. */
export interface TarHeader {
  /** The path as written, with any `./` and final `/`. Not to be trusted: see `joinInside`. */
  readonly name: string;
  readonly type: TarEntryType;
  /** The size of the content in bytes. */
  readonly size: number;
  /** The permission bits. */
  readonly mode: number;
  /** Seconds since 1970. */
  readonly mtime: number;
  /** The target of a link, else empty. */
  readonly linkName: string;
  /** The pax records that apply, such as apk's checksums. */
  readonly pax: ReadonlyMap<string, string>;
}

/** An entry with its content. */
export interface TarEntry extends TarHeader {
  readonly data: Uint8Array;
}

/** Options of {@link readTar} and {@link streamTar}. */
export interface TarOptions {
  /** What errors call the archive. */
  name?: string | undefined;
  /** Chooses the entries to give. The others are passed over without being held in memory. */
  filter?: ((header: TarHeader) => boolean) | undefined;
  /** The size of the largest entry to give. Default: 1 GiB. */
  maxEntrySize?: number | undefined;
}

const TYPES: Readonly<Record<string, TarEntryType>> = {
  "\0": "file",
  "0": "file",
  "1": "hardlink",
  "2": "symlink",
  "5": "directory",
  "7": "file",
  S: "file",
};
const NO_RECORDS: ReadonlyMap<string, string> = new Map();
const MAX_EXTENSION_SIZE = 2 ** 20;

/** Whether unpacked data, of which 512 bytes are needed, starts with a tar header. */
export function isTar(head: Uint8Array): boolean {
  return head.length >= BLOCK_SIZE && hasValidChecksum(head);
}

/** The entries of an unpacked ustar, pax or GNU archive. Their data are views of `bytes`. */
export function* readTar(bytes: Uint8Array, options: TarOptions = {}): Generator<TarEntry, void, void> {
  yield* results(parseNamed(ByteInput.of("tar", bytes), options));
}

/** As {@link readTar}, from chunks that stay unchanged, such as those that `openUnpacked` gives by default. */
export function streamTar(
  chunks: AsyncIterable<Uint8Array>,
  options: TarOptions = {},
): AsyncGenerator<TarEntry, void, void> {
  const input = new ByteInput("tar");
  return feed(parseNamed(input, options), input, chunks);
}

function* parseNamed(input: ByteInput, options: TarOptions): Parsing<TarEntry> {
  try {
    yield* parseTar(input, options);
  } catch (error) {
    throw withPath(error, options.name);
  }
}

/**
 * Reads to the end of the input, not to the end marker: apk leaves the marker out, archives may be laid
 * end to end, and the checksum of the compression around the archive is verified only at its end.
 */
function* parseTar(input: ByteInput, options: TarOptions): Parsing<TarEntry> {
  const maxEntrySize = sizeLimit(options.maxEntrySize, WHOLE_LIMIT);
  let globalRecords = NO_RECORDS;
  let next: Extensions | undefined;
  while (yield* input.fill(1)) {
    const offset = input.offset;
    const whole = yield* input.fill(BLOCK_SIZE);
    const block = input.advance(BLOCK_SIZE);
    if (allZero(block) && !next) continue;
    if (!whole) throw truncated("tar");
    if (!hasValidChecksum(block)) {
      throw offset > 0 ? badHeader(offset) : new IoError("DAMAGED_DATA", "is not a tar archive");
    }
    const flag = String.fromCharCode(block[156]);
    const isExtension = "xgLK".includes(flag);
    const header = parseHeader(block, flag, isExtension ? { pax: NO_RECORDS } : (next ?? { pax: globalRecords }));
    if (!Number.isSafeInteger(header.size) || header.size < 0) throw badHeader(offset);
    if (isExtension) {
      if (header.size > MAX_EXTENSION_SIZE) throw unsupported("a tar header of more than 1 MiB");
      const data = yield* input.take(header.size);
      if (flag === "g") {
        globalRecords = withRecords(globalRecords, data, offset);
      } else {
        next ??= { pax: globalRecords };
        if (flag === "x") next.pax = withRecords(next.pax, data, offset);
        else next[flag === "L" ? "name" : "linkName"] = textField(data, 0, data.length);
      }
    } else {
      next = undefined;
      // GNU's old form lists the holes in further blocks, which its size leaves out.
      for (let hasMore = flag === "S" && block[482]; hasMore; ) hasMore = (yield* input.take(BLOCK_SIZE))[504];
      if (options.filter?.(header) ?? true) {
        if (flag === "S" || hasHoles(header.pax)) throw unsupported(`the sparse tar member "${header.name}"`);
        if (header.size > maxEntrySize) throw tooLarge(maxEntrySize);
        yield Object.assign(header, { data: header.size > 0 ? yield* input.take(header.size) : EMPTY });
      } else {
        yield* input.skip(header.size);
      }
    }
    yield* input.skip(-header.size & (BLOCK_SIZE - 1));
  }
  if (next) throw truncated("tar");
}

/** What earlier headers said about the next entry. */
interface Extensions {
  pax: ReadonlyMap<string, string>;
  name?: string;
  linkName?: string;
}

function hasHoles(pax: ReadonlyMap<string, string>): boolean {
  return pax.size > 0 && [...pax.keys()].some((key) => key.startsWith("GNU.sparse."));
}

function badHeader(offset: number): IoError {
  return damaged("tar", `bad header at byte ${offset}`);
}

function withRecords(earlier: ReadonlyMap<string, string>, data: Uint8Array, offset: number) {
  const records = parsePaxRecords(data);
  if (!records) throw badHeader(offset);
  const merged = new Map([...earlier, ...records]);
  // Every entry copies the global records, so their number bounds the time that an entry takes.
  if (merged.size > 1024) throw unsupported("a tar entry with more than 1024 pax records");
  return merged;
}

function parseHeader(block: Uint8Array, flag: string, extensions: Extensions): TarHeader {
  const { pax } = extensions;
  // GNU tar keeps other fields where ustar has the start of the path.
  const prefix = block[345] !== 0 && textOf(block, 257, 263) === "ustar\0" ? `${textField(block, 345, 155)}/` : "";
  const name = pax.get("GNU.sparse.name") || pax.get("path") || (extensions.name ?? prefix + textField(block, 0, 100));
  const type = TYPES[flag] === "file" && name.endsWith("/") ? "directory" : (TYPES[flag] ?? "other");
  return {
    name,
    type,
    size: flag === "5" ? 0 : Number(pax.get("size") || numberField(block, 124, 12)),
    mode: numberField(block, 100, 8) & 0o7777,
    mtime: Number(pax.get("mtime") || numberField(block, 136, 12)) || 0,
    linkName: pax.get("linkpath") || (extensions.linkName ?? textField(block, 157, 100)),
    pax,
  };
}
