import { on } from "node:events";
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { detectCompression, IoError, type IoErrorCode } from "@solvkit/io";

/** The files for the worker to unpack in order. `room[0]` is how many more chunks it may send. */
export interface UnpackJob {
  readonly paths: readonly string[];
  readonly room: Int32Array;
  /** Shared memory that the chunks take turns in. Fresh memory for each would pile up until it is collected. */
  readonly slots: readonly Uint8Array[];
}

/** The size of the chunk in the next slot, the end of a file, or why the file cannot be unpacked. */
export type UnpackMessage = number | "end" | { readonly code: IoErrorCode; readonly reason: string };

/** A smaller file is unpacked sooner than a thread starts. */
const MIN_PACKED_SIZE = 512 * 1024;
const MAX_WAITING_CHUNKS = 8;
const SLOT_SIZE = 512 * 1024;

/** Whether unpacking the file takes about as long as parsing it. gzip is on Node.js's thread pool anyway. */
export function isSlowToUnpack(path: string): boolean {
  try {
    if (statSync(path).size < MIN_PACKED_SIZE) return false;
    const head = new Uint8Array(16);
    const file = openSync(path, "r");
    readSync(file, head);
    closeSync(file);
    return ["xz", "lzma", "bzip2"].includes(detectCompression(head));
  } catch {
    return false;
  }
}

/** Unpacks files on a second core, ahead of the parser. They must be read whole, and in the order given. */
export class UnpackAhead {
  private readonly worker: Worker;
  private readonly job: UnpackJob;
  private readonly chunk = new Uint8Array(SLOT_SIZE);
  private received = 0;
  private readonly messages: AsyncIterator<UnpackMessage[]>;

  private constructor(worker: Worker, job: UnpackJob) {
    this.worker = worker;
    this.job = job;
    this.messages = on(worker, "message");
  }

  /** Undefined where there is no second core, or a bundler has left the worker's file out. */
  static async start(paths: readonly string[]): Promise<UnpackAhead | undefined> {
    // A CommonJS bundle has an empty import.meta.
    if (!import.meta.url) return undefined;
    const file = new URL("./unpack-worker.js", import.meta.url);
    if (paths.length === 0 || availableParallelism() < 2 || !existsSync(file)) return undefined;
    const { Worker } = await import("node:worker_threads");
    const room = new Int32Array(new SharedArrayBuffer(4)).fill(MAX_WAITING_CHUNKS);
    const slots = Array.from({ length: MAX_WAITING_CHUNKS }, () => new Uint8Array(new SharedArrayBuffer(SLOT_SIZE)));
    const workerData: UnpackJob = { paths, room, slots };
    return new UnpackAhead(new Worker(file, { workerData, execArgv: [] }), workerData);
  }

  /** The chunks of the next file, each valid until the next is asked for. */
  async *next(label: string): AsyncGenerator<Uint8Array> {
    const { room, slots } = this.job;
    for (;;) {
      const [message]: UnpackMessage[] = (await this.messages.next()).value;
      if (message === "end") return;
      if (typeof message === "object") throw new IoError(message.code, message.reason, { path: label });
      this.chunk.set(slots[this.received++ % slots.length].subarray(0, message));
      Atomics.add(room, 0, 1);
      Atomics.notify(room, 0);
      yield this.chunk.subarray(0, message);
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
