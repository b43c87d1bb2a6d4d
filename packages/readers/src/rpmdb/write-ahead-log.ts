import { viewOf } from "../common/binary.js";
import type { Reporter } from "../common/load.js";

const HEADER_SIZE = 32;
const FRAME_HEADER = 24;
/** With the lowest bit set, checksums read big-endian words. */
const MAGIC = 0x377f0682;
const VERSION = 3007000;

/** SQLite's running checksum: two sums over pairs of words. */
class RunningChecksum {
  private first = 0;
  private second = 0;
  private readonly view: DataView;
  private readonly little: boolean;

  constructor(view: DataView, little: boolean) {
    this.view = view;
    this.little = little;
  }

  add(start: number, length: number): void {
    for (let at = start; at < start + length; at += 8) {
      this.first = (this.first + this.view.getInt32(at, this.little) + this.second) | 0;
      this.second = (this.second + this.view.getInt32(at + 4, this.little) + this.first) | 0;
    }
  }

  isStoredAt(offset: number): boolean {
    return this.view.getInt32(offset) === this.first && this.view.getInt32(offset + 4) === this.second;
  }
}

/**
 * The newest content of each page that a SQLite write-ahead log has committed. As for SQLite, the log ends at the
 * first frame with another salt or a wrong checksum: what follows is left from an earlier round or a crash.
 */
export function committedPages(log: Uint8Array, pageSize: number, reporter: Reporter): Map<number, Uint8Array> {
  const pages = new Map<number, Uint8Array>();
  if (log.length <= HEADER_SIZE) return pages;
  const view = viewOf(log);
  const magic = view.getUint32(0);
  const checksum = new RunningChecksum(view, magic === MAGIC);
  checksum.add(0, 24);
  const known = (magic & ~1) === MAGIC && view.getUint32(4) === VERSION && view.getUint32(8) === pageSize;
  if (!known || !checksum.isStoredAt(24)) {
    throw reporter.error("MALFORMED", "the write-ahead log beside the database is damaged or belongs to another");
  }
  const salt = view.getBigUint64(16);
  const pending = new Map<number, Uint8Array>();
  for (let at = HEADER_SIZE; at + FRAME_HEADER + pageSize <= log.length; at += FRAME_HEADER + pageSize) {
    checksum.add(at, 8);
    checksum.add(at + FRAME_HEADER, pageSize);
    if (view.getBigUint64(at + 8) !== salt || !checksum.isStoredAt(at + 16)) break;
    pending.set(view.getUint32(at), log.subarray(at + FRAME_HEADER, at + FRAME_HEADER + pageSize));
    const endsTransaction = view.getUint32(at + 4) !== 0;
    if (!endsTransaction) continue;
    for (const [number, page] of pending) pages.set(number, page);
    pending.clear();
  }
  return pages;
}
