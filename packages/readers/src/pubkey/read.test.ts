import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { crashesOf, listening, newRepo } from "../rpm/testing/repos.js";
import { headerBlob, packageBlob, u32 } from "../rpm/testing/samples.js";
import { ndbFile } from "../rpmdb/testing/databases.js";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { armor } from "./armor.js";
import { readPubkeys, readRpmdbKeys } from "./index.js";
import { hashedPart, packet, sampleKey, signature } from "./testing/keys.js";

const key = sampleKey(1000);
const subkey = sampleKey(2000);
const USER = Buffer.from("Archive key");
const FRIEND = "0123456789abcdef";
const KEYRING = Buffer.concat([
  packet(6, key.body),
  packet(13, USER),
  signature(key.id, hashedPart(0x13, 1000, 9000)),
  signature(key.id, hashedPart(0x13, 0x500, 5000)),
  signature(FRIEND, hashedPart(0x10, 1500)),
  packet(14, subkey.body),
  signature(key.id, hashedPart(0x18, 2000, 100)),
]);
const ARMORED = armor(KEYRING);
const EXPECTED = {
  name: "gpg-pubkey",
  evr: `${key.id.slice(8)}-00000500`,
  arch: "",
  summary: "Archive key",
  description: ARMORED,
  buildtime: 1000,
  "pubkey:fingerprint": key.fingerprint,
  "pubkey:keyid": key.id,
  "pubkey:data": [1, 0, 8, 0xc1, 0, 2, 3],
  "pubkey:expires": 6000,
};

function read(input, options = {}, policy = undefined) {
  const repo = newRepo(policy);
  readPubkeys(repo, input, options);
  return solvablesOf(repo);
}

it.each([
  ["a binary keyring", KEYRING],
  ["armored text", ARMORED],
  ["text around the block", `Our key:\n\n${ARMORED}Thanks`],
  ["a byte-order mark and CRLF", Buffer.from(`\ufeff${ARMORED.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", Buffer.from(`\ufeff${ARMORED}`, "utf16le")],
  ["an indented block without a final newline", ARMORED.trimEnd().replace(/^/gm, "  ")],
])("reads a key from %s", (_, input) => {
  expect(read(input)).toEqual([EXPECTED]);
});

it("reads several keys, in one block or in many", () => {
  const other = packet(6, subkey.body);
  for (const input of [armor(Buffer.concat([KEYRING, other])), ARMORED + armor(other)]) {
    expect(read(input).map((each) => [each["pubkey:keyid"], each.description])).toEqual([
      [key.id, ARMORED],
      [subkey.id, armor(other)],
    ]);
  }
});

it("takes the newest lifetime and a subkey's own, where libsolv takes the longest for both", () => {
  const expiries = (policy) => read(KEYRING, { subkeys: true }, policy).map((each) => each["pubkey:expires"]);
  expect(expiries("native")).toEqual([6000, 2100]);
  expect(expiries("libsolv")).toEqual([10000, 10000]);
});

it("gives subkeys and the signatures of others on request", () => {
  const hashed = hashedPart(0x10, 1500);
  const signed = [key.framed, Buffer.of(0xb4), u32(USER.length), USER, hashed, Buffer.of(4, 255), u32(hashed.length)];
  const digest = createHash("sha256").update(Buffer.concat(signed)).digest();
  const certification = { "signature:issuer": FRIEND, "signature:time": 1500 };
  expect(read(KEYRING, { subkeys: true, signatures: true })).toEqual([
    { ...EXPECTED, "pubkey:signatures": [{ ...certification, "signature:data": [1, 8, ...digest, 0, 7, 0x55] }] },
    {
      ...EXPECTED,
      name: "gpg-subkey",
      evr: `${subkey.id.slice(8)}-000007d0`,
      description: undefined,
      buildtime: 2000,
      "pubkey:fingerprint": subkey.fingerprint,
      "pubkey:keyid": subkey.id,
      "pubkey:expires": 2100,
      "pubkey:subkeyof": key.id,
    },
  ]);
});

it("identifies keys of versions 3 and 6, and skips later ones with a warning", () => {
  const modulus = Buffer.from("8001020304050607ff", "hex");
  const old = Buffer.concat([Buffer.of(3), u32(1000), Buffer.of(0, 2, 1, 0, 72), modulus, Buffer.of(0, 2, 3)]);
  const modern = Buffer.concat([Buffer.of(6), u32(1000), Buffer.of(27), u32(1), Buffer.of(9)]);
  const hash = (name: string, ...parts: Buffer[]) => createHash(name).update(Buffer.concat(parts)).digest("hex");
  const sha256 = hash("sha256", Buffer.of(0x9b), u32(modern.length), modern);
  const options = listening();
  const keys = read(Buffer.concat([Buffer.of(9), old, modern].map((body) => packet(6, body))), options);
  expect(keys.map((each) => [each["pubkey:keyid"], each["pubkey:fingerprint"], each["pubkey:expires"]])).toEqual([
    ["01020304050607ff", hash("md5", modulus, Buffer.of(3)), 1000 + 2 * 86400],
    [sha256.slice(0, 16), sha256, undefined],
  ]);
  expect(options.warnings).toEqual(["byte 0: skipped a key of version 9"]);
});

it("needs the checksum line only for libsolv", () => {
  const bare = ARMORED.replace(/^=.{4}\n/m, "");
  expect(read(bare)).toEqual([{ ...EXPECTED, description: bare }]);
  expect(refusalOf(() => read(bare, {}, "libsolv"))).toBe("MALFORMED: line 1: the key block has no checksum");
});

it("writes the checksum that OpenPGP defines", () => {
  // CRC-24/OPENPGP of these nine digits is 21cf02.
  expect(armor(Buffer.from("123456789")).split("\n").slice(2, 4)).toEqual(["MTIzNDU2Nzg5", "=Ic8C"]);
});

it.each([
  ["", "EMPTY_INPUT: k: the file is empty"],
  ["<html>", "WRONG_FORMAT: k: this is not an OpenPGP key"],
  [ARMORED.replaceAll("PUBLIC", "PRIVATE"), "WRONG_FORMAT: k: this is a secret key, not a public one"],
  [ARMORED.slice(0, 100), "TRUNCATED: k:1: the key block has no end"],
  [ARMORED.replace(/^=.{4}/m, "=AAAA"), "CHECKSUM_MISMATCH: k:1: the key block does not match its checksum"],
  [KEYRING.subarray(0, 10), "TRUNCATED: k, byte 10: the key is cut off"],
])("refuses what is not a whole public key (%#)", (input, message) => {
  expect(refusalOf(() => read(input, { file: "k" }))).toBe(message);
});

it("never crashes, wherever a keyring is damaged", () => {
  expect(crashesOf(KEYRING, (repo, bytes) => readPubkeys(repo, bytes, { subkeys: true, signatures: true }))).toEqual(
    [],
  );
});

it("reads the keys of an rpm database, and not its packages", () => {
  const repo = newRepo();
  readRpmdbKeys(
    repo,
    ndbFile({ 1: packageBlob("zip"), 2: headerBlob({ 1000: "gpg-pubkey", 1005: ARMORED, 1008: [7] }) }),
  );
  expect(solvablesOf(repo)).toEqual([{ ...EXPECTED, "rpm:dbid": 2, installtime: 7 }]);
});
