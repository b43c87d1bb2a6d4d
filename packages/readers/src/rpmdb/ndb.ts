import { hasMagic } from "../common/binary.js";
import type { DatabaseFile, DatabaseRecord } from "./database-file.js";

const HEADER_SIZE = 32;
const PAGE_SIZE = 4096;
const SLOT_SIZE = 16;
const BLOCK_SIZE = 16;
/** Before a blob: magic, package number, generation and length. After it: checksum, length and magic. */
const BLOB_HEAD = 16;
const BLOB_TAIL = 12;

function readBlob(file: DatabaseFile, number: number, offset: number, size: number): DatabaseRecord {
  const blocks = file.slice(offset, size);
  const head = file.view(offset, BLOB_HEAD);
  const length = head.getUint32(12, true);
  const framed = hasMagic(blocks, "BlbS") && hasMagic(blocks, "BlbE", size - 4);
  if (!framed || head.getUint32(4, true) !== number || BLOB_HEAD + length + BLOB_TAIL > size) {
    throw file.damaged(`package ${number} is not where its slot points`, offset);
  }
  return { number, blob: blocks.subarray(BLOB_HEAD, BLOB_HEAD + length), offset };
}

/** The records of rpm's own layout: pages of slots, each of which points at a run of blocks. */
export function ndbRecords(file: DatabaseFile): DatabaseRecord[] {
  const header = file.view(0, HEADER_SIZE);
  const version = header.getUint32(4, true);
  if (version !== 0) throw file.reporter.error("UNSUPPORTED", `ndb version ${version} is not known`, { offset: 4 });
  const slotsEnd = header.getUint32(12, true) * PAGE_SIZE;
  if (slotsEnd === 0) throw file.damaged("it has no slot pages", 12);
  const slots = file.view(0, slotsEnd);
  const records: DatabaseRecord[] = [];
  let used = 0;
  for (let at = HEADER_SIZE; at < slotsEnd; at += SLOT_SIZE) {
    if (!hasMagic(file.bytes, "Slot", at)) throw file.damaged("a slot has lost its mark", at);
    const offset = slots.getUint32(at + 8, true) * BLOCK_SIZE;
    const size = slots.getUint32(at + 12, true) * BLOCK_SIZE;
    if (offset === 0) continue;
    records.push(readBlob(file, slots.getUint32(at + 4, true), offset, size));
    used += size;
    if (used > file.bytes.length) throw file.damaged("packages overlap", at);
  }
  return records;
}
