import { decodeText } from "../decode-text.js";
import { FetchError, FileCheckException, isNoAnswer } from "../errors.js";
import { type Address, display, locate } from "../media/address.js";
import type { DirectoryEntry } from "../media/medium.js";
import { Downloader } from "../transfer/downloader.js";
import { checkCount } from "../transfer/expected-content.js";
import { LISTING_NAME, parseListing } from "./listing.js";

/** Options of a {@link MediaSetAccess}. */
export interface MediaSetOptions {
  /** The mirrors of media by number, where they do not follow from those of the first. */
  media?: Readonly<Record<number, Address | readonly Address[]>> | undefined;
  /** What transfers the files. Default: a `Downloader` with default options. */
  downloader?: Downloader | undefined;
}

/** A set of numbered media, each with its mirrors. */
export class MediaSetAccess {
  /** What transfers the files. */
  readonly downloader: Downloader;
  readonly #first: Address | readonly Address[];
  readonly #others: MediaSetOptions["media"];

  /** `mirrors` is the root of the first medium. */
  constructor(mirrors: Address | readonly Address[], options: MediaSetOptions = {}) {
    this.downloader = options.downloader ?? new Downloader();
    this.#first = mirrors;
    this.#others = options.media;
  }

  /** The roots of a medium, credentials included. A last segment such as `CD1`, `dvd1` or `media1` takes its number. */
  mirrorsOf(mediaNumber = 1): URL[] {
    checkCount("a media number", mediaNumber, 1);
    const given = this.#others?.[mediaNumber];
    return [given ?? this.#first].flat().map((address) => {
      const url = locate(address);
      if (given === undefined && mediaNumber > 1) {
        url.pathname = url.pathname.replace(/(?<=cd|dvd|media)\d+(?=\/*$)/i, String(mediaNumber));
      }
      return url;
    });
  }

  /** Lists a directory as the first mirror that can does, or gives `undefined` if none has a listing. */
  async list(
    path: string,
    options: { mediaNumber?: number | undefined; signal?: AbortSignal | undefined } = {},
  ): Promise<DirectoryEntry[] | undefined> {
    return this.findOnMirrors(options.mediaNumber, (mirror) =>
      this.#listOn(locate(mirror, path), options.signal).catch((error: unknown) => {
        if (error instanceof FetchError && error.code === "NOT_FOUND") return undefined;
        throw error;
      }),
    );
  }

  /**
   * @internal What `look` finds on the first mirror that has it. It counts as missing if a mirror lacks it and
   * the others lack it too or cannot be reached.
   */
  async findOnMirrors<T>(
    mediaNumber: number | undefined,
    look: (mirror: URL) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const isDown = (mirror: URL) => this.downloader.isUnreachable(mirror);
    const mirrors = this.mirrorsOf(mediaNumber).sort((a, b) => Number(isDown(a)) - Number(isDown(b)));
    if (mirrors.length === 0) throw new FetchError("INVALID_OPTION", "no mirror is given");
    const failures: FetchError[] = [];
    let missing = false;
    for (const mirror of mirrors) {
      if (missing && isDown(mirror)) continue;
      try {
        const found = await look(mirror);
        if (found !== undefined) return found;
        missing = true;
      } catch (error) {
        if (!(error instanceof FetchError)) throw error;
        failures.push(error);
      }
    }
    const refusal = failures.find((error) => error instanceof FileCheckException);
    const failure = refusal ?? failures.find((error) => !missing || !isNoAnswer(error));
    if (failure) throw failure;
    return undefined;
  }

  async #listOn(directory: URL, signal: AbortSignal | undefined): Promise<DirectoryEntry[]> {
    signal?.throwIfAborted();
    const medium = await this.downloader.mediumFor(directory);
    if (medium.list) return medium.list(directory);
    const file = locate(directory, LISTING_NAME);
    return parseListing(decodeText(await this.downloader.read({ mirrors: [file], signal })), display(file));
  }
}
