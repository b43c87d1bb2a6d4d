import { Pool } from "@solvkit/core";
import { describe, expect, it } from "vitest";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readRpmMd, streamRpmMd } from "./packages.js";

const SUM = "0f".repeat(32);
const LAMP = `<?xml version="1.0" encoding="UTF-8"?>
<metadata xmlns="urn:common" xmlns:rpm="urn:rpm" packages="1">
<package type="rpm">
  <name>lamp</name>
  <arch>x86_64</arch>
  <version epoch="3" ver="1.2" rel="4"/>
  <checksum type="sha256" pkgid="YES">${SUM}</checksum>
  <summary>Light &amp; shade</summary>
  <summary lang="de">Licht für alle</summary>
  <description>It shines.

Authors:
--------
    The lamp team
</description>
  <packager>Workshop</packager>
  <url>https://example.org/lamp</url>
  <time file="9" build="1700000000"/>
  <size package="100" installed="0"/>
  <location xml:base="../mirror/" href="sub/dir/lamp-1.2-4.x86_64.rpm"/>
  <unknown><name>not this</name></unknown>
  <format>
    <rpm:license>MIT</rpm:license>
    <rpm:vendor>Example</rpm:vendor>
    <rpm:sourcerpm>lighting-1.2-4.src.rpm</rpm:sourcerpm>
    <rpm:header-range start="1" end="50"/>
    <rpm:provides><rpm:entry name="light" flags="EQ" epoch="0" ver="2"/></rpm:provides>
    <rpm:requires>
      <rpm:entry name="/bin/sh" pre="1"/>
      <rpm:entry name="/bin/sh"/>
      <rpm:entry name="bulb" flags="GE" epoch="1" ver="2" rel="3"/>
      <rpm:entry name="(plug &gt;= 2 if (wall or floor))"/>
    </rpm:requires>
    <rpm:obsoletes><rpm:entry name="candle" flags="LT" ver="9:1"/></rpm:obsoletes>
    <file>/usr/bin/lamp</file>
  </format>
</package>
</metadata>
`;

function read(input, options = {}) {
  const repo = new Pool({ arch: "x86_64" }).addRepo("test");
  readRpmMd(repo, input, { file: "primary.xml", ...options });
  return repo;
}

const primary = (body) => `<metadata><package><name>a</name><version ver="1" rel="1"/>${body}</package></metadata>`;
const first = (body) => solvablesOf(read(primary(body)))[0];
const list = (kind, ...names) =>
  `<rpm:${kind}>${names.map((name) => `<rpm:entry name="${name}"/>`).join("")}</rpm:${kind}>`;

describe("primary", () => {
  it("gives a package with all its attributes", () => {
    const repo = read(LAMP);
    expect(attributesOf(repo.meta)).toEqual({ "repository:filteredfilelist": true });
    expect(solvablesOf(repo)).toEqual([
      {
        name: "lamp",
        arch: "x86_64",
        evr: "3:1.2-4",
        vendor: "Example",
        provides: ["light = 2", "lamp = 3:1.2-4"],
        obsoletes: ["candle < 0:9:1"],
        requires: ["bulb >= 1:2-3", "(plug >= 2 if (wall or floor))", "solvable:prereqmarker", "/bin/sh"],
        checksum: `sha256:${SUM}`,
        summary: "Light & shade",
        "summary:de": "Licht für alle",
        description: "It shines.",
        authors: "The lamp team",
        packager: "Workshop",
        url: "https://example.org/lamp",
        buildtime: 1700000000,
        installsize: 0,
        downloadsize: 100,
        mediadir: "sub/dir",
        mediafile: true,
        mediabase: "../mirror/",
        license: "MIT",
        sourcearch: "src",
        sourceevr: true,
        sourcename: "lighting",
        headerend: 50,
        filelist: ["/usr/bin/lamp"],
      },
    ]);
  });

  it.each(["a-1-1.noarch.rpm", "noarch/a-1-1.noarch.rpm", "x/a-1-2.noarch.rpm", "/a.rpm", "x/y/a-1-1.noarch.rpm.1"])(
    "gives back the location %s",
    (href) => {
      const [solvable] = read(primary(`<arch>noarch</arch><location href="${href}"/>`)).solvables();
      expect(solvable.lookupLocation().path).toBe(href);
    },
  );

  it("matches any release where a dependency names none, and leaves rpmlib to the system", () => {
    const { pool } = read(LAMP);
    expect(pool.whatProvides("lamp = 3:1.2").map(String)).toEqual(["lamp-3:1.2-4.x86_64"]);
    expect(pool.whatProvides("lamp = 1.2")).toEqual([]);
    expect(pool.whatProvides("rpmlib(Feature) <= 4").map((one) => one.id)).toEqual([1]);
  });

  it("rewrites SUSE's spellings", () => {
    const { supplements, conflicts } = first(
      list("provides", "locale(b:fi;sv)", "old:/opt/x/") +
        list("supplements", "modalias(k:pci:v1)", "packageand(b:pattern:c)", "(filesystem(xfs) or d)") +
        list("conflicts", "otherproviders(e)"),
    );
    expect(conflicts).toEqual(["namespace:otherproviders(e)"]);
    expect(supplements).toEqual([
      "(k and namespace:modalias(pci:v1))",
      "(b and pattern:c)",
      "(namespace:filesystem(xfs) or d)",
      "(b and (namespace:language(fi) or namespace:language(sv)))",
      "namespace:splitprovides(old with /opt/x)",
    ]);
    expect(first(list("supplements", "b", "c") + list("freshens", "d")).supplements).toEqual(["((b or c) and d)"]);
  });

  it("reads patterns", () => {
    const text = `<patterns><pattern><name>desk</name><uservisible/><includes><item pattern="base"/></includes>
      <rpm:requires><rpm:entry kind="pattern" name="base"/></rpm:requires></pattern></patterns>`;
    expect(solvablesOf(read(text))).toEqual([
      {
        name: "pattern:desk",
        arch: "noarch",
        evr: "",
        provides: ["pattern:desk = "],
        requires: ["pattern:base"],
        isvisible: true,
        includes: ["pattern:base"],
      },
    ]);
  });

  it.each([
    ["a byte-order mark and CRLF", `\ufeff${LAMP.replaceAll("\n", "\r\n")}`],
    ["another prefix", LAMP.replaceAll("rpm:", "ns1:").replace(/<(\/?)(\w+[ >])/g, "<$1c:$2")],
    ["a declared encoding", Buffer.from(LAMP.replace("UTF-8", "ISO-8859-1"), "latin1")],
    ["Latin-1 that claims to be UTF-8", Buffer.from(LAMP, "latin1")],
    ["UTF-16", Buffer.from(`\ufeff${LAMP.replace("UTF-8", "UTF-16")}`, "utf16le")],
    ["no declaration and single quotes", LAMP.replace(/.*\n/, "").replaceAll('"', "'")],
    ["values on lines of their own", LAMP.replace(/(<(name|arch|checksum|rpm:license)\b[^>]*>)([^<]+)/g, "$1\n  $3\n")],
  ])("with %s gives the same packages", (_, input) => {
    expect(solvablesOf(read(input))).toEqual(solvablesOf(read(LAMP)));
  });

  it("gives the same packages byte by byte", async () => {
    const repo = new Pool().addRepo("test");
    await streamRpmMd(
      repo,
      Array.from(Buffer.from(LAMP), (byte) => Uint8Array.of(byte)),
    );
    expect(solvablesOf(repo)).toEqual(solvablesOf(read(LAMP)));
  });

  it("warns of what it leaves out", () => {
    const warnings = [];
    read(primary(`<size package="many"/>\n${list("requires", "(b and)")}`), {
      onWarning: (one) => warnings.push(one.message),
    });
    expect(warnings).toEqual([
      'primary.xml:1: <size> has "many" for a number',
      'primary.xml:2: the malformed dependency "(b and)" is ignored',
    ]);
  });

  it.each([
    [primary('<checksum type="crc">1</checksum>'), 'MALFORMED: primary.xml:1: unknown checksum type "crc"'],
    [primary('<checksum type="SHA">12</checksum>'), 'MALFORMED: primary.xml:1: "12" is not a sha1 checksum'],
    [LAMP.replace('"GE"', '"ABOUT"'), 'MALFORMED: primary.xml:31: unknown comparison "ABOUT"'],
    ["<metadata><package/></metadata>", "MALFORMED: primary.xml:1: a package has no <name>"],
    [LAMP.slice(0, -12), "TRUNCATED: primary.xml:38: the file is cut off before </metadata>"],
    ["<repomd/>", 'WRONG_FORMAT: primary.xml:1: expected <metadata> but this is a "repomd" document'],
  ])("%# is refused and leaves the pool as it was", (text, refusal) => {
    const repo = read(LAMP);
    expect(refusalOf(() => readRpmMd(repo, text, { file: "primary.xml" }))).toBe(refusal);
    expect(solvablesOf(repo)).toEqual(solvablesOf(read(LAMP)));
  });
});

describe("an extension", () => {
  function gained(root, body, options) {
    const repo = read(LAMP);
    const [before] = solvablesOf(repo);
    readRpmMd(
      repo,
      `<${root}><package pkgid="${SUM}" name="lamp"><version ver="1.2"/>${body}</package></${root}>`,
      options,
    );
    const changed = ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key]);
    return Object.fromEntries(Object.entries(solvablesOf(repo)[0]).filter(changed));
  }

  it("replaces the partial file list", () => {
    expect(gained("filelists", '<file type="dir">/opt/a</file><file>/opt/b</file><file>etc/c</file>')).toEqual({
      filelist: ["/opt/a", "/opt/b", "/etc/c"],
    });
  });

  it("adds change logs", () => {
    expect(gained("otherdata", '<changelog author="Team &lt;t&gt;" date="5">- new</changelog>')).toEqual({
      changelog: [{ "changelog:time": 5, "changelog:author": "Team <t>", "changelog:text": "- new" }],
    });
  });

  it("adds keywords, disk usage, dependencies and translations", () => {
    const usage = '<dir name="/" size="9" count="4"/><dir name="usr/bin/" size="9" count="3"/>';
    const body = `<eula>Ja</eula><keyword>k</keyword><diskusage><dirs>${usage}</dirs></diskusage>${list("suggests", "b")}`;
    expect(gained("susedata", body, { language: "de" })).toEqual({
      "eula:de": "Ja",
      keywords: ["k"],
      suggests: ["b"],
      diskusage: [
        ["/", 0, 1],
        ["/usr/bin", 9, 3],
      ],
    });
  });

  it("skips a package that is not there, with a warning", () => {
    const warnings = [];
    const text = '<filelists><package pkgid="00" name="gone"><file>/x</file></package></filelists>';
    expect(readRpmMd(read(LAMP), text, { onWarning: (one) => warnings.push(one.message) }).added).toBe(0);
    expect(warnings).toEqual(['line 1: "gone" is skipped: no package has its checksum']);
  });
});

it("keeps only what plans and file lists depend on when no details are wanted", () => {
  const [whole, lean] = [true, false].map((details) => solvablesOf(read(LAMP, { details }))[0]);
  expect(whole).toMatchObject(lean);
  expect(Object.keys(whole).filter((key) => !(key in lean))).toMatchInlineSnapshot(`
    [
      "summary",
      "summary:de",
      "description",
      "authors",
      "packager",
      "url",
      "license",
      "sourcearch",
      "sourceevr",
      "sourcename",
    ]
  `);
});
