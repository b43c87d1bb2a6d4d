import { Repo, type Repodata } from "@solvkit/core";
import { invalidArgument, recordOf, storeOf } from "@solvkit/core/internal";
import { ByteBuffer } from "../common/byte-buffer.js";
import { announceStubs } from "./announce-stubs.js";
import { FLAG_PREFIX_STRINGS, FLAG_SIZES_IN_BYTES, FLAG_USER_DATA, MAGIC, MAX_USER_DATA, PAGE_SIZE } from "./format.js";
import { PageCompressor } from "./page-codec.js";
import { SolvOutput } from "./solv-output.js";
import type { OutputKey } from "./write-keys.js";
import { RecordWriter, type SolvContent } from "./write-records.js";

/** The options of {@link writeSolv}. */
export interface WriteSolvOptions {
  /** Up to 65,535 bytes of the application's own. They make the file version 9, which old libsolv refuses. */
  readonly userData?: Uint8Array;
  /** Chooses the keys of the solvables and the repository to write. Without `solvable:name`, the file is an extension. */
  readonly keys?: (key: string) => boolean;
  /** `load` (default) asks `pool.loadCallback` for the data of stubs; `keep` writes them as stubs. */
  readonly stubs?: "load" | "keep";
}

function contentOf(source: Repo | Repodata, options: WriteSolvOptions): SolvContent {
  const repo = source instanceof Repo ? source : source.repo;
  const store = storeOf(repo.pool);
  const record = recordOf(repo);
  const answers: boolean[] = [];
  const includes = (key: number): boolean => (answers[key] ??= options.keys?.(store.strings.text(key)) ?? true);
  if (!(source instanceof Repo)) {
    const area = record.areas[repo.repodata.indexOf(source)];
    if (area === undefined) throw invalidArgument(`The Repodata is no longer part of the repository ${repo}`);
    return { store, solvables: store.solvableIds(record), areas: [area], isExtension: true, includes };
  }
  if (options.stubs !== "keep") {
    for (const key of record.areas.flatMap((area) => area.stubKeys ?? []).filter(includes))
      store.loadStubs(record, key);
  }
  const areas = [...record.areas.filter((area) => !area.stubKeys), ...announceStubs(store, record)];
  return { store, solvables: store.solvableIds(record), areas, isExtension: false, includes };
}

/** The vertical data of all keys, laid end to end and cut into pages. Each is valid until the next. */
function* pagesOf(keys: readonly OutputKey[]): Generator<Uint8Array> {
  const page = new ByteBuffer();
  for (const { vertical } of keys) {
    for (let start = 0; vertical && start < vertical.length; ) {
      const end = Math.min(vertical.length, start + PAGE_SIZE - page.length);
      page.append(vertical.bytes, start, end);
      start = end;
      if (page.length < PAGE_SIZE) continue;
      yield page.view();
      page.length = 0;
    }
  }
  if (page.length > 0) yield page.view();
}

function writeVerticalData(out: SolvOutput, keys: readonly OutputKey[]): void {
  if (keys.some(({ vertical }) => vertical?.length)) out.u32(PAGE_SIZE);
  const compressor = new PageCompressor();
  for (const page of pagesOf(keys)) {
    const packed = compressor.compress(page);
    const shrinks = packed.length < page.length;
    out.u32(shrinks ? packed.length * 2 + 1 : page.length * 2);
    out.append(shrinks ? packed : page);
  }
}

/**
 * A repository as a .solv file that libsolv reads, with dependencies in their order. One Repodata gives an extension:
 * a file with only its attributes, for `readSolv()` with `extend`.
 */
export function writeSolv(source: Repo | Repodata, options: WriteSolvOptions = {}): Uint8Array {
  const { userData } = options;
  if (userData && userData.length > MAX_USER_DATA) {
    throw invalidArgument(`A .solv file holds up to ${MAX_USER_DATA} bytes of user data, not ${userData.length}`);
  }
  const content = contentOf(source, options);
  const writer = new RecordWriter(content);
  writer.write();
  const { ids, directories, keys, records } = writer;
  const out = new SolvOutput();
  out.reserve(keys.keys.reduce((sum, { vertical }) => sum + (vertical?.length ?? 0), 2 * records.length));
  out.u32(MAGIC);
  out.u32(userData ? 9 : 8);
  out.u32(ids.stringCount);
  out.u32(ids.relationCount);
  out.u32(directories.count);
  out.u32(content.solvables.length);
  out.u32(keys.keys.length + 1);
  out.u32(keys.schemaCount);
  out.u32(FLAG_PREFIX_STRINGS | FLAG_SIZES_IN_BYTES | (userData ? FLAG_USER_DATA : 0));
  if (userData) {
    out.u32(userData.length);
    out.append(userData);
  }
  ids.write(out);
  directories.write(out);
  keys.write(out);
  // The whole length would be valid too, but libsolv would then move all of it for each solvable.
  out.varint(writer.largestPiece);
  out.varint(records.length);
  out.append(records.view());
  writeVerticalData(out, keys.keys);
  return out.view().slice();
}
