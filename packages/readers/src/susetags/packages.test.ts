import { describe, expect, it } from "vitest";
import { crashesOf, listening, newRepo } from "../rpm/testing/repos.js";
import { attributesOf, refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readSusetags, streamSusetags, susetagsParts } from "./index.js";

const PACKAGES = `=Ver: 2.0
# A comment
=Pkg: editor 0:2.1 3 x86_64
=Cks: MD5 ${"0a".repeat(16)}
+Req:
libtext != 0:1
(spell if words)
-Req:
=Prq: /bin/sh
+Prv:
locale(fi)
/usr/bin/editor
-Prv:
=Sum: Café editor
=Sum.fi: Muokkain
+Des:
Edits.

# Not a comment
-Des:
=Lic: MIT
=Src: editors 2.1 3 src
=Loc: 2 editor-2.1-3.x86_64.rpm
=Siz: 10 20
`;
const EDITOR = {
  name: "editor",
  evr: "2.1-3",
  arch: "x86_64",
  provides: ["locale(fi)", "editor = 2.1-3"],
  requires: ["libtext <> 1", "(spell if words)", "solvable:prereqmarker", "/bin/sh"],
  supplements: ["namespace:language(fi)"],
  checksum: `md5:${"0a".repeat(16)}`,
  summary: "Café editor",
  "summary:fi": "Muokkain",
  description: "Edits.\n\n# Not a comment",
  license: "MIT",
  sourcename: "editors",
  sourceevr: true,
  sourcearch: "src",
  medianr: 2,
  mediadir: true,
  mediafile: true,
  downloadsize: 10,
  installsize: 20,
  filelist: ["/usr/bin/editor"],
};

function read(input, options = {}, policy = undefined) {
  const repo = newRepo(policy);
  readSusetags(repo, input, options);
  return solvablesOf(repo);
}

describe("packages", () => {
  it.each([
    ["clean", PACKAGES],
    ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${PACKAGES.replaceAll("\n", "\r\n")}`)],
    ["in Latin-1", Buffer.from(PACKAGES, "latin1")],
    ["without a final newline", PACKAGES.trimEnd()],
    ["with tags in upper case", PACKAGES.replace(/^[=+-][A-Z]\w\w/gm, (tag) => tag.toUpperCase())],
  ])("is read %s", (_, input) => {
    expect(read(input)).toEqual([EDITOR]);
  });

  it("is read a byte at a time", async () => {
    const repo = newRepo();
    await streamSusetags(
      repo,
      Array.from(Buffer.from(PACKAGES), (byte) => Uint8Array.of(byte)),
    );
    expect(solvablesOf(repo)).toEqual([EDITOR]);
  });

  it("has no limit on the length of a line", () => {
    const summary = "x".repeat(2_000_000);
    expect(read(`=Pkg: a 1 1 noarch\n=Sum: ${summary}`)[0].summary).toBe(summary);
  });

  it("fills the gaps of a package from the one that it shares with", () => {
    const sharing = "=Pkg: editor 2.1 3 i586\n=Shr: editor 2.1 3 x86_64\n=Sum: Own\n";
    const { description, license, name, evr } = EDITOR;
    const shared = { name, evr, arch: "i586", provides: ["editor = 2.1-3"], description, license };
    const input = `${sharing}${PACKAGES}=Hdr: 1 9\n`;
    expect(read(input)[0]).toEqual({ ...shared, summary: "Own", "summary:fi": "Muokkain" });
    expect(read(input, {}, "libsolv")[0].headerend).toBe(9);
  });

  it("gives deltas to the repository", () => {
    const repo = newRepo();
    readSusetags(repo, "=Dlt: a 2 1 i586\n=Dsq: a 1 1 i586 f00d\n=Loc: 1 a-1_2.i586.delta.rpm deltas\n=Siz: 5 0\n");
    expect(attributesOf(repo.meta)["repository:deltainfo"]).toEqual([
      {
        "delta:pkgname": "a",
        "delta:pkgevr": "2-1",
        "delta:pkgarch": "i586",
        "delta:seqname": "a",
        "delta:seqevr": "1-1",
        "delta:seqnum": "f00d",
        "delta:baseevr": "1-1",
        "delta:locdir": "deltas",
        "delta:locname": "a",
        "delta:locevr": "1_2",
        "delta:locsuffix": "i586.delta.rpm",
        "delta:downloadsize": 5,
      },
    ]);
  });

  it("only warns of odd values that solving does not use", () => {
    const options = listening();
    expect(read("=Pkg: a 1 - noarch\n=Tim: noon\n=Xyz: 1\n=Xyz: 2\n=Src: a\n", options)).toEqual([
      { name: "a", evr: "1", arch: "noarch", provides: ["a = 1"] },
    ]);
    expect(options.warnings).toEqual([
      'line 2: ignored "noon", which should be a number',
      'line 3: ignored the unknown tag "xyz"',
      'line 5: ignored the source package "a"',
    ]);
  });

  it.each([
    ["", "EMPTY_INPUT: p: the file is empty"],
    ["<html>", 'WRONG_FORMAT: p:1: expected a susetags line such as "=Pkg: ...", not "<html>"'],
    ["=Sum: early", 'MALFORMED: p:1: the tag "sum" comes before the first package'],
    ["=Pkg: a 1 noarch", 'MALFORMED: p:1: expected name, version, release and architecture, not "a 1 noarch"'],
    ["=Pkg: a 1 1 noarch\n=Req: b >=", 'MALFORMED: p:2: "b >=" is not a dependency'],
    ["=Pkg: a 1 1 noarch\n=Req: (b or", 'MALFORMED: p:2: "(b or" is not a dependency'],
    ["=Pkg: a 1 1 noarch\n=Cks: SHA1 00", 'MALFORMED: p:2: "SHA1 00" is not a checksum'],
    ["=Pkg: a 1 1 noarch\n+Req:\nb\n=Sum: s", "MALFORMED: p:4: the list that starts in line 2 is not closed"],
    ["=Pkg: a 1 1 noarch\n+Des:\ntext", "TRUNCATED: p:2: the file ends before this block does"],
  ])("is refused when damaged: %j", (input, message) => {
    const repo = newRepo();
    expect(refusalOf(() => readSusetags(repo, input, { file: "p" }))).toBe(message);
    expect(repo.size).toBe(0);
  });

  it("never crashes the reader, wherever it is damaged", () => {
    expect(crashesOf(Buffer.from(PACKAGES), readSusetags)).toEqual([]);
  });
});

describe("a file that extends packages", () => {
  it("adds translations and disk usage, and replaces the partial file list", () => {
    const repo = newRepo();
    const options = { ...listening(), extend: true };
    const heading = "=Pkg: editor 2.1 3 x86_64\n";
    readSusetags(repo, PACKAGES);
    readSusetags(repo, `${heading}=Sum: Editor\n=Pkg: gone 1 1 noarch\n=Sum: Weg`, { ...options, language: "de" });
    readSusetags(repo, `${heading}+Dir:\n/ 0 9 0 3\nusr/my docs/ 4 0 1 0\n-Dir:\n=Fls: /usr/bin/ed`, options);
    const diskusage = [
      ["/", 5, 2],
      ["/usr/my docs", 4, 1],
    ];
    expect(solvablesOf(repo)).toEqual([{ ...EDITOR, "summary:de": "Editor", diskusage, filelist: ["/usr/bin/ed"] }]);
    expect(options.warnings).toEqual(["line 3: skipped one or more packages that the repository does not have"]);
  });

  it("keeps apart two packages of the same name, version and architecture", () => {
    const repo = newRepo();
    const twice = (first: string, second: string) => `=Pkg: a 1 1 noarch\n${first}\n=Pkg: a 1 1 noarch\n${second}`;
    readSusetags(repo, twice("=Loc: 1 a.rpm x", "=Loc: 1 a.rpm y"));
    readSusetags(repo, twice("=Sum: in x", "=Sum: in y"), { extend: true });
    expect(solvablesOf(repo).map(({ mediadir, summary }) => [mediadir, summary])).toEqual([
      ["x", "in x"],
      ["y", "in y"],
    ]);
  });
});

describe("a pattern", () => {
  const PATTERN = "=Pat: office 1 1 noarch\n=Req: base\n=Rec: pattern:print\n=Prq: editor\n=Sup: x11\n=Pfr: desk\n";

  it("names patterns with the usual tags and packages with its own", () => {
    expect(read(`${PATTERN}=Vis: true\n=Inc: fonts\n=Cat.de: Büro\n=Ord: 20`, { vendor: "Acme" })).toEqual([
      {
        name: "pattern:office",
        evr: "1-1",
        arch: "noarch",
        vendor: "Acme",
        provides: ["pattern:office = 1-1"],
        requires: ["pattern:base", "editor"],
        recommends: ["pattern:print"],
        supplements: ["(pattern:x11 and desk)"],
        isvisible: true,
        includes: ["pattern:fonts"],
        "category:de": "Büro",
        order: "20",
      },
    ]);
  });

  it("gets a prefix twice from libsolv", () => {
    expect(read(PATTERN, {}, "libsolv")[0].recommends).toEqual(["pattern:pattern:print"]);
  });
});

it("chooses and orders the parts of a repository", () => {
  const names = ["a.pat.gz", "packages.fi", "packages.pt", "packages.en.xz", "packages.gz", "packages", "packages.DU"];
  expect(susetagsParts([...names, "patterns", "packages.bak"], { languages: ["pt_BR"], diskUsage: false })).toEqual([
    { name: "packages", kind: "packages" },
    { name: "packages.en.xz", kind: "translation", language: "en" },
    { name: "packages.pt", kind: "translation", language: "pt" },
    { name: "a.pat.gz", kind: "patterns" },
  ]);
});
