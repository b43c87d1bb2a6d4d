import { on } from "node:events";
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import type { Worker } from "node:worker_threads";
import { detectCompression, IoError, type IoErrorCode } from "@solvkit/io";

/** The files for the worker to unpack in order. `room[0]` is how many more chunks it may send. */
export interface UnpackJob {
  readonly paths: readonly string[];
  readonly room: Int32Array;
}

/** A chunk, the end of a file, or why the file cannot be unpacked. */
export type UnpackMessage = Uint8Array | "end" | { readonly code: IoErrorCode; readonly reason: string };

/** A smaller file is unpacked sooner than a thread starts. */
const MIN_PACKED_SIZE = 512 * 1024;
const MAX_WAITING_CHUNKS = 16;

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
  private readonly room: Int32Array;
  private readonly messages: AsyncIterator<UnpackMessage[]>;

  private constructor(worker: Worker, room: Int32Array) {
    this.worker = worker;
    this.room = room;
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
    const workerData: UnpackJob = { paths, room };
    return new UnpackAhead(new Worker(file, { workerData, execArgv: [] }), room);
  }

  /** The chunks of the next file. */
  async *next(label: string): AsyncGenerator<Uint8Array> {
    for (;;) {
      const [message]: UnpackMessage[] = (await this.messages.next()).value;
      if (message === "end") return;
      if ("reason" in message) throw new IoError(message.code, message.reason, { path: label });
      Atomics.add(this.room, 0, 1);
      Atomics.notify(this.room, 0);
      yield message;
    }
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
