import { setTimeout as sleep } from "node:timers/promises";
import { printable } from "@solvkit/errors/internal";
import { FetchError, FileCheckException, isNoAnswer, summaryOf } from "../errors.js";
import { log } from "../log.js";
import type { AccessOptions } from "../media/access.js";
import { display, locate } from "../media/address.js";
import type { MediumFile, Validators } from "../media/medium.js";
import { takeProxyParameters } from "../media/proxy.js";
import type { MediaRegistry } from "../media/registry.js";
import type { Draft } from "./draft.js";
import type { ExpectedContent } from "./expected-content.js";
import type { Slot } from "./parallel.js";
import type { DownloadResult, Origin, ReadRequest } from "./request.js";
import { Watchdog } from "./watchdog.js";

/** What the transfers of one downloader share. */
export interface TransferContext {
  media: MediaRegistry;
  access: AccessOptions;
  timeout: number;
  retries: number;
  retryDelay: number;
  maxRetryDelay: number;
  /** Servers that did not answer when last asked. They are tried after the others. */
  unreachable: Set<string>;
}

/** One file to bring into a draft. */
export interface TransferJob {
  request: ReadRequest & { validators?: Validators | undefined };
  expected: ExpectedContent;
  draft: Draft;
  slot: Slot;
  signal: AbortSignal;
  /** The caller's own check of the complete draft. */
  check?: ((origin: Origin) => Promise<void>) | undefined;
}

interface Mirror {
  index: number;
  url: URL;
  proxy: string | false | undefined;
}

/** How a transfer can end well. */
export type TransferResult = Exclude<DownloadResult, { status: "cached" }>;

/** Carries what a checker threw, which may be anything, past the handling of this package's own errors. */
class Refusal extends FileCheckException {
  readonly thrown: unknown;

  constructor(thrown: unknown, source: string) {
    super("CHECK_FAILED", summaryOf(thrown), { source });
    this.thrown = thrown;
  }
}

/** Goes through the mirrors, round after round, until one gives content that passes. */
export class Transfer {
  readonly #context: TransferContext;
  readonly #job: TransferJob;
  readonly #failures = new Map<number, FetchError>();
  /** The mirror and version that the draft's bytes came from. */
  #partial: { mirror: number; validators: Validators } | undefined;
  #resumed = false;

  constructor(context: TransferContext, job: TransferJob) {
    this.#context = context;
    this.#job = job;
  }

  async run(): Promise<TransferResult> {
    const { retries, retryDelay, maxRetryDelay } = this.#context;
    const { draft, signal } = this.#job;
    let mirrors = this.#mirrors();
    let furthest = draft.size;
    for (let retry = 0; ; retry++) {
      for (const mirror of mirrors) {
        const result = await this.#tryMirror(mirror);
        if (result) return result;
      }
      const waitOf = (mirror: Mirror) => this.#failures.get(mirror.index)?.retryAfter ?? 0;
      mirrors = mirrors.filter(
        (mirror) => this.#failures.get(mirror.index)?.transient && waitOf(mirror) <= maxRetryDelay,
      );
      // A large file on a poor line may break many times; only rounds that get no further count.
      if (this.#resumed && draft.size > furthest) retry = 0;
      furthest = Math.max(furthest, draft.size);
      if (mirrors.length === 0 || retry >= retries) return this.#giveUp();
      const backOff = Math.min(maxRetryDelay, retryDelay * 2 ** retry * (1 + Math.random() / 4));
      await sleep(Math.max(backOff, ...mirrors.map(waitOf)), undefined, { signal }).catch(() =>
        signal.throwIfAborted(),
      );
    }
  }

  #mirrors(): Mirror[] {
    const { mirrors, path } = this.#job.request;
    if (mirrors.length === 0) throw new FetchError("INVALID_OPTION", "no mirror is given", { source: path });
    const usable: Mirror[] = [];
    for (const [index, base] of mirrors.entries()) {
      try {
        usable.push({ index, ...takeProxyParameters(locate(base, path)) });
      } catch (error) {
        if (!(error instanceof FetchError)) throw error;
        this.#failures.set(index, error);
      }
    }
    const rank = (mirror: Mirror) => Number(this.#context.unreachable.has(mirror.url.host));
    return usable.sort((a, b) => rank(a) - rank(b));
  }

  /** Notes a failure of the mirror. Others, such as a full disk, end the transfer. */
  async #tryMirror(mirror: Mirror): Promise<TransferResult | undefined> {
    const { unreachable } = this.#context;
    try {
      const result = await this.#attempt(mirror);
      unreachable.delete(mirror.url.host);
      return result;
    } catch (error) {
      this.#job.signal.throwIfAborted();
      if (!(error instanceof FetchError) || error.code === "ABORTED") throw error;
      log.log(error.code === "NOT_FOUND" ? "DEBUG" : "WARNING", error.message);
      if (isNoAnswer(error)) unreachable.add(mirror.url.host);
      if (error instanceof FileCheckException) {
        await this.#job.draft.restart();
        // The fault may lie in the bytes from before.
        if (this.#resumed) return this.#tryMirror(mirror);
      }
      this.#failures.set(mirror.index, error);
      return undefined;
    }
  }

  async #attempt(mirror: Mirror): Promise<TransferResult> {
    const { request, expected, draft, slot, signal, check } = this.#job;
    const shared = this.#context.access;
    const origin = { url: display(mirror.url), mirror: mirror.index };
    this.#resumed = false;
    await slot.take();
    const medium = await this.#context.media.mediumFor(mirror.url);
    const watchdog = new Watchdog(this.#context.timeout, signal, origin.url);
    const access = {
      credentials: [...(request.credentials ?? []), ...(shared.credentials ?? [])],
      ca: [...(request.ca ?? []), ...(shared.ca ?? [])],
      proxy: mirror.proxy ?? request.proxy ?? shared.proxy,
    };
    const opening = { url: mirror.url, signal: watchdog.signal, resume: this.#resumePoint(mirror), access };
    let validators: Validators;
    try {
      log.debug(() => printable(`Getting ${origin.url}`));
      const file = await watchdog.wait(() =>
        medium.open({ ...opening, validators: request.validators, revalidate: request.revalidate }),
      );
      if (file === "not-modified") return { status: file, ...origin };
      validators = file.validators ?? {};
      this.#resumed = (file.offset ?? 0) > 0;
      if (!this.#resumed) await draft.restart();
      this.#partial = { mirror: mirror.index, validators };
      await this.#receive(file, watchdog, origin.url);
    } finally {
      watchdog.end();
    }
    expected.check(draft.size, draft.sums, origin.url);
    await check?.(origin).catch((error: unknown) => {
      throw new Refusal(error, origin.url);
    });
    return { status: "downloaded", ...origin, size: draft.size, validators };
  }

  /** Bytes are joined only if a checksum will judge the whole, or the same mirror vouches for their version. */
  #resumePoint(mirror: Mirror): { offset: number; validators: Validators } | undefined {
    const { draft, expected } = this.#job;
    const validators = this.#partial?.mirror === mirror.index ? this.#partial.validators : {};
    const vouched = validators.lastModified || validators.etag?.startsWith('"');
    return draft.size > 0 && (expected.pinned || vouched) ? { offset: draft.size, validators } : undefined;
  }

  async #receive(file: MediumFile, watchdog: Watchdog, source: string): Promise<void> {
    const { request, expected, draft } = this.#job;
    if (file.size !== undefined) expected.checkSize(file.size, source);
    const chunks = (async function* () {
      yield* file.body;
    })();
    for (;;) {
      const { done, value } = await watchdog.wait(() => chunks.next());
      if (done) break;
      const bytes = draft.size + value.length;
      expected.checkLimit(bytes, source);
      if (file.size !== undefined && bytes > file.size) {
        const reason = `the file is larger than the announced ${file.size} bytes`;
        throw new FileCheckException("SIZE_MISMATCH", reason, { source });
      }
      await draft.append(value);
      request.onProgress?.({ bytes, totalBytes: file.size ?? request.size });
    }
    if (file.size !== undefined && draft.size < file.size) {
      const reason = `the transfer ended after ${draft.size} of ${file.size} bytes`;
      throw new FetchError("CONNECTION_FAILED", reason, { source, transient: true });
    }
  }

  /** Reports the most telling failure: refused content, then a refused login, then a missing file. */
  #giveUp(): TransferResult {
    const { optional, path } = this.#job.request;
    const failures = [...this.#failures].sort(([a], [b]) => a - b).map(([, error]) => error);
    const rank = (error: FetchError) =>
      error instanceof FileCheckException ? 3 : ["FORBIDDEN", "NOT_FOUND", "UNAUTHORIZED"].indexOf(error.code);
    const worst = failures.reduce((chosen, error) => (rank(error) > rank(chosen) ? error : chosen));
    if (worst instanceof Refusal) throw worst.thrown;
    let error = worst;
    if (failures.length > 1) {
      const shown = [worst, ...failures.filter((other) => other !== worst)].slice(0, 3).map(({ message }) => message);
      const reason = `all ${failures.length} mirrors failed: ${shown.join("; ")}${failures.length > 3 ? "; …" : ""}`;
      const details = { source: path, failures, transient: failures.some(({ transient }) => transient) };
      error =
        worst instanceof FileCheckException
          ? new FileCheckException(worst.code, reason, details)
          : new FetchError(worst.code, reason, details);
    }
    if (optional && (error.code === "NOT_FOUND" || error.code === "FORBIDDEN")) return { status: "not-found", error };
    throw error;
  }
}
