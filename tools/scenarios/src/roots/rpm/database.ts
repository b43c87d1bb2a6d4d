import type { Package } from "../../scenario.js";
import { DEPENDENCY_FIELDS, type DependencyField, dependenciesOf, detailsOf, versionParts } from "./dependencies.js";
import { sqliteFile, type Table } from "./sqlite.js";

type TagValue = string | readonly string[] | readonly number[];

const TAG = {
  name: 1000,
  version: 1001,
  release: 1002,
  epoch: 1003,
  buildTime: 1006,
  installTime: 1008,
  size: 1009,
  vendor: 1011,
  os: 1021,
  arch: 1022,
  sourceRpm: 1044,
  dirIndexes: 1116,
  baseNames: 1117,
  dirNames: 1118,
};

const DEPENDENCY_TAGS: Readonly<Record<DependencyField, readonly [name: number, version: number, flags: number]>> = {
  Provides: [1047, 1113, 1112],
  Requires: [1049, 1050, 1048],
  Conflicts: [1054, 1055, 1053],
  Obsoletes: [1090, 1115, 1114],
  Recommends: [5046, 5047, 5048],
  Suggests: [5049, 5050, 5051],
  Supplements: [5052, 5053, 5054],
  Enhances: [5055, 5056, 5057],
};

const SENSES: Readonly<Record<string, number>> = { "<": 2, ">": 4, "=": 8, "<=": 10, ">=": 12 };
const TYPE = { numbers: 4, text: 6, texts: 8 };

/** rpm's indexes, with the tag that fills each. rpm wants them all, even the empty ones. */
const INDEXES: Readonly<Record<string, number | undefined>> = {
  Name: TAG.name,
  Basenames: TAG.baseNames,
  Dirnames: TAG.dirNames,
  ...Object.fromEntries(DEPENDENCY_FIELDS.map((field) => [`${field.slice(0, -1)}name`, DEPENDENCY_TAGS[field][0]])),
  Group: undefined,
  Installtid: undefined,
  Sigmd5: undefined,
  Sha1header: undefined,
  Triggername: undefined,
  Filetriggername: undefined,
  Transfiletriggername: undefined,
};

function tagsOf(pkg: Package, number: number): Record<number, TagValue> {
  const { epoch, version, release = "" } = versionParts(pkg.version);
  const { vendor, sourceRpm, buildTime, files } = detailsOf(pkg);
  const folderOf = (path: string): string => path.slice(0, path.lastIndexOf("/") + 1);
  const folders = [...new Set(files.map(folderOf))];
  const tags: Record<number, TagValue> = {
    [TAG.name]: pkg.name,
    [TAG.version]: version,
    [TAG.release]: release,
    [TAG.epoch]: epoch ? [Number(epoch)] : [],
    [TAG.buildTime]: [buildTime],
    [TAG.installTime]: [number],
    [TAG.size]: [1],
    [TAG.vendor]: vendor ?? [],
    [TAG.os]: "linux",
    [TAG.arch]: pkg.arch,
    [TAG.sourceRpm]: sourceRpm,
    [TAG.dirIndexes]: files.map((path) => folders.indexOf(folderOf(path))),
    [TAG.baseNames]: files.map((path) => path.slice(folderOf(path).length)),
    [TAG.dirNames]: folders,
  };
  for (const field of DEPENDENCY_FIELDS) {
    const [names, versions, flags] = DEPENDENCY_TAGS[field];
    const dependencies = dependenciesOf(pkg, field);
    tags[names] = dependencies.map(({ name }) => name);
    tags[versions] = dependencies.map((dependency) => dependency.version ?? "");
    tags[flags] = dependencies.map(({ operator = "" }) => SENSES[operator] ?? 0);
  }
  return tags;
}

function words(values: readonly number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer).swap32();
}

/** The count of tags and size of the data, an index entry for each tag that has a value, and the data. */
function headerOf(tags: Readonly<Record<number, TagValue>>): Buffer {
  const index: Buffer[] = [];
  let data = Buffer.alloc(0);
  for (const [tag, value] of Object.entries(tags)) {
    const items = [value].flat();
    if (items.length === 0) continue;
    const isNumeric = typeof items[0] === "number";
    const type = isNumeric ? TYPE.numbers : typeof value === "string" ? TYPE.text : TYPE.texts;
    const padding = Buffer.alloc(isNumeric ? -data.length & 3 : 0);
    index.push(words([Number(tag), type, data.length + padding.length, items.length]));
    data = Buffer.concat([data, padding, isNumeric ? words(items.map(Number)) : Buffer.from(`${items.join("\0")}\0`)]);
  }
  return Buffer.concat([words([index.length, data.length]), ...index, data]);
}

/** An `rpmdb.sqlite` that rpm itself can read. */
export function rpmDatabase(installed: readonly Package[]): Promise<Uint8Array> {
  const headers = installed.map((pkg, at) => tagsOf(pkg, at + 1));
  const tables: Record<string, Table> = {
    Packages: {
      columns: "hnum INTEGER PRIMARY KEY AUTOINCREMENT, blob BLOB NOT NULL",
      rows: headers.map((tags, at) => [at + 1, headerOf(tags)]),
    },
  };
  for (const [name, tag] of Object.entries(INDEXES)) {
    const rows = headers.flatMap((tags, at) => (tag ? [tags[tag]].flat() : []).map((key, item) => [key, at + 1, item]));
    tables[name] = { columns: "key TEXT, hnum INTEGER, idx INTEGER", rows };
  }
  return sqliteFile(tables);
}
