import type { Pool } from "@solvkit/core";
import { NO_PROVIDERS, storeOf } from "@solvkit/core/internal";
import { isPseudoName } from "@solvkit/managers/internal";
import { distance } from "fastest-levenshtein";

// What a byte of a name says about its likeness to the typed text.
const FOREIGN = 0;
const SHARED = 1;
const UNTOLD = 2;

function byteKinds(wanted: string): Uint8Array {
  const kinds = new Uint8Array(256);
  for (const letter of wanted + wanted.toUpperCase()) if (letter < "\x80") kinds[letter.charCodeAt(0)] = SHARED;
  // A group is compared without its prefix.
  if (wanted.startsWith("@")) kinds[":".charCodeAt(0)] = UNTOLD;
  return kinds.fill(UNTOLD, 128);
}

/**
 * The provided names that are worth decoding. Each letter that `wanted` lacks costs an edit, and a name that contains
 * `wanted` has as long a run of its letters.
 */
function candidates(pool: Pool, wanted: string, limit: number): string[] {
  const { strings, index } = storeOf(pool);
  const { bytes, starts } = strings;
  const { nameOffsets } = index;
  const kinds = byteKinds(wanted);
  const { length } = wanted;
  const mayBeNear = (start: number, end: number): boolean => {
    let foreign = 0;
    let run = 0;
    for (let at = start; at < end; at++) {
      const kind = kinds[bytes[at]];
      run = (run + 1) * kind;
      foreign += +(kind === FOREIGN);
      if (kind === UNTOLD || run >= length) return true;
    }
    return foreign <= limit && Math.abs(end - start - length) <= limit;
  };
  const names: string[] = [];
  for (let id = 0; id < nameOffsets.length; id++) {
    if (Math.abs(nameOffsets[id]) > NO_PROVIDERS && mayBeNear(starts[id], starts[id + 1])) names.push(strings.text(id));
  }
  return names;
}

function sortedLetters(text: string): string {
  return [...text].sort().join("");
}

/** Up to `most` names of packages that are a typing mistake away from `typed`, or that contain it, nearest first. */
export function nearNames(pool: Pool, typed: string, most: number): string[] {
  const isGroup = typed.startsWith("@");
  const wanted = typed.toLowerCase();
  const limit = wanted.length <= 3 ? 1 : wanted.length <= 8 ? 2 : 3;
  const scored = candidates(pool, wanted, limit).flatMap((provided) => {
    const name = isGroup && isPseudoName(provided) ? provided.replace(/^\w+:/, "@") : provided;
    const lower = name.toLowerCase();
    const extra = lower.length - wanted.length;
    const edits = Math.abs(extra) > limit ? Number.POSITIVE_INFINITY : distance(wanted, lower);
    // Two swapped letters are the likeliest slip, though two edits.
    const slips = edits === 2 && sortedLetters(wanted) === sortedLetters(lower) ? 0.9 : edits;
    const contains = wanted.length > 2 && lower.includes(wanted);
    if (slips > limit && !contains) return [];
    return [{ name, provided, score: Math.min(slips, contains ? 1.5 + extra / 100 : limit) }];
  });
  scored.sort((a, b) => a.score - b.score || (a.name < b.name ? -1 : 1));
  const near = new Set<string>();
  let best = Number.POSITIVE_INFINITY;
  for (const { name, provided, score } of scored) {
    if (near.size === most || score >= best + 1) break;
    if (!pool.whatProvides(pool.dep(provided)).some((solvable) => solvable.name === provided)) continue;
    best = Math.min(best, score);
    near.add(name);
  }
  return [...near];
}
