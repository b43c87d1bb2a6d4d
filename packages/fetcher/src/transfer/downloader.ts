import { stat } from "node:fs/promises";
import { Chksum } from "@solvkit/io";
import { FileCheckException } from "../errors.js";
import { type AccessOptions, Router } from "../media/access.js";
import type { Medium } from "../media/medium.js";
import { MediaRegistry } from "../media/registry.js";
import { FileDraft, MemoryDraft } from "./draft.js";
import { checkCount, ExpectedContent } from "./expected-content.js";
import { anySignal, Limiter, mapInOrder } from "./parallel.js";
import { type BatchProgress, ProgressMeter } from "./progress.js";
import type { DownloadRequest, DownloadResult, FileChecker, Origin, ReadRequest } from "./request.js";
import { Transfer, type TransferContext } from "./transfer.js";

/** Options of a {@link Downloader}. Times are in milliseconds. */
export interface DownloaderOptions extends AccessOptions {
  /** How many transfers run at once. Default: 6. */
  concurrency?: number | undefined;
  /** The longest wait for an answer or for more bytes. Default: 30,000. */
  timeout?: number | undefined;
  /** How often mirrors with a transient failure are tried again. Default: 3. */
  retries?: number | undefined;
  /** The wait before the first retry; it doubles each time. Default: 500. */
  retryDelay?: number | undefined;
  /** The longest wait before a retry. A mirror whose `Retry-After` is longer is given up. Default: 60,000. */
  maxRetryDelay?: number | undefined;
  /** netrc files; one named `auth.conf` is read as `authConf`. Default: `$NETRC` or `$HOME/.netrc`, if present. */
  netrc?: readonly string[] | undefined;
  /** apt's files of logins, which come before netrc. An entry without a scheme is for https alone. */
  authConf?: readonly string[] | undefined;
  /** Where the proxy variables, `SSL_CERT_FILE`, `SSL_CERT_DIR`, `NETRC` and `HOME` are looked up. Default: `process.env`. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
  /** The `User-Agent` header. Default: `solvkit`. */
  userAgent?: string | undefined;
  /** Media by lower-case scheme, beside or in place of the built-in ones. */
  media?: Readonly<Record<string, Medium>> | undefined;
}

/** Options of {@link Downloader.downloadAll}. */
export interface BatchOptions {
  /** Stops all transfers, which then fail with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** Called as bytes arrive and as files are done. */
  onProgress?: ((progress: BatchProgress) => void) | undefined;
}

const MEMORY_LIMIT = 64 << 20;
/** Below this size an interrupted transfer is not worth a file left behind. */
const WORTH_RESUMING = 1 << 20;

/** Gets files from mirrors. A file reaches its final name only after it is verified. */
export class Downloader {
  /** How many transfers run at once. */
  readonly concurrency: number;
  readonly #limiter: Limiter;
  readonly #context: TransferContext;

  constructor(options: DownloaderOptions = {}) {
    const { concurrency = 6, timeout = 30_000, retries = 3, retryDelay = 500, maxRetryDelay = 60_000 } = options;
    for (const [name, value] of Object.entries({ concurrency, timeout })) checkCount(name, value, 1);
    for (const [name, value] of Object.entries({ retries, retryDelay, maxRetryDelay })) checkCount(name, value);
    const router = new Router(options.env ?? process.env, options.netrc, options.authConf);
    const media = new MediaRegistry(options.media ?? {}, router, options.userAgent ?? "solvkit");
    this.concurrency = concurrency;
    this.#limiter = new Limiter(concurrency);
    this.#context = { media, access: options, timeout, retries, retryDelay, maxRetryDelay, unreachable: new Set() };
  }

  /** Downloads one file. After any failure the destination is as it was. Calls may overlap. */
  async download(request: DownloadRequest): Promise<DownloadResult> {
    const { destination, checker } = request;
    const expected = new ExpectedContent(request);
    const signal = anySignal(request.signal);
    const slot = this.#limiter.slot(signal);
    const draft = new FileDraft(destination, expected.hashTypes);
    const check = async (file: string, origin?: Origin) => {
      if (!checker) return;
      // A checker may wait for a download of its own, such as a signature.
      slot.release();
      await runChecker(checker, file, origin);
    };
    let rest: "keep" | "remove" = "remove";
    try {
      await slot.take();
      await draft.lock({ signal, onWait: () => slot.release() });
      const size = expected.pinned ? await sizeIfGood(destination, expected, check, signal) : undefined;
      if (size !== undefined) return { status: "cached", size };
      if (expected.pinned) await draft.adopt();
      const job = { request, expected, draft, slot, signal, check: (origin: Origin) => check(draft.path, origin) };
      const result = await new Transfer(this.#context, job).run().catch((error: unknown) => {
        const interrupted = signal.aborted || (error instanceof Object && "transient" in error && error.transient);
        if (interrupted && expected.pinned && draft.size >= WORTH_RESUMING) rest = "keep";
        throw error;
      });
      signal.throwIfAborted();
      if (result.status === "downloaded") await draft.publish();
      return result;
    } finally {
      await draft.release(rest);
      slot.release();
    }
  }

  /** Downloads files in parallel. When one fails, those before it finish and those after it are stopped. */
  downloadAll(requests: readonly DownloadRequest[], options: BatchOptions = {}): Promise<DownloadResult[]> {
    const sizes = requests.map(({ size }) => size);
    const meter = new ProgressMeter(sizes, options.onProgress);
    return mapInOrder(requests, this.concurrency, async (request, stop, index) => {
      const result = await this.download({
        ...request,
        signal: anySignal(stop, options.signal, request.signal),
        onProgress: (progress) => {
          request.onProgress?.(progress);
          meter.update(index, request.destination, progress);
        },
      });
      meter.finish(index, request.destination, "size" in result ? result.size : 0);
      return result;
    });
  }

  /** Reads a small file, such as a signature or a mirror list, into memory. An optional one may be `undefined`. */
  read(request: ReadRequest & { optional?: false | undefined }): Promise<Uint8Array>;
  read(request: ReadRequest): Promise<Uint8Array | undefined>;
  async read(request: ReadRequest): Promise<Uint8Array | undefined> {
    const expected = new ExpectedContent({ ...request, maxSize: request.maxSize ?? MEMORY_LIMIT });
    const signal = anySignal(request.signal);
    const slot = this.#limiter.slot(signal);
    const draft = new MemoryDraft(expected.hashTypes);
    try {
      const job = { request: { ...request, validators: undefined }, expected, draft, slot, signal };
      const { status } = await new Transfer(this.#context, job).run();
      return status === "downloaded" ? Buffer.concat(draft.chunks) : undefined;
    } finally {
      slot.release();
    }
  }

  /** Closes the connections that are kept for reuse. Idle ones do not keep a process alive. */
  close(): Promise<void> {
    return this.#context.media.close();
  }

  /** @internal Whether the server did not answer when last asked. */
  isUnreachable(url: URL): boolean {
    return this.#context.unreachable.has(url.host);
  }

  /** @internal */
  mediumFor(url: URL): Promise<Medium> {
    return this.#context.media.mediumFor(url);
  }
}

/** Runs a checker, and turns its `false` into an error. */
export async function runChecker(checker: FileChecker, file: string, origin: Origin | undefined): Promise<void> {
  if ((await checker(file, origin)) !== false) return;
  throw new FileCheckException("CHECK_FAILED", "the checker refused the file", { source: origin?.url ?? file });
}

/** The size of a file that is there already, if it passes every check. */
async function sizeIfGood(
  file: string,
  expected: ExpectedContent,
  check: (file: string) => Promise<void>,
  signal: AbortSignal,
): Promise<number | undefined> {
  try {
    const info = await stat(file);
    if (!info.isFile()) return undefined;
    expected.checkSize(info.size, file);
    const sums = await Promise.all(expected.hashTypes.map((type) => Chksum.ofFile(type, file, { signal })));
    expected.check(info.size, sums, file);
    await check(file);
    return info.size;
  } catch {
    signal.throwIfAborted();
    return undefined;
  }
}
