import { encodeUtf8 } from "../columns/utf8.js";
import type { AttributeArea } from "./area.js";
import { EntryCursor, type StoredValue } from "./entry-cursor.js";

/** Writes a decoded value into an area of the same pool; a structure is copied with all it holds. */
export function writeValue(area: AttributeArea, handle: number, key: number, value: StoredValue): void {
  if (value.type === "void") area.setVoid(handle, key);
  else if (value.type === "id") area.setId(handle, key, value.id);
  else if (value.type === "idArray") area.addId(handle, key, value.id);
  else if (value.type === "num") area.setNum(handle, key, value.value);
  else if (value.type === "str") area.setStr(handle, key, value.value);
  else if (value.type === "binary") area.setBinary(handle, key, value.value);
  else if (value.type === "checksum") area.setChecksum(handle, key, value.value.type, value.value.hex);
  else if (value.type === "diskUsage") area.addDiskUsage(handle, key, value.directory, value.kib, value.files);
  else if (value.type === "file") {
    const name = encodeUtf8(value.name);
    area.addFileInDir(handle, key, area.dirs.intern(value.directory), name, 0, name.length);
  } else if (value.type === "struct") {
    const copy = area.newHandle();
    copyAttributes(value.area, value.handle, area, copy);
    area.addStruct(handle, key, copy);
  }
}

export function copyAttributes(from: AttributeArea, fromHandle: number, to: AttributeArea, toHandle: number): void {
  const keys: number[] = [];
  for (const cursor = new EntryCursor(from, fromHandle); cursor.next(); ) keys.push(cursor.key);
  for (const key of new Set(keys.reverse())) {
    const cursor = new EntryCursor(from, fromHandle);
    const values = cursor.seek(key) ? cursor.readValues() : [];
    if (values.length === 0) to.unset(toHandle, key);
    for (const value of values) writeValue(to, toHandle, key, value);
  }
}
