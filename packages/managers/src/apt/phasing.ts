import { findEntry, knownId, lookupNum, solvableOwner } from "@solvkit/core/internal";
import type { Packages } from "./packages.js";
import type { PhasingSettings } from "./settings.js";

const PHASED = knownId("solvable:phasedpercentage");
/** The constants of the minimal standard generator. */
const MULTIPLIER = 48_271;
const MODULUS = 2 ** 31 - 1;
const OUTCOMES = 101;

/** The last of the four words that C++'s `std::seed_seq` makes of some bytes, as the language's standard defines it. */
function seedOf(bytes: Uint8Array): number {
  const size = 4;
  const words = new Uint32Array(size).fill(0x8b8b8b8b);
  const mix = (x: number): number => x ^ (x >>> 27);
  const rounds = Math.max(bytes.length + 1, size);
  for (let k = 0; k < rounds + size; k++) {
    const [here, next, far, before] = [k, k + 1, k + 2, k + size - 1].map((at) => at % size);
    if (k < rounds) {
      const first = Math.imul(1_664_525, mix(words[here] ^ words[next] ^ words[before]));
      const second = first + (k === 0 ? bytes.length : here + (bytes[k - 1] ?? 0));
      words[next] += first;
      words[far] += second;
      words[here] = second;
    } else {
      const first = Math.imul(1_566_083_941, mix((words[here] + words[next] + words[before]) | 0));
      words[next] ^= first;
      words[far] ^= first - here;
      words[here] = first - here;
    }
  }
  return words[size - 1];
}

/** A number from 0 to 100 that one machine always draws for one version of a source package. */
function lotOf(text: string): number {
  const share = Math.floor((MODULUS - 2) / OUTCOMES);
  for (let state = seedOf(new TextEncoder().encode(text)) % MODULUS || 1; ; ) {
    state = (state * MULTIPLIER) % MODULUS;
    if (state - 1 < share * OUTCOMES) return Math.floor((state - 1) / share);
  }
}

/** If a version is being rolled out and has not come to this machine: the percentage of machines that it has come to. */
export function phasedAt(packages: Packages, p: number, { takes, machineId }: PhasingSettings): number | undefined {
  const { store } = packages;
  if (takes === "all" || !findEntry(store, solvableOwner(store, p), PHASED)) return undefined;
  const percentage = lookupNum(store, p, PHASED);
  if (percentage >= 100) return undefined;
  if (takes === "none") return percentage;
  // Without an identity, as in an image that is being built, a machine takes every update.
  if (machineId === undefined) return undefined;
  return lotOf(`${packages.sourceName(p)}-${packages.sourceVersion(p)}-${machineId}`) > percentage
    ? percentage
    : undefined;
}
