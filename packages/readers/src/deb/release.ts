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
const TIME = String.raw`(?<hour>\d\d?):(?<minute>\d\d?)(?::(?<second>\d\d?))?`;
const ZONE = String.raw`\s*(?:UTC?|GMT|Z)?(?<zone>[+-]\d\d:?\d\d)?`;
/** The three forms of HTTP: RFC 1123, RFC 850 and that of C's `asctime`. */
const DATE_FORMS = [
  String.raw`^(?:\w+,\s*)?(?<day>\d\d?)\s+(?<month>[a-z]{3})\s+(?<year>\d{4})\s+${TIME}${ZONE}$`,
  String.raw`^\w+,\s*(?<day>\d\d?)-(?<month>[a-z]{3})-(?<year>\d\d|\d{4})\s+${TIME}${ZONE}$`,
  String.raw`^[a-z]{3}\s+(?<month>[a-z]{3})\s+(?<day>\d\d?)\s+${TIME}\s+(?<year>\d{4})$`,
].map((form) => new RegExp(form, "i"));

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
  return releaseStanzas(unescaped, body + 1, reporter);
}

/** apt reads past a line that is neither a field nor indented. What does not even start with a field is no Release file. */
function releaseStanzas(lines: readonly string[], firstLine: number, reporter: Reporter): Deb822Stanza[] {
  const isField = (text: string): boolean => /^[^\s:<][^\s:]*[ \t]*:/.test(text);
  const first = lines.findIndex(isField);
  const kept = lines.map((text, at) => {
    if (first < 0 || at < first || !/^[^\s#]/.test(text) || isField(text)) return text;
    reporter.warn(`this line is no field, and is skipped: ${quote(text)}`, { line: firstLine + at });
    return "#";
  });
  return stanzasOf(kept, firstLine, reporter);
}

function dateOf(text: string): Date | undefined {
  const parts = DATE_FORMS.map((form) => form.exec(text)?.groups).find(Boolean);
  if (!parts) return undefined;
  const { day, month, hour, minute, second = "00", zone = "Z" } = parts;
  const year = parts.year.padStart(4, Number(parts.year) < 69 ? "20" : "19");
  const pad = (number: string | number): string => String(number).padStart(2, "0");
  const monthNumber = MONTHS.indexOf(month.toLowerCase()) + 1;
  const offset = zone.replace(/(\d\d)(\d\d)/, "$1:$2");
  const date = new Date(`${year}-${pad(monthNumber)}-${pad(day)}T${pad(hour)}:${pad(minute)}:${pad(second)}${offset}`);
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
    for (const [index, text] of field.value.split("\n").entries()) {
      const place = { line: field.line + 1 + index };
      const [, hex, size, path] = /^\s*([\da-f]+)\s+(\d{1,15})\s+(\S.*)$/i.exec(text) ?? [];
      const reason = `expected a ${type} checksum, a size and a path but found ${quote(text)}`;
      if (hex === undefined) throw reporter.error("MALFORMED", reason, place);
      // Like apt, do without a line that cannot be right. Its file may be one that nobody needs.
      if (hex.length !== digits) {
        reporter.warn(reason, place);
        continue;
      }
      const file = files.get(path) ?? { path, size: Number(size), checksums: [] };
      if (file.size !== Number(size)) {
        reporter.warn(`${quote(path)} is listed with two sizes`, place);
        continue;
      }
      if (!file.checksums.some((known) => known.type === type)) file.checksums.push({ type, hex: hex.toLowerCase() });
      files.set(path, file);
    }
  }
  return [...files.values()];
}

/** The content of a `Release` or `InRelease` file as plain data. It does not check the signature. */
export function parseRelease(input: ReadInput, options: ReadOptions = {}): Release {
  const reporter = new Reporter(options);
  const lines = decodeText(input, reporter).split("\n");
  const isSigned = lines.some((text) => text.trimEnd() === BEGIN_MESSAGE);
  const [stanza, second] = isSigned ? signedStanzas(lines, reporter) : releaseStanzas(lines, 1, reporter);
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
