import { FetchError, FileCheckException } from "@solvkit/fetcher";
import type { Definition } from "../definition.js";
import { urlOf } from "../definition.js";
import { RepoError } from "../errors.js";
import type { Fetched, Site } from "../kinds/layout.js";
import type { Context } from "../plan/context.js";
import type { ListedFile } from "../plan/plan.js";
import type { Trust } from "../source.js";
import { checksumText } from "../source.js";
import { checkStrength } from "../trust/strength.js";
import { publicUrl, urlsOf } from "../urls.js";
import { type Network, withQuery } from "./network.js";
import type { RemoteFolder } from "./remote-folder.js";

const MAX_UNLISTED_SIZE = 256 * 1024 ** 2;

/** What all steps for one remote repository share. */
export interface Remote {
  readonly definition: Definition;
  readonly folder: RemoteFolder;
  readonly network: Network;
  readonly context: Context;
}

/** The error for something that is needed and not on this machine. */
export function offlineError(place: string): RepoError {
  return new RepoError("OFFLINE", place, "this is not in the cache, and nothing is fetched offline");
}

/** The files that a verified index lists: from the cache, or else from the mirrors. */
export class RemoteSite implements Site {
  readonly label: string;
  readonly isRemote = true;
  readonly hasServer = true;
  private readonly remote: Remote;
  private readonly mirrors: readonly string[];
  private readonly trust: Trust;

  constructor(remote: Remote, mirrors: readonly string[], trust: Trust) {
    this.label = urlOf(remote.definition);
    this.remote = remote;
    this.mirrors = mirrors;
    this.trust = trust;
  }

  names(): string[] {
    return [];
  }

  async find(variants: readonly ListedFile[]): Promise<Fetched | undefined> {
    for (const listed of variants) {
      const file = listed.checksum && (await this.remote.folder.find(listed.checksum));
      if (file) return this.fetched(listed, file);
    }
    return undefined;
  }

  async get(variants: readonly ListedFile[]): Promise<Fetched | undefined> {
    if (variants[0].isOptional && this.trust === "none") return this.getUnlisted(variants);
    const cached = await this.find(variants);
    if (cached) return cached;
    if (this.remote.context.options.offline) throw offlineError(this.labelOf(variants[0]));
    const failures: FetchError[] = [];
    for (const listed of variants) {
      for (const path of listed.byHash ? [listed.byHash, listed.path] : [listed.path]) {
        try {
          return await this.download(listed, path);
        } catch (error) {
          if (!(error instanceof FetchError) || error.transient) throw error;
          failures.push(error);
        }
      }
    }
    throw failures.find(({ code }) => code !== "NOT_FOUND") ?? failures[variants[0].byHash ? 1 : 0];
  }

  /** Without a checksum, only the server can tell whether a copy is current. */
  private async getUnlisted(variants: readonly ListedFile[]): Promise<Fetched | undefined> {
    const { definition, folder, network, context } = this.remote;
    const { path: name } = variants[0];
    if (context.options.offline) {
      const file = await folder.recall(name);
      return file === undefined ? undefined : this.fetched(variants[0], file);
    }
    const request = { ...network.accessTo(definition), mirrors: this.mirrors, optional: true, revalidate: true };
    for (const listed of variants) {
      const bytes = await network.downloader.read({ ...request, path: listed.path, maxSize: MAX_UNLISTED_SIZE });
      if (bytes) return this.fetched(listed, await folder.remember(name, bytes));
    }
    return undefined;
  }

  private labelOf({ path, base }: ListedFile): string {
    return publicUrl(urlsOf(this.mirrors, path, base)[0]);
  }

  private fetched(listed: ListedFile, file: string): Fetched {
    const { definition, context } = this.remote;
    const label = this.labelOf(listed);
    if (this.trust === "index") checkStrength(checksumText(listed.checksum), label, context.options, definition);
    return { listed, file, label };
  }

  private async download(listed: ListedFile, path: string): Promise<Fetched> {
    const { definition, folder, network } = this.remote;
    const { checksum, size, base } = listed;
    if (checksum === undefined) {
      throw new FileCheckException("NO_CHECKSUM", "the index has no checksum for it", { source: this.labelOf(listed) });
    }
    const fetched = this.fetched(listed, folder.placeFor(checksum));
    const mirrors = urlsOf(this.mirrors, path, base).map((url) => withQuery(url, definition));
    const expectation = { size, maxSize: size ?? 2 ** 31, checksum: checksumText(checksum) };
    const request = { ...network.accessTo(definition), ...expectation, mirrors, destination: fetched.file };
    await network.download(request, fetched.label);
    return fetched;
  }
}
