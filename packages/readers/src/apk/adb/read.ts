import type { Repo } from "@solvkit/core";
import { knownId, toHex } from "@solvkit/core/internal";
import { type Load, loadInto, type ReadOptions, type ReadResult } from "../../common/load.js";
import { type PackageInfoOptions, setPackageFile } from "../../common/pkginfo.js";
import { quote } from "../../common/read-error.js";
import { ApkPackage } from "../apk-package.js";
import { AdbValues, type Slots } from "./values.js";

const MEDIA_FILE = knownId("solvable:mediafile");

/** The slots of a package's info, each with its letter in an index of version 2. */
const [NAME, VERSION, HASH, ARCH] = [1, 2, 3, 5];
const TEXTS = { P: NAME, V: VERSION, T: 4, A: ARCH, L: 6, o: 7, m: 8, U: 9 };
const NUMBERS = { t: 11, I: 12, S: 13, k: 14 };
const LISTS = { D: 15, p: 16, r: 17, i: 18 };

const [EQUAL, LESS, GREATER, PREFIX, CONFLICT] = [1, 2, 4, 8, 16];
const ANY_VERSION = EQUAL | LESS | GREATER;

/** A dependency as an index of version 2 spells it. */
function depText(load: Load, values: AdbValues, value: number, owner: string): string {
  const what = `a dependency of ${owner}`;
  const slots = values.slots(value, what);
  const [name, version, bits] = [
    values.text(slots[1], what),
    values.text(slots[2], what),
    values.integer(slots[3], what),
  ];
  if (!/^[^\s!<=>~][^\s<=>~]*$/.test(name) || /^[<=>~]|\s/.test(version)) {
    throw load.error("MALFORMED", `${what} has the name ${quote(name)} and the version ${quote(version)}`);
  }
  const subject = bits & CONFLICT ? `!${name}` : name;
  if (version === "" || (bits & ANY_VERSION) === ANY_VERSION) return subject;
  const operator =
    (bits & GREATER ? ">" : "") + (bits & LESS ? "<" : "") + (bits & PREFIX ? "~" : bits & EQUAL ? "=" : "");
  return subject + (operator || "=") + version;
}

function addPackage(load: Load, values: AdbValues, info: Slots, digest: string): ApkPackage {
  const target = new ApkPackage(load);
  const owner = quote(values.text(info[NAME], "a package's name"));
  const field = (slot: number): string => `field ${slot} of ${owner}`;
  for (const [letter, slot] of Object.entries(TEXTS)) target.add(letter, values.text(info[slot], field(slot)));
  for (const [letter, slot] of Object.entries(NUMBERS)) {
    const number = values.integer(info[slot], field(slot));
    if (number !== 0) target.add(letter, String(number));
  }
  for (const [letter, slot] of Object.entries(LISTS)) {
    const deps = values.items(info[slot], field(slot)).map((item) => depText(load, values, item, owner));
    target.add(letter, deps.join(" "));
  }
  if (load.native && digest !== "") target.setDigest(digest);
  target.finish();
  return target;
}

/** Fills in a pattern such as `${name:4}/${name}-${version}.apk`. */
function fileNameOf(load: Load, values: AdbValues, pattern: string, fields: ReadonlyMap<string, string>): string {
  values.spend(pattern.length);
  return pattern.replace(/\$\{([^${}]*)\}/g, (whole, inside: string) => {
    const [, key, length] = /^(\w+)(?::(\d+))?$/.exec(inside) ?? [];
    const value = fields.get(key);
    if (value === undefined)
      throw load.error("MALFORMED", `the pattern for file names has the unknown ${quote(whole)}`);
    values.spend(value.length);
    return length === undefined ? value : value.slice(0, Number(length));
  });
}

/** Reads the values of an index. */
export function readAdbIndex(repo: Repo, payload: Uint8Array, options: ReadOptions): ReadResult {
  return loadInto(repo, options, (load) => {
    const values = new AdbValues(payload, load);
    const pattern = values.text(values.root[3], "the pattern for file names");
    for (const [at, item] of values.items(values.root[2], "the list of packages").entries()) {
      options.signal?.throwIfAborted();
      const what = `package ${at + 1}`;
      const info = values.slots(item, what);
      const [name, version, arch] = [NAME, VERSION, ARCH].map((slot) =>
        values.text(info[slot], `field ${slot} of ${what}`),
      );
      // apk leaves out a version that it holds invalid when it converts an index.
      if (name !== "" && version === "") {
        load.warn(`${quote(name)} has no valid version and is left out`);
        continue;
      }
      const hash = toHex(values.bytes(info[HASH], `the hash of ${what}`));
      const { id } = addPackage(load, values, info, hash);
      if (!load.native) continue;
      const fields = new Map(Object.entries({ name, version, arch, hash }));
      load.area.setStr(id, MEDIA_FILE, pattern ? fileNameOf(load, values, pattern, fields) : `${name}-${version}.apk`);
    }
  });
}

/** Reads the values of a package. `digest` is their SHA-256, by which apk knows it. */
export function readAdbPackage(
  repo: Repo,
  payload: Uint8Array,
  digest: string,
  options: PackageInfoOptions,
): ReadResult {
  return loadInto(repo, options, (load) => {
    const values = new AdbValues(payload, load);
    const { id } = addPackage(load, values, values.slots(values.root[1], "the package's info"), digest);
    setPackageFile(load, id, options);
  });
}
