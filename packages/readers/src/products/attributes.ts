import { knownId } from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)\s*(Z|[+-]\d\d:?\d\d)?)?$/;

/** Adds to the parallel arrays `product:url` and `product:url:type`. */
export function addProductUrl({ area, store }: Load, p: number, type: string, url: string): void {
  area.addId(p, knownId("product:url"), store.strings.intern(url));
  area.addId(p, knownId("product:url:type"), store.strings.intern(type));
}

/** Adds an entry to `product:updates`. */
export function addUpdateRepository({ area }: Load, p: number, repositoryId: string): void {
  const entry = area.newHandle();
  area.setStr(entry, knownId("product:updates:repoid"), repositoryId);
  area.addStruct(p, knownId("product:updates"), entry);
}

function secondsOf(text: string): number {
  if (/^\d{0,15}$/.test(text)) return Number(text);
  const [, day, time = "00:00", zone = "Z"] = DATE.exec(text) ?? [];
  return day === undefined ? Number.NaN : Date.parse(`${day}T${time}${zone}`) / 1000;
}

/** Stores seconds or a date, in UTC unless it has a zone. 0 means that there is an end, but no date yet. */
export function setEndOfLife(load: Load, p: number, text: string): void {
  const seconds = secondsOf(text.trim());
  const isDate = seconds >= 0;
  if (!isDate) load.warn(`the end of life ${quote(text)} is not a date`);
  load.area.setNum(p, knownId("product:endoflife"), isDate ? seconds : 0);
}
