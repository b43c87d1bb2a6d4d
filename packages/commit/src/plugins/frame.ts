import { CommitError } from "../commit-error.js";

/** A message between a package manager and a plugin. */
export interface Frame {
  readonly command: string;
  /** Keys with their values, in order. A key may repeat. `content-length` is not among them. */
  readonly headers: readonly (readonly [key: string, value: string])[];
  readonly body: string;
}

/** A frame to send. */
export interface FrameInit {
  readonly command: string;
  readonly headers?: Frame["headers"] | undefined;
  readonly body?: string | undefined;
}

const LENGTH = "content-length";
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\\": "\\\\", ":": "\\c" };
const UNESCAPES = new Map(Object.entries(ESCAPES).map(([plain, escaped]) => [escaped, plain]));
const [NUL, LF] = [0, 10];

function invalid(reason: string): CommitError {
  return new CommitError("FRAME_INVALID", `Invalid frame: ${reason}`);
}

function quote(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}

/** The bytes of a frame: command, `content-length`, the other headers by key, an empty line, the body and a NUL. */
export function encodeFrame({ command, headers = [], body = "" }: FrameInit): Uint8Array {
  if (!/^[^\n\r\0]+$/.test(command)) throw invalid(`the command ${quote(command)} is not one line of text`);
  const lines = headers
    .filter(([key]) => key !== LENGTH)
    .sort(([a], [b]) => Number(a > b) - Number(a < b))
    .map(([key, value]) => {
      if (`${key}${value}`.includes("\0")) throw invalid(`the header ${quote(key)} holds a NUL`);
      return `${key.replace(/[\n\r\\:]/g, (c) => ESCAPES[c])}:${value.replace(/[\n\r\\]/g, (c) => ESCAPES[c])}\n`;
    });
  return Buffer.from(`${command}\n${LENGTH}:${Buffer.byteLength(body)}\n${lines.join("")}\n${body}\0`);
}

function parseHeader(line: string): [string, string] {
  const colon = line.indexOf(":");
  if (colon < 0) throw invalid(`the header ${quote(line)} has no colon`);
  const plain = (text: string) =>
    text.replace(/\\.?/gs, (escaped) => {
      const character = UNESCAPES.get(escaped);
      if (character === undefined) throw invalid(`the header ${quote(line)} has an unknown escape`);
      return character;
    });
  return [plain(line.slice(0, colon)), plain(line.slice(colon + 1))];
}

/** Turns a stream of bytes into frames. After it has thrown `FRAME_INVALID`, the stream is lost. */
export class FrameDecoder {
  readonly #maxSize: number;
  /** The chunks of the frame that is not complete yet. They are joined only when a NUL may end it. */
  #chunks: Uint8Array[] = [];
  #size = 0;
  /** The size below which that frame cannot be complete. */
  #needed = 0;

  /** `maxSize` is the size of the largest frame in bytes. Default: 64 MiB. */
  constructor({ maxSize = 2 ** 26 }: { readonly maxSize?: number } = {}) {
    this.#maxSize = maxSize;
  }

  /** Takes the next bytes, and returns the frames that they complete. */
  push(chunk: Uint8Array): Frame[] {
    const frames: Frame[] = [];
    this.#chunks.push(Buffer.from(chunk));
    this.#size += chunk.length;
    if (this.#size >= this.#needed && (this.#needed > 0 || chunk.includes(NUL))) {
      let bytes: Buffer = Buffer.concat(this.#chunks);
      for (let next = this.#parse(bytes); next; next = this.#parse(bytes)) {
        frames.push(next.frame);
        bytes = bytes.subarray(next.size);
      }
      [this.#chunks, this.#size] = [[bytes], bytes.length];
    }
    this.#limit(this.#size);
    return frames;
  }

  #limit(size: number): void {
    if (size > this.#maxSize) throw invalid(`it is larger than ${this.#maxSize} bytes`);
  }

  #parse(bytes: Buffer): { frame: Frame; size: number } | undefined {
    this.#needed = 0;
    const nul = bytes.indexOf(NUL);
    if (nul < 0) return undefined;
    // Shell scripts tend to end a frame with a line feed after the NUL.
    const start = bytes.findIndex((byte) => byte !== LF);
    const blank = bytes.subarray(0, nul).indexOf("\n\n", start);
    if (blank < 0) throw invalid(`${quote(bytes.toString("utf8", start, nul))} is not followed by an empty line`);
    const [command, ...lines] = bytes.toString("utf8", start, blank).split("\n");
    const headers = lines.map(parseHeader);
    const length = headers.find(([key]) => key === LENGTH)?.[1];
    if (length !== undefined && !/^\d+$/.test(length)) throw invalid(`the length ${quote(length)} is not a number`);
    const end = length === undefined ? nul : blank + 2 + Number(length);
    this.#limit(end + 1);
    if (end >= bytes.length) {
      this.#needed = end + 1;
      return undefined;
    }
    if (bytes[end] !== NUL) throw invalid(`no NUL follows the body of ${length} bytes`);
    const body = bytes.toString("utf8", blank + 2, end);
    return { frame: { command, headers: headers.filter(([key]) => key !== LENGTH), body }, size: end + 1 };
  }
}

/** The first value of a header. */
export function headerOf(frame: Frame, key: string): string | undefined {
  return frame.headers.find(([name]) => name === key)?.[1];
}
