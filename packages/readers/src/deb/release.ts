import type { Checksum, ChecksumType } from "@solvkit/core";
import { type ReadInput, type ReadOptions, Reporter } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { decodeText } from "../common/text.js";
import { type Deb822Stanza, stanzasOf } from "./deb822.js";

/** One index that a Release file lists. */
export interface ReleaseFile {
  /** Relative to the Release file. Not checked: it may point anywhere. */
  readonly path: string;
  readonly size: number;
  /** Strongest first. */
  readonly checksums: readonly Checksum[];
}

/** The content of a `Release` or `InRelease` file. */
export interface Release {
  readonly origin: string | undefined;
  readonly label: string | undefined;
  readonly suite: string | undefined;
  readonly codename: string | undefined;
  readonly version: string | undefined;
  readonly date: Date | undefined;
  readonly validUntil: Date | undefined;
  readonly architectures: readonly string[];
  readonly components: readonly string[];
  readonly acquireByHash: boolean;
  readonly notAutomatic: boolean;
  readonly butAutomaticUpgrades: boolean;
  readonly files: readonly ReleaseFile[];
  /** Every field as text. */
  readonly stanza: Deb822Stanza;
}

const BEGIN_MESSAGE = "-----BEGIN PGP SIGNED MESSAGE-----";
const BEGIN_SIGNATURE = "-----BEGIN PGP SIGNATURE-----";
const END_SIGNATURE = "-----END PGP SIGNATURE-----";
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DATE =
  /^(?:\w+,\s*)?(\d\d?)\s+([a-z]{3})\s+(\d{4})\s+(\d\d?):(\d\d)(?::(\d\d))?\s*(?:UTC?|GMT|Z)?([+-]\d\d:?\d\d)?$/i;

/** The lists of checksums, strongest first, with the number of hex digits. */
const CHECKSUM_FIELDS: readonly [field: string, type: ChecksumType, digits: number][] = [
  ["SHA512", "sha512", 128],
  ["SHA256", "sha256", 64],
  ["SHA1", "sha1", 40],
  ["MD5Sum", "md5", 32],
];

/** The stanzas in the signed part of an InRelease file. Text outside that part is refused, since nothing vouches for it. */
function signedStanzas(lines: readonly string[], reporter: Reporter): Deb822Stanza[] {
  const find = (wanted: string, from: number): number => {
    const index = lines.findIndex((text, at) => at >= from && text.trimEnd() === wanted);
    if (index >= 0) return index;
    throw reporter.error("TRUNCATED", "the file is cut off before the end of its signature", { line: lines.length });
  };
  const begin = find(BEGIN_MESSAGE, 0);
  const body = find("", begin) + 1;
  const signature = find(BEGIN_SIGNATURE, body);
  const end = find(END_SIGNATURE, signature);
  const stray = lines.findIndex((text, at) => (at < begin || at > end) && text.trim() !== "");
  if (stray >= 0) throw reporter.error("MALFORMED", "there is text outside the signed part", { line: stray + 1 });
  const unescaped = lines.slice(body, signature).map((text) => text.replace(/^- /, ""));
  return stanzasOf(unescaped, body + 1, reporter);
}

function dateOf(text: string): Date | undefined {
  const match = DATE.exec(text);
  if (!match) return undefined;
  const [, day, month, year, hour, minute, second = "00", zone = "Z"] = match;
  const pad = (number: string | number): string => String(number).padStart(2, "0");
  const monthNumber = MONTHS.indexOf(month.toLowerCase()) + 1;
  const offset = zone.replace(/(\d\d)(\d\d)/, "$1:$2");
  const date = new Date(`${year}-${pad(monthNumber)}-${pad(day)}T${pad(hour)}:${minute}:${second}${offset}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function dateField(stanza: Deb822Stanza, name: "Date" | "Valid-Until", reporter: Reporter): Date | undefined {
  const field = stanza.field(name);
  if (!field?.value) return undefined;
  const date = dateOf(field.value);
  if (date !== undefined) return date;
  const reason = `"${name}" is not a date such as "Sat, 10 Jun 2023 09:30:00 UTC": ${quote(field.value)}`;
  // Ignoring a limit would make the file valid for ever.
  if (name === "Valid-Until") throw reporter.error("MALFORMED", reason, { line: field.line });
  reporter.warn(reason, { line: field.line });
  return undefined;
}

function filesOf(stanza: Deb822Stanza, reporter: Reporter): ReleaseFile[] {
  const files = new Map<string, { path: string; size: number; checksums: Checksum[] }>();
  for (const [name, type, digits] of CHECKSUM_FIELDS) {
    const field = stanza.field(name);
    if (!field?.value) continue;
    field.value.split("\n").forEach((text, index) => {
      const place = { line: field.line + 1 + index };
      const [, hex, size, path] = /^\s*([\da-f]+)\s+(\d{1,15})\s+(\S.*)$/i.exec(text) ?? [];
      if (hex?.length !== digits) {
        throw reporter.error(
          "MALFORMED",
          `expected a ${type} checksum, a size and a path but found ${quote(text)}`,
          place,
        );
      }
      const file = files.get(path) ?? { path, size: Number(size), checksums: [] };
      if (file.size !== Number(size))
        throw reporter.error("MALFORMED", `${quote(path)} is listed with two sizes`, place);
      if (!file.checksums.some((known) => known.type === type)) file.checksums.push({ type, hex: hex.toLowerCase() });
      files.set(path, file);
    });
  }
  return [...files.values()];
}

/** The content of a `Release` or `InRelease` file as plain data. It does not check the signature. */
export function parseRelease(input: ReadInput, options: ReadOptions = {}): Release {
  const reporter = new Reporter(options);
  const lines = decodeText(input, reporter).split("\n");
  const isSigned = lines.some((text) => text.trimEnd() === BEGIN_MESSAGE);
  const [stanza, second] = isSigned ? signedStanzas(lines, reporter) : stanzasOf(lines, 1, reporter);
  if (stanza === undefined) throw reporter.error("EMPTY_INPUT", "the file is empty");
  const known = ["Origin", "Suite", "Codename", "Archive", "Date", ...CHECKSUM_FIELDS.map(([name]) => name)];
  if (stanza.field("Package") || !known.some((name) => stanza.field(name))) {
    throw reporter.error("WRONG_FORMAT", "this is not a Release file", { line: stanza.line });
  }
  if (second) reporter.warn("only the first stanza of a Release file counts", { line: second.line });
  const isSet = (name: string): boolean => /^(yes|true)$/i.test(stanza.get(name) ?? "");
  return {
    origin: stanza.get("Origin"),
    label: stanza.get("Label"),
    suite: stanza.get("Suite") ?? stanza.get("Archive"),
    codename: stanza.get("Codename"),
    version: stanza.get("Version"),
    date: dateField(stanza, "Date", reporter),
    validUntil: dateField(stanza, "Valid-Until", reporter),
    architectures: stanza.words("Architectures"),
    components: stanza.words("Components"),
    acquireByHash: isSet("Acquire-By-Hash"),
    notAutomatic: isSet("NotAutomatic"),
    butAutomaticUpgrades: isSet("ButAutomaticUpgrades"),
    files: filesOf(stanza, reporter),
    stanza,
  };
}
