import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type AccessOptions,
  type Credentials,
  Downloader,
  type DownloadRequest,
  type DownloadResult,
  type FileProgress,
} from "@solvkit/fetcher";
import { remove } from "../cache/pruning.js";
import type { Definition } from "../definition.js";
import { attempt, isForbidden } from "../file-access.js";
import type { Context } from "../plan/context.js";
import { decoded, isNetworkUrl, publicUrl } from "../urls.js";

/** The root's files of logins for apt that this user may read. */
function authConfFiles(context: Context): string[] {
  if (context.root === undefined) return [];
  const folder = "etc/apt/auth.conf.d";
  const parts = isForbidden(context.inRoot(folder)) ? [] : context.filesInRoot(folder, /\.conf$/);
  return [...context.filesInRoot("etc/apt", /^auth\.conf$/), ...parts].filter((file) => !isForbidden(file));
}

/** Gives a URL from a plan or lock file the query of the configured URL that it lies below, which may be a token. */
export function withQuery(url: string, definition: Definition | undefined): string {
  const mirror = definition?.mirrors.find((one) => `${url}/`.startsWith(`${publicUrl(one)}/`));
  return mirror === undefined || url.includes("?") ? url : url + new URL(mirror).search;
}

/** The transfers of one call. */
export class Network {
  readonly downloader: Downloader;
  private readonly context: Context;
  private readonly aborter = new AbortController();
  private readonly progress = new Map<string, FileProgress & { isDone: boolean }>();
  private readonly running = new Set<Promise<unknown>>();
  private temporary: string | undefined;

  constructor(context: Context) {
    const { network } = context.options;
    this.context = context;
    this.downloader = new Downloader({
      ...network,
      authConf: network?.authConf ?? (network?.netrc ? [] : authConfFiles(context)),
    });
  }

  /** A folder that is removed when the call ends. */
  temporaryFolder(): string {
    this.temporary ??= attempt(tmpdir(), () => mkdtempSync(join(tmpdir(), "solvkit-")));
    return this.temporary;
  }

  /** What a request needs to reach a repository. Its secrets are for the servers that its configuration names. */
  accessTo(definition: Definition | undefined): AccessOptions & { signal: AbortSignal } {
    const { username, password, proxy, caFile, certFile, keyFile } = definition?.access ?? {};
    const [ca, cert, key] = [caFile, certFile, keyFile].map((file) => file && this.context.disk.read(file));
    const urls = [...(definition?.mirrors ?? []), definition?.mirrorList ?? ""].filter(isNetworkUrl);
    const credentials = urls.flatMap((text): Credentials[] => {
      const url = new URL(text);
      const login = url.username
        ? { username: decoded(url.username), password: decoded(url.password) }
        : { username, password };
      if (login.username === undefined && cert === undefined) return [];
      return [publicUrl(text), `${url.protocol}//${url.host}`].map((scope) => ({ url: scope, ...login, cert, key }));
    });
    const { signal } = this.context.options;
    return {
      credentials,
      ca: ca ? [ca] : [],
      ...(proxy === undefined ? {} : { proxy }),
      signal: signal ? AbortSignal.any([signal, this.aborter.signal]) : this.aborter.signal,
    };
  }

  /** Downloads a file of metadata, and reports it as part of the call's progress. */
  async download(request: DownloadRequest, label: string): Promise<DownloadResult> {
    const onProgress = (progress: FileProgress): void => this.report(label, { ...progress, isDone: false });
    const transfer = this.downloader.download({ ...request, onProgress });
    this.running.add(transfer);
    try {
      const result = await transfer;
      if ("size" in result) this.report(label, { bytes: result.size, totalBytes: result.size, isDone: true });
      return result;
    } finally {
      this.running.delete(transfer);
      if (!this.progress.get(label)?.isDone) this.progress.delete(label);
    }
  }

  /** Stops what is still running after a failure. */
  async close(): Promise<void> {
    this.aborter.abort();
    await Promise.allSettled(this.running);
    await this.downloader.close();
    if (this.temporary !== undefined) remove(this.temporary);
  }

  private report(current: string, progress: FileProgress & { isDone: boolean }): void {
    const all = [...this.progress.set(current, progress).values()];
    const sum = (numbers: (number | undefined)[]): number => numbers.reduce<number>((a, b) => a + (b ?? 0), 0);
    const totals = all.map(({ totalBytes }) => totalBytes);
    this.context.options.onProgress?.({
      files: all.filter(({ isDone }) => isDone).length,
      totalFiles: all.length,
      bytes: sum(all.map(({ bytes }) => bytes)),
      totalBytes: totals.includes(undefined) ? undefined : sum(totals),
      current,
    });
  }
}
