import type { Reporter } from "../../common/load.js";

const SPECIAL = 0;
const SMALL_INTEGER = 1;
const INTEGER_32 = 2;
const INTEGER_64 = 3;
const BYTES_8 = 8;
const BYTES_32 = 0xa;
const ARRAY = 0xd;
const OBJECT = 0xe;
/** What the writer could not parse. */
const UNPARSED = 0xf;

/** Equal values are stored once, so a small file could stand for a vast one. These bound what it is read as. */
const FREE_EXPANSION = 16 * 1024 * 1024;
const MAX_EXPANSION_FACTOR = 32;

const UTF8 = new TextDecoder();

/** The slots of an array or object, each a value: 4 bits of kind, and 28 of number or offset. Slot 1 is at index 1. */
export type Slots = readonly (number | undefined)[];

export function isAbsent(value: number | undefined): value is undefined {
  return value === undefined || value === SPECIAL || value >>> 28 === UNPARSED;
}

/** The values of an ADB block. Every offset and length is checked; `what` names a value in the error. */
export class AdbValues {
  readonly root: Slots;
  private readonly payload: Uint8Array;
  private readonly view: DataView;
  private readonly reporter: Reporter;
  private budget: number;

  constructor(payload: Uint8Array, reporter: Reporter) {
    this.payload = payload;
    this.view = new DataView(payload.buffer, payload.byteOffset, payload.length);
    this.reporter = reporter;
    this.budget = FREE_EXPANSION + MAX_EXPANSION_FACTOR * payload.length;
    this.take(0, 8, "the header");
    if (payload[0] !== 0) throw reporter.error("UNSUPPORTED", `the file needs a reader of ADB version ${payload[0]}`);
    const root = this.view.getUint32(4, true);
    if (isAbsent(root)) throw reporter.error("MALFORMED", "the file has no root value");
    this.root = this.slots(root, "the root");
  }

  /** An absent one has no slots. */
  slots(value: number | undefined, what: string): Slots {
    if (isAbsent(value)) return [];
    const at = this.offsetOf(value, ARRAY, OBJECT, `${what} is not a list`);
    const count = this.view.getUint32(this.take(at, 4, what), true);
    if (count === 0) throw this.reporter.error("MALFORMED", `${what} has a count of 0`);
    this.take(at, count * 4, what);
    return Array.from({ length: count }, (_, slot) =>
      slot === 0 ? undefined : this.view.getUint32(at + slot * 4, true),
    );
  }

  /** The elements of an array that are there. */
  items(value: number | undefined, what: string): number[] {
    return this.slots(value, what).filter((item): item is number => !isAbsent(item));
  }

  integer(value: number | undefined, what: string): number {
    if (isAbsent(value)) return 0;
    const at = this.offsetOf(value, SMALL_INTEGER, INTEGER_64, `${what} is not a number`);
    if (value >>> 28 === SMALL_INTEGER) return at;
    if (value >>> 28 === INTEGER_32) return this.view.getUint32(this.take(at, 4, what), true);
    return Number(this.view.getBigUint64(this.take(at, 8, what), true));
  }

  bytes(value: number | undefined, what: string): Uint8Array {
    if (isAbsent(value)) return new Uint8Array();
    const at = this.offsetOf(value, BYTES_8, BYTES_32, `${what} is not text`);
    const width = 1 << ((value >>> 28) - BYTES_8);
    const { view } = this;
    this.take(at, width, what);
    const size = width === 1 ? view.getUint8(at) : width === 2 ? view.getUint16(at, true) : view.getUint32(at, true);
    const start = this.take(at + width, size, what);
    return this.payload.subarray(start, start + size);
  }

  text(value: number | undefined, what: string): string {
    return UTF8.decode(this.bytes(value, what));
  }

  /** Counts bytes that the file is read as. */
  spend(size: number): void {
    this.budget -= size;
    if (this.budget >= 0) return;
    const reason = `its shared values expand to over 16 MiB plus ${MAX_EXPANSION_FACTOR} times its size`;
    throw this.reporter.error("LIMIT_EXCEEDED", reason);
  }

  private offsetOf(value: number, firstKind: number, lastKind: number, complaint: string): number {
    const kind = value >>> 28;
    if (kind < firstKind || kind > lastKind) throw this.reporter.error("MALFORMED", complaint);
    return value & 0x0fffffff;
  }

  private take(at: number, size: number, what: string): number {
    if (at + size > this.payload.length) {
      const reason = `${what} takes ${size} bytes from ${at}, but its block has only ${this.payload.length}`;
      throw this.reporter.error("MALFORMED", reason);
    }
    this.spend(size);
    return at;
  }
}
