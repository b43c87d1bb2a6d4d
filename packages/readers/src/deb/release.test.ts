import { describe, expect, it } from "vitest";
import { refusalOf } from "../testing/attribute-dump.js";
import { parseDeb822 } from "./deb822.js";
import { parseRelease } from "./release.js";

const [MD5, SHA256] = ["1".repeat(32), "2".repeat(64)];
const RELEASE = `Origin: Pantry
Suite: fresh
Date: Tue, 3 Feb 2026 4:05:06 UTC
Valid-Until: Tue, 10 Feb 2026 06:05:06 +0200
Acquire-By-Hash: yes
Architectures: all amd64
Components: main extra
MD5Sum:
 ${MD5}   12 main/binary-amd64/Packages.xz
SHA256:
 ${SHA256}   12 main/binary-amd64/Packages.xz
`;
const sign = (text) =>
  `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${text}-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n`;

describe("a Release file", () => {
  it.each([
    ["plain", RELEASE],
    ["signed", sign(RELEASE.replace("Suite", "- Suite"))],
    ["signed, with CRLF", sign(RELEASE).replaceAll("\n", "\r\n")],
  ])("is read when %s", (_, text) => {
    const { stanza, ...release } = parseRelease(text);
    expect(stanza.get("origin")).toBe("Pantry");
    expect(release).toEqual({
      origin: "Pantry",
      suite: "fresh",
      date: new Date("2026-02-03T04:05:06Z"),
      validUntil: new Date("2026-02-10T04:05:06Z"),
      architectures: ["all", "amd64"],
      components: ["main", "extra"],
      acquireByHash: true,
      notAutomatic: false,
      butAutomaticUpgrades: false,
      files: [
        {
          path: "main/binary-amd64/Packages.xz",
          size: 12,
          checksums: [
            { type: "sha256", hex: SHA256 },
            { type: "md5", hex: MD5 },
          ],
        },
      ],
    });
  });

  it("is read past a stray line and a checksum that cannot be right, with a warning for each", () => {
    const warnings: string[] = [];
    const text = `Architectures: amd64\narm64\nSHA256:\n 12 3 x\n ${SHA256} 5 y\nMD5Sum:\n ${MD5} 6 y\n`;
    const { architectures, files } = parseRelease(text, { onWarning: ({ message }) => warnings.push(message) });
    expect([architectures, files]).toEqual([
      ["amd64"],
      [{ path: "y", size: 5, checksums: [{ type: "sha256", hex: SHA256 }] }],
    ]);
    expect(warnings).toEqual([
      'line 2: this line is no field, and is skipped: "arm64"',
      'line 4: expected a sha256 checksum, a size and a path but found "12 3 x"',
      'line 7: "y" is listed with two sizes',
    ]);
  });

  it.each(["Sun, 6 Nov 1994 8:9:7 Z", "Sunday, 06-Nov-94 08:09:07 GMT", "Sun Nov  6 08:09:07 1994"])(
    "may be dated %s",
    (date) => {
      expect(parseRelease(`Date: ${date}\n`).date).toEqual(new Date("1994-11-06T08:09:07Z"));
    },
  );

  it.each([
    [`Suite: forged\n\n${sign(RELEASE)}`, "MALFORMED: line 1: there is text outside the signed part"],
    [`${sign(RELEASE)}Suite: forged\n`, "MALFORMED: line 19: there is text outside the signed part"],
    [sign(RELEASE).slice(0, 99), "TRUNCATED: line 6: the file is cut off before the end of its signature"],
    ["Suite: a\nSHA256:\n 12 x\n", 'MALFORMED: line 3: expected a sha256 checksum, a size and a path but found "12 x"'],
    [
      "Suite: a\nValid-Until: soon\n",
      'MALFORMED: line 2: "Valid-Until" is not a date such as "Sat, 10 Jun 2023 09:30:00 UTC": "soon"',
    ],
    ["<!DOCTYPE html>\n", 'WRONG_FORMAT: line 1: expected "Field: value" but found an HTML page'],
    ["Package: a\n", "WRONG_FORMAT: line 1: this is not a Release file"],
    ["", "EMPTY_INPUT: the file is empty"],
  ])("%# is refused", (text, refusal) => {
    expect(refusalOf(() => parseRelease(text))).toBe(refusal);
  });
});

describe("a deb822 file", () => {
  it("has comments, folded values and names in any case", () => {
    const text =
      "# one\ntypes: deb\nURIs: http://a.example\n# two\n  http://b.example\nKey:\n x\n .\n y\n \nTypes : deb-src";
    const stanzas = parseDeb822(text);
    expect(stanzas.map((stanza) => stanza.fields)).toEqual([
      [
        { name: "types", value: "deb", line: 2 },
        { name: "URIs", value: "http://a.example\n http://b.example", line: 3 },
        { name: "Key", value: "x\n.\ny", line: 6 },
      ],
      [{ name: "Types", value: "deb-src", line: 11 }],
    ]);
    expect(stanzas[0].words("uris")).toEqual(["http://a.example", "http://b.example"]);
  });
});
