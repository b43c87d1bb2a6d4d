import { expect, it } from "vitest";
import { newRepo } from "../rpm/testing/repos.js";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { parseSusetagsContent, readSusetagsContent } from "./index.js";

const DIGEST = "1f".repeat(20);
const CONTENT = `CONTENTSTYLE 11
NAME Desk
VERSION 4
RELEASE 2
BASEARCHS x86_64
VENDOR Acme
LABEL The desk
LABEL.fi Pöytä
DESCRDIR meta
UPDATEURLS https://example.org/a https://example.org/b
DISTRO cpe:/o:acme,Desk 4, final
META SHA1 ${DIGEST}  packages.gz
`;

it.each([CONTENT, `\ufeff${CONTENT.replaceAll("\n", " \r\n").replace("NAME", "Name")}`])(
  "gives the product and the repository's attributes (%#)",
  (input) => {
    const repo = newRepo();
    readSusetagsContent(repo, Buffer.from(input));
    expect(solvablesOf(repo)).toEqual([
      {
        name: "product:Desk",
        evr: "4-2",
        arch: "x86_64",
        vendor: "Acme",
        provides: ["product:Desk = 4-2"],
        summary: "The desk",
        "summary:fi": "Pöytä",
        "susetags:descrdir": "meta",
        "product:url": ["https://example.org/a", "https://example.org/b"],
        "product:url:type": ["update", "update"],
      },
    ]);
    expect(attributesOf(repo.meta)).toEqual({
      "susetags:descrdir": "meta",
      "susetags:defaultvendor": "Acme",
      "repository:distros": [
        { "repository:product:cpeid": "cpe:/o:acme", "repository:product:label": "Desk 4, final" },
      ],
      "susetags:file": [
        {
          "susetags:file:type": "META",
          "susetags:file:name": "packages.gz",
          "susetags:file:checksum": `sha1:${DIGEST}`,
        },
      ],
    });
  },
);

it("gives an old-style product's dependencies to each architecture, and libsolv to the first", () => {
  const requires = (policy) => {
    const repo = newRepo(policy);
    readSusetagsContent(repo, "PRODUCT Old\nBASEARCHS i586 ppc\nREQUIRES package:base >= 2 pattern:x11\n");
    return solvablesOf(repo).map((product) => [product.arch, product.requires]);
  };
  const both = ["base >= 2", "pattern:x11"];
  expect(Object.fromEntries(requires("native"))).toEqual({ i586: both, ppc: both });
  expect(Object.fromEntries(requires("libsolv"))).toEqual({ i586: both, ppc: undefined });
});

it("tells the layout without a pool", () => {
  expect(parseSusetagsContent(CONTENT)).toEqual({
    descrDir: "meta",
    dataDir: "suse",
    files: [{ type: "META", name: "packages.gz", checksum: { type: "sha1", hex: DIGEST } }],
  });
});

it.each([
  ["\n", "EMPTY_INPUT: the file is empty"],
  ["Not found", "WRONG_FORMAT: this is not the content file of a susetags repository"],
  ["META SHA1 1f packages", 'MALFORMED: line 1: expected a checksum and a file, not "SHA1 1f packages"'],
  ["PRODUCT Old\nREQUIRES a >=", 'MALFORMED: line 2: "a >=" lacks a version'],
])("refuses %j", (input, message) => {
  expect(refusalOf(() => readSusetagsContent(newRepo(), input))).toBe(message);
});
