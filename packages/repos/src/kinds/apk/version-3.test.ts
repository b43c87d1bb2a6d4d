import { generateKeyPairSync } from "node:crypto";
import { deflateRawSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { downloadPackages } from "../../index.js";
import { adbBlock, adbFile, adbInfo, adbSignature, adbValues, hashOf, words } from "../../testing/adb.js";
import { apkRepository } from "../../testing/repositories.js";
import { serve } from "../../testing/server.js";
import { allFiles, file, folder, load, network, packagesOf, refusal, under } from "../../testing/workspace.js";

const INDEX = "x86_64/Packages.adb";
const indexOf = (infos, pattern?) => adbFile("indx", adbValues(["test", infos, pattern]));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const read = async (bytes, name = "Packages.adb") => (await load({ repos: [file(name, bytes)] })).pool.solvables();

describe("an index", () => {
  const plain = indexOf([adbInfo("loom")]);
  const zstd = joined([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38], words(plain.length * 8 + 1).subarray(0, 3), plain);
  const values = adbValues(["test", [adbInfo("loom")]]);

  it.each([
    ["no compression", plain],
    ["deflate", joined("ADBd", deflateRawSync(plain))],
    ["the method none", joined("ADBc", [0, 0], plain)],
    ["the method deflate", joined("ADBc", [1, 9], deflateRawSync(plain))],
    ["the method zstd", joined("ADBc", [2, 3], zstd)],
    ["a long block header", joined("ADB.indx", words(0xc0000000, 0, values.length + 16, 0), values)],
  ])("is read with %s", async (_, bytes) => {
    expect((await read(bytes)).map(String)).toEqual(["loom-1-r0.x86_64"]);
  });

  it("gives every field", async () => {
    const needs = [
      ["a"],
      ["b", "1"],
      ["c", "1", 3],
      ["d", "1", 9],
      ["e", "1", 13],
      ["f", "2", 18],
      ["g", undefined, 16],
    ];
    const more = {
      4: "é".repeat(200),
      12: 2 ** 33,
      14: 7,
      15: needs,
      16: [["h", "3"]],
      18: [["a"], ["z", undefined, 16]],
    };
    const [loom] = await read(indexOf([adbInfo("loom", { ...more, 9: { raw: 0xf0000001 }, 30: "unknown" })]));
    const lists = ["requires", "conflicts", "provides"].map((key) => loom.lookupDeps(`solvable:${key}`).join(" "));
    expect(lists).toEqual(["a b=1 c<=1 d~1 e>~1", "f<2 g", "h=3 loom=1-r0"]);
    expect(loom.lookupDeps("solvable:supplements")[0].relation.operator).toBe("unless");
    expect([loom.lookupStr("solvable:summary"), loom.lookupStr("solvable:url")]).toEqual(["é".repeat(200), undefined]);
    expect([loom.lookupNum("solvable:installsize"), loom.lookupNum("solvable:providerpriority")]).toEqual([2 ** 33, 7]);
  });

  it("leaves out a package whose version was not converted, with a warning", async () => {
    const warnings = [];
    const path = file("Packages.adb", indexOf([adbInfo("odd", { 2: { raw: 0xf0000001 } }), adbInfo("loom")]));
    const { pool } = await load({ repos: [path], onWarning: (text) => warnings.push(text) });
    expect(pool.solvables().map(String)).toEqual(["loom-1-r0.x86_64"]);
    expect(warnings).toEqual([`${path}: "odd" has no valid version and is left out`]);
  });

  const many = Array(4000).fill(["a".repeat(200)]);
  it.each([
    [plain.subarray(0, 30), /^TRUNCATED.*the file ends within a block/],
    [joined("ADBd", deflateRawSync(plain).subarray(0, 20)), /^TRUNCATED.*within its deflate data/],
    [joined("ADBc", [7, 0, 0]), /^UNSUPPORTED.*compression method 7/],
    [joined("ADBc", [2, 0], plain), /^MALFORMED.*zstd data is damaged/],
    [adbFile("idb\0", values), /^UNSUPPORTED.*neither an index nor a package/],
    [adbFile("indx", joined([1], values.subarray(1))), /^UNSUPPORTED.*ADB version 1/],
    [joined("ADB.indx", words(0, 0)), /^MALFORMED.*smaller than its own header/],
    [joined(plain, adbBlock(0, values)), /^MALFORMED.*a block of type 0 does not belong here/],
    [
      indexOf([adbInfo("loom", { 4: { raw: 0x80ffffff } })]),
      /^MALFORMED.*field 4 of "loom" takes 1 bytes from 16777215/,
    ],
    [indexOf([adbInfo("loom", { 15: "wool" })]), /^MALFORMED.*field 15 of "loom" is not a list/],
    [indexOf([adbInfo("loom", { 15: [["wool dye"]] })]), /^MALFORMED.*a dependency of "loom" has the name "wool dye"/],
    [indexOf([adbInfo("loom")], `\${colour}.apk`), /^MALFORMED.*pattern for file names has the unknown/],
    [indexOf(Array(4000).fill(adbInfo("loom", { 15: many }))), /^LIMIT_EXCEEDED.*shared values expand/],
  ])("is refused if it is bad: %#", async (bytes, expected) => {
    expect(await refusal(read(bytes))).toMatch(expected);
  });
});

describe("the signature of an index", () => {
  const pairs = {
    ec: generateKeyPairSync("ec", { namedCurve: "P-256" }),
    rsa: generateKeyPairSync("rsa", { modulusLength: 2048 }),
    short: generateKeyPairSync("rsa", { modulusLength: 1024 }),
  };
  const values = adbValues(["test", [adbInfo("loom")]]);
  const by = (name, hash?) => adbSignature(values, pairs[name].privateKey, hash);

  it.each([
    ["ec", [by("ec")], "index"],
    ["rsa", [by("rsa", "sha256")], "index"],
    ["rsa", [by("ec"), by("rsa")], "index"],
    ["rsa", [by("ec")], "UNKNOWN_KEY"],
    ["short", [by("short")], "WEAK_SIGNATURE"],
    ["ec", [adbSignature(adbValues(["other"]), pairs.ec.privateKey)], "BAD_SIGNATURE"],
    ["ec", [adbBlock(1, Buffer.alloc(5))], "MALFORMED_SIGNATURE"],
    ["ec", [], "UNSIGNED"],
  ])("is checked with the key %s: %#", async (trusted, blocks, expected) => {
    const { url } = await serve({ [INDEX]: adbFile("indx", values, ...blocks) });
    const keyrings = [file("any.pem", pairs[trusted].publicKey.export({ type: "spki", format: "pem" }))];
    const verdict = await load({ repos: [url], keyrings }).then(
      ({ sources }) => sources[0].trust,
      ({ code }) => code,
    );
    expect(verdict).toBe(expected);
  });
});

describe("a package", () => {
  const files = [
    ["note", undefined, 4, 0, hashOf("sha256", "warp")],
    ["empty"],
    ["link", undefined, 4, 0, undefined, "..note"],
  ];
  const values = adbValues([adbInfo("loom"), [["usr", undefined, files]]]);
  const data = (text) => adbBlock(2, joined(words(1, 1), text));
  const good = adbFile("pckg", values, data("warp"));

  it("is known by the hash of its values", async () => {
    const [loom] = await read(good, "loom.apk");
    expect([String(loom), loom.lookupChecksum("solvable:hdrid").hex]).toEqual([
      "loom-1-r0.x86_64",
      hashOf("sha256", values).toString("hex"),
    ]);
  });

  it.each([32, 20])("is held to a hash of %i bytes, and through that to its files", async (size) => {
    const info = adbInfo("loom", { 3: hashOf("sha256", values).subarray(0, size) });
    const server = await serve({ [INDEX]: indexOf([info], `\${name:2}/\${name}_\${arch}.apk`) });
    const wanted = await allFiles(await load({ repos: [server.url], allowUnsigned: true }));
    const outcome = (content) => {
      server.files["x86_64/lo/loom_x86_64.apk"] = content;
      return downloadPackages(wanted, { dest: folder(), network }).then(
        ([{ status }]) => status,
        ({ code }) => code,
      );
    };
    expect(await outcome(joined("ADBd", deflateRawSync(good)))).toBe("downloaded");
    const spoilt = [[data("weft")], [], [data("warp"), data("warp")]].map((blocks) =>
      adbFile("pckg", values, ...blocks),
    );
    for (const content of [...spoilt, adbFile("pckg", adbValues([adbInfo("loom")])), good.subarray(0, 40)]) {
      expect(await outcome(content)).toBe("CHECKSUM_MISMATCH");
    }
  });

  it("may lie on another server", async () => {
    const repos = [folder({ [INDEX]: indexOf([adbInfo("loom")], `https://files.invalid/\${name}.apk`) })];
    expect((await allFiles(await load({ repos })))[0].urls).toEqual(["https://files.invalid/loom.apk"]);
  });
});

describe("the repositories file", () => {
  const site = () =>
    folder({
      ...under("main", { ...apkRepository("old"), [INDEX]: indexOf([adbInfo("new")]) }),
      [`more/${INDEX}`]: indexOf([adbInfo("extra")]),
    });
  const listed = (text) => load({ repos: [file("repositories", text.replaceAll("SITE", site()))], tags: ["next"] });

  it.each([
    ["SITE/main", { main: ["old"] }],
    ["v2 SITE/main", { main: ["old"] }],
    ["v3 @next SITE main more", { main: ["new"], more: ["extra"] }],
    ["ndx SITE/main/x86_64/APKINDEX.tar.gz", { main: ["old"] }],
    [`set base=SITE\nset -default base=/nowhere\n\${base}/more/\${APK_ARCH}/Packages.adb`, { more: ["extra"] }],
  ])("takes %j", async (text, expected) => {
    const found = Object.entries(packagesOf(await listed(text)));
    expect(Object.fromEntries(found.map(([repo, all]) => [repo, all.map((one) => one.split("-")[0])]))).toEqual(
      expected,
    );
  });

  it.each([
    ["v3", /repositories:1: expected "v3 \[@tag] URL \[COMPONENT...]"/],
    [`SITE/main\n\${base}/main`, /repositories:2: the variable "base" is not set/],
    ["set base", /repositories:1: expected "set \[-default] KEY=VALUE"/],
  ])("refuses %j", async (text, expected) => {
    expect(await refusal(listed(text))).toMatch(expected);
  });
});
