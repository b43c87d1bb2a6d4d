import { posix } from "node:path";
import { printable } from "@solvkit/errors/internal";
import { type Chksum, writeFileAtomic } from "@solvkit/io";
import { decodeText } from "../decode-text.js";
import { FetchError } from "../errors.js";
import { log } from "../log.js";
import type { DirectoryEntry } from "../media/medium.js";
import { parseIndex } from "./index-formats.js";
import { IndexTrust } from "./index-trust.js";
import { localPath, type OnMediaLocation } from "./location.js";
import type { MediaSetAccess } from "./media-set-access.js";
import type { FetcherOptions } from "./options.js";

/** What one run of a fetcher works with. */
export interface RunContext {
  destination: string;
  media: MediaSetAccess;
  options: FetcherOptions;
  cachePaths: readonly string[];
  signal: AbortSignal;
}

const INDEX_NAMES = {
  none: [],
  checksums: [["CHECKSUMS", "SHA1SUMS"]],
  content: [["content"]],
  all: [["CHECKSUMS", "SHA1SUMS"], ["content"]],
};
const SMALL_FILE_LIMIT = 4 << 20;

/** What a run has learnt about the media: listings, indexes, and the checksums in those. */
export class MediaIndex {
  /** Checksums by media path. A later index overrides an earlier one. */
  readonly checksums = new Map<string, Chksum>();
  /** The paths of the indexes that were read, with their signatures and keys. */
  readonly indexFiles = new Set<string>();
  readonly #run: RunContext;
  readonly #trust: IndexTrust;
  readonly #listings = new Map<string, Promise<DirectoryEntry[] | undefined>>();
  readonly #indexes = new Map<string, Promise<boolean>>();

  constructor(run: RunContext) {
    this.#run = run;
    this.#trust = new IndexTrust(run.options);
  }

  list(location: OnMediaLocation): Promise<DirectoryEntry[] | undefined> {
    const { media, signal } = this.#run;
    return once(this.#listings, location, () =>
      media.list(location.path, { mediaNumber: location.mediaNumber, signal }),
    );
  }

  /** Reads the indexes that the options ask for in a directory. Unlisted names are tried too: listings go stale. */
  async discover({ path, mediaNumber }: OnMediaLocation): Promise<void> {
    for (const choices of INDEX_NAMES[this.#run.options.autoAddIndexes ?? "none"]) {
      const listing = await this.list({ path, mediaNumber }).catch((error: unknown) => {
        // Object stores answer so for a missing file.
        if (error instanceof FetchError && error.code === "FORBIDDEN") return undefined;
        throw error;
      });
      const typeOf = (name: string) => listing?.find((entry) => entry.name === name)?.type;
      const listed = choices.filter((name) => typeOf(name) === "file");
      for (const name of [...listed, ...choices.filter((choice) => typeOf(choice) === undefined)]) {
        const index = { path: posix.join(path, name), mediaNumber, optional: true };
        if (await this.readIndex(index)) break;
        if (listed.includes(name)) log.warn(printable(`${index.path} is listed, but missing`));
      }
    }
  }

  /** Gets, verifies and reads an index, once. False if it is optional and missing. */
  readIndex(location: OnMediaLocation): Promise<boolean> {
    return once(this.#indexes, location, async () => {
      // An index and its signature must come from one mirror, as another may be a step behind.
      const look = async (mirror: URL) => (await this.#readIndexFrom(mirror, location)) || undefined;
      return (await this.#run.media.findOnMirrors(location.mediaNumber, look)) ?? false;
    });
  }

  async #readIndexFrom(mirror: URL, location: OnMediaLocation): Promise<boolean> {
    const { media, signal, destination } = this.#run;
    const { path } = location;
    const content = await media.downloader.read({ ...location, mirrors: [mirror], signal });
    if (!content) return false;
    const beside = { mirrors: [mirror], signal, optional: true, maxSize: SMALL_FILE_LIMIT };
    const signature = await media.downloader.read({ ...beside, path: `${path}.asc` });
    const key = await media.downloader.read({ ...beside, path: `${path}.key` });
    await this.#trust.check({ path, content, signature, key });
    for (const [name, checksum] of parseIndex(decodeText(content), path)) {
      this.checksums.set(posix.join(posix.dirname(path), name), checksum);
    }
    for (const [suffix, data] of Object.entries({ ".key": key, ".asc": signature, "": content })) {
      if (!data) continue;
      await writeFileAtomic(localPath(destination, path + suffix), data);
      this.indexFiles.add(path + suffix);
    }
    return true;
  }
}

function once<T>(known: Map<string, Promise<T>>, location: OnMediaLocation, work: () => Promise<T>): Promise<T> {
  const key = `${location.mediaNumber ?? 1}:${location.path}`;
  const answer = known.get(key) ?? work();
  known.set(key, answer);
  return answer;
}
