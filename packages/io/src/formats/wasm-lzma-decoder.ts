import { damaged } from "../io-error.js";
import { LZMA_CODE } from "./lzma-code.js";

// The memory holds the probabilities, then one chunk of input with room to read past it, then the window.
const PAGE_SIZE = 65536;
const PROBABILITIES = 14_148;
const INPUT = PAGE_SIZE;
const WINDOW = 3 * PAGE_SIZE;
/** More than a copy writes past its end. */
const SLACK = 64;
/** The memory is set aside at once, so a dictionary beyond that of `xz -9` is left to a window that grows. */
const MAX_DICTIONARY = 64 * 2 ** 20;
/** The engine swaps in optimised code only between calls. */
const MAX_PIECE = 128 * 1024;

type Register = "range" | "code" | "input" | "pending" | "contextBits" | "literalPositionMask" | "positionMask";

/** What wasm/lzma.wat exports. */
interface Machine extends Record<Register, { value: number }> {
  resetState(): void;
  decode(position: number, end: number, inputLimit: number, wrapped: number): number;
}

/** Node.js's types leave it out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Machine };
};

let compiled: object | undefined;

/** What `LzmaDecoder` does for the chunks of an xz file, in WebAssembly. */
export class WasmLzmaDecoder {
  readonly dictionarySize: number;
  /** An end marker is refused as a match that reaches too far. */
  readonly ended = false;
  private readonly machine: Machine;
  private readonly memory: Uint8Array;
  private readonly window: Uint8Array;
  private filled = 0;
  private wrapped = false;

  private constructor(dictionarySize: number) {
    const size = dictionarySize + SLACK;
    const memory = new WebAssembly.Memory({ initial: Math.ceil((WINDOW + size + SLACK) / PAGE_SIZE) });
    compiled ??= new WebAssembly.Module(Buffer.from(LZMA_CODE, "base64"));
    this.machine = new WebAssembly.Instance(compiled, { host: { memory, size, dictionarySize } }).exports;
    this.dictionarySize = dictionarySize;
    this.memory = new Uint8Array(memory.buffer);
    this.window = this.memory.subarray(WINDOW, WINDOW + size);
  }

  /** Undefined for a huge dictionary, and where WebAssembly is off or is denied its address space. */
  static create(dictionarySize: number): WasmLzmaDecoder | undefined {
    try {
      return dictionarySize <= MAX_DICTIONARY ? new WasmLzmaDecoder(dictionarySize) : undefined;
    } catch {
      return undefined;
    }
  }

  /** It is its own range decoder. */
  get coder(): this {
    return this;
  }

  /** The next byte of the input. */
  get position(): number {
    return this.machine.input.value - INPUT;
  }

  get finished(): boolean {
    return this.machine.code.value === 0;
  }

  get pending(): number {
    return this.machine.pending.value;
  }

  /** Begins a chunk of up to 64 KiB. False when its first five bytes cannot start one. */
  start(input: Uint8Array): boolean {
    const { machine } = this;
    this.memory.set(input, INPUT);
    machine.input.value = INPUT + 5;
    machine.range.value = -1;
    machine.code.value = (input[1] << 24) | (input[2] << 16) | (input[3] << 8) | input[4];
    return input.length >= 5 && input[0] === 0;
  }

  setProperties(properties: number): void {
    const { machine } = this;
    machine.contextBits.value = properties % 9;
    machine.literalPositionMask.value = (1 << (Math.floor(properties / 9) % 5)) - 1;
    machine.positionMask.value = (1 << Math.floor(properties / 45)) - 1;
  }

  resetState(): void {
    new Uint16Array(this.memory.buffer, 0, PROBABILITIES).fill(1024);
    this.machine.resetState();
  }

  resetDictionary(): void {
    this.filled = 0;
    this.wrapped = false;
    this.memory[WINDOW - 1] = 0;
  }

  store(bytes: Uint8Array): void {
    for (let offset = 0; offset < bytes.length; ) {
      this.wrapIfFull();
      const part = bytes.subarray(offset, offset + this.window.length - this.filled);
      this.window.set(part, this.filled);
      this.filled += part.length;
      offset += part.length;
    }
  }

  /** Unpacks up to `size` bytes, starting no symbol past `inputLimit`. The result is a view of the window. */
  decode(size: number, inputLimit: number): Uint8Array {
    this.wrapIfFull();
    const start = this.filled;
    const end = Math.min(start + Math.min(size, MAX_PIECE), this.window.length);
    this.filled = this.machine.decode(start, end, INPUT + inputLimit, Number(this.wrapped));
    if (this.filled < 0) throw damaged("xz", "a match reaches before the start");
    return this.window.subarray(start, this.filled);
  }

  private wrapIfFull(): void {
    if (this.filled < this.window.length) return;
    this.memory[WINDOW - 1] = this.window[this.filled - 1];
    this.filled = 0;
    this.wrapped = true;
  }
}
