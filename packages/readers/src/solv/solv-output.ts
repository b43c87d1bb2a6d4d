import { ByteBuffer } from "../common/byte-buffer.js";

const MAX_NUMBER_SIZE = 10;

/** Writes the primitive encodings of a .solv file. */
export class SolvOutput extends ByteBuffer {
  u32(value: number): void {
    for (let shift = 24; shift >= 0; shift -= 8) this.push((value >>> shift) & 255);
  }

  varint(value: number): void {
    this.reserve(MAX_NUMBER_SIZE);
    if (value > 127) this.leadingGroups(Math.floor(value / 128));
    this.bytes[this.length++] = value & 127;
  }

  element(value: number, more: boolean): void {
    this.reserve(MAX_NUMBER_SIZE);
    if (value > 63) this.leadingGroups(Math.floor(value / 64));
    this.bytes[this.length++] = (value & 63) | (more ? 64 : 0);
  }

  idList(ids: readonly number[]): void {
    if (ids.length === 0) this.push(0);
    for (let at = 0; at < ids.length; at++) this.element(ids[at], at + 1 < ids.length);
  }

  private leadingGroups(value: number): void {
    if (value > 127) this.leadingGroups(Math.floor(value / 128));
    this.bytes[this.length++] = (value & 127) | 128;
  }
}
