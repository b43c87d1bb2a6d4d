import { invalidArgument } from "@solvkit/core/internal";
import { printable } from "@solvkit/errors/internal";
import { Chksum } from "@solvkit/io";
import { compareText } from "../order.js";
import { referenceTo } from "../reference.js";
import { cycloneDxOf } from "./cyclonedx.js";
import type { Bill, Component, Inventory } from "./inventory.js";
import { spdxOf } from "./spdx.js";

/** How to write an SBOM. */
export interface SbomFormatOptions {
  /** CycloneDX 1.6, the default, or SPDX 2.3. */
  readonly format?: "cyclonedx" | "spdx" | undefined;
  /** The document's time, in seconds since 1970. Default: `SOURCE_DATE_EPOCH`, or else the newest package's build time. */
  readonly sourceDateEpoch?: number | undefined;
}

const WRITERS: Readonly<Record<NonNullable<SbomFormatOptions["format"]>, (bill: Bill) => object>> = {
  cyclonedx: cycloneDxOf,
  spdx: spdxOf,
};

/** The first second whose year has five digits. */
const END_OF_TIME = 253_402_300_800;

function timeOf(components: readonly Component[], given: number | undefined): string | undefined {
  const text = given?.toString() ?? (process.env.SOURCE_DATE_EPOCH || undefined);
  if (text !== undefined && !(/^\d+$/.test(text) && Number(text) < END_OF_TIME)) {
    const name = given === undefined ? "SOURCE_DATE_EPOCH" : "sourceDateEpoch";
    throw invalidArgument(printable(`${name} must be a whole number of seconds since 1970, not "${text}"`));
  }
  const newest = components.reduce(
    (most, { buildTime = 0 }) => (buildTime < END_OF_TIME ? Math.max(most, buildTime) : most),
    0,
  );
  if (text === undefined && newest === 0) return undefined;
  return new Date(Number(text ?? newest) * 1000).toISOString().replace(".000", "");
}

/** A UUID of version 8, the one for hashes other than MD5 and SHA-1. */
function uuidOf(text: string): string {
  const hex = new Chksum("sha256").add(text).hex();
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

/** Each package once and in order, and only the edges that lead to one of them. */
function tidied(components: readonly Component[]): Component[] {
  const byReference = new Map(components.map((one) => [referenceTo(one), one]));
  const known = (references: readonly string[]): string[] =>
    [...new Set(references)].filter((one) => byReference.has(one));
  return [...byReference]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, one]) => ({
      ...one,
      dependencies: known(one.dependencies),
      weakDependencies: known(one.weakDependencies),
    }));
}

/** The text of an SBOM. The same inventory gives the same bytes. */
export function formatSbom(inventory: Inventory, { format = "cyclonedx", sourceDateEpoch }: SbomFormatOptions): string {
  const components = tidied(inventory.components);
  const draft = { ...inventory, components, time: timeOf(components, sourceDateEpoch), id: "" };
  const id = uuidOf(JSON.stringify(WRITERS[format](draft)));
  return `${JSON.stringify(WRITERS[format]({ ...draft, id }), null, 2)}\n`;
}
