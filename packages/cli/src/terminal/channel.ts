import { fstatSync, writeSync } from "node:fs";
import { codeOf } from "@solvkit/errors/internal";

const PAUSE = new Int32Array(new SharedArrayBuffer(4));

/** Standard output or error, written directly: Node's streams take several milliseconds to set up. */
export class Channel {
  private readonly fd: 1 | 2;
  private isClosed = false;

  constructor(fd: 1 | 2) {
    this.fd = fd;
  }

  get isTerminal(): boolean {
    return fstatSync(this.fd).isCharacterDevice() && this.stream.isTTY === true;
  }

  get hasColour(): boolean {
    return !process.env.NO_COLOR && process.env.TERM !== "dumb" && this.isTerminal;
  }

  /** The width of the terminal; a pipe has no limit. */
  get columns(): number {
    return (this.isTerminal && this.stream.columns) || Number.POSITIVE_INFINITY;
  }

  /** Writes all of `text`. Once the reader has gone, the rest is dropped without a word. */
  write(text: string): void {
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length && !this.isClosed; ) {
      try {
        at += writeSync(this.fd, bytes, at);
      } catch (error) {
        const code = codeOf(error);
        if (code === "EAGAIN") Atomics.wait(PAUSE, 0, 0, 1);
        else this.isClosed = true;
        if (this.isClosed && this.fd === 1 && code !== "EPIPE" && code !== "ECONNRESET") throw error;
      }
    }
  }

  private get stream(): NodeJS.WriteStream {
    return this.fd === 1 ? process.stdout : process.stderr;
  }
}
