import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { messageOf } from "@solvkit/errors/internal";
import { Logger } from "@solvkit/logger";
import { oneLine } from "../commit-error.js";
import { encodeFrame, type Frame, FrameDecoder, type FrameInit } from "./frame.js";

/** Milliseconds for a plugin to take a message, and to answer it. */
export interface Timeouts {
  readonly send: number;
  readonly receive: number;
}

const MAX_REPLY = 2 ** 20;
const MAX_STDERR = 2 ** 24;
/** Milliseconds between the end of a plugin's input and SIGKILL. */
const EXIT_GRACE = 1000;
/** Milliseconds to wait for a last reply after the exit, if a child of the plugin keeps the pipe open. */
const DRAIN_DELAY = 200;
const LONGEST_TIMER = 2 ** 31 - 1;

const logger = new Logger("solvkit.commit.plugin");

/** A running plugin that is asked one thing at a time. Once it breaks the protocol it is killed. */
export class PluginProcess {
  readonly path: string;
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #ended: Promise<void>;
  readonly #decoder = new FrameDecoder({ maxSize: MAX_REPLY });
  #asker: { resolve(reply: Frame): void; reject(error: Error): void } | undefined;
  #failure: Error | undefined;
  #stderrSize = 0;
  #lastWords = "";

  constructor(path: string, root: string) {
    this.path = path;
    // In a process group of its own, a plugin outlives Ctrl-C and still hears PLUGINEND.
    const child = spawn(path, [], { detached: true, env: { ...process.env, SOLVKIT_ROOT: root } });
    this.#child = child;
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk: Buffer) => this.#receive(chunk));
    child.stderr.setEncoding("utf8").on("data", (text: string) => this.#log(text));
    child.on("error", (error) => this.#fail(`it could not be started (${error.message})`));
    child.on("exit", () => setTimeout(() => setImmediate(() => this.#hangUp()), DRAIN_DELAY).unref());
    this.#ended = new Promise((resolve) => {
      child.on("close", (status, signal) => {
        const how = signal ? `it was ended by ${signal}` : `it exited with status ${status}`;
        const words = this.#lastWords.trim().split("\n").at(-1);
        this.#fail(words ? `${how}: ${words}` : how);
        resolve();
      });
    });
  }

  /** Sends a message and returns the reply. The time limits are for the whole of each, so a trickle cannot stall. */
  async ask(message: FrameInit, { send, receive }: Timeouts): Promise<Frame> {
    if (this.#failure) throw this.#failure;
    const bytes = encodeFrame(message);
    let timer: NodeJS.Timeout | undefined;
    const allow = (time: number, verb: string) => {
      clearTimeout(timer);
      timer = setTimeout(() => this.#fail(`it did not ${verb} within ${time} ms`), Math.min(time, LONGEST_TIMER));
    };
    try {
      return await new Promise<Frame>((resolve, reject) => {
        const asker = { resolve, reject };
        this.#asker = asker;
        allow(send, "read");
        this.#child.stdin.write(bytes, () => this.#asker === asker && allow(receive, "answer"));
      });
    } finally {
      clearTimeout(timer);
    }
  }

  /** Ends the plugin's input and waits until it is gone. */
  async close(): Promise<void> {
    this.#child.stdin.end();
    const timer = setTimeout(() => this.#fail("it did not exit"), EXIT_GRACE);
    await this.#ended;
    clearTimeout(timer);
  }

  #receive(chunk: Buffer): void {
    try {
      const frames = this.#decoder.push(chunk);
      if (frames.length > (this.#asker ? 1 : 0)) throw new Error("it sent more replies than it got messages");
      if (frames.length === 0) return;
      this.#asker?.resolve(frames[0]);
      this.#asker = undefined;
    } catch (error) {
      this.#fail(messageOf(error));
    }
  }

  #log(text: string): void {
    this.#stderrSize += text.length;
    this.#lastWords = (this.#lastWords + text).slice(-300);
    logger.info(() => oneLine(`${this.path}: ${text}`));
    if (this.#stderrSize > MAX_STDERR) this.#fail("it flooded its standard error");
  }

  #fail(reason: string): void {
    this.#failure ??= new Error(reason);
    this.#asker?.reject(this.#failure);
    this.#asker = undefined;
    const { pid, exitCode, signalCode } = this.#child;
    try {
      if (pid !== undefined && exitCode === null && signalCode === null) process.kill(-pid, "SIGKILL");
    } catch {
      // Its group is gone already, or is not ours to end.
    }
    this.#hangUp();
  }

  #hangUp(): void {
    for (const stream of [this.#child.stdin, this.#child.stdout, this.#child.stderr]) stream.destroy();
  }
}
