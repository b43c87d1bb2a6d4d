import { decodeText } from "../decode-text.js";
import { FetchError } from "../errors.js";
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
    const failures: FetchError[] = [];
    for (const mirror of this.downloader.liveFirst(this.mirrorsOf(options.mediaNumber))) {
      options.signal?.throwIfAborted();
      try {
        return await this.#listOn(locate(mirror, path), options.signal);
      } catch (error) {
        if (!(error instanceof FetchError)) throw error;
        failures.push(error);
      }
    }
    if (failures.length === 0) throw new FetchError("INVALID_OPTION", "no mirror is given", { source: path });
    const failure = failures.find(({ code }) => code !== "NOT_FOUND");
    if (failure) throw failure;
    return undefined;
  }

  async #listOn(directory: URL, signal: AbortSignal | undefined): Promise<DirectoryEntry[]> {
    const medium = await this.downloader.mediumFor(directory);
    if (medium.list) return medium.list(directory);
    const file = locate(directory, LISTING_NAME);
    return parseListing(decodeText(await this.downloader.read({ mirrors: [file], signal })), display(file));
  }
}
