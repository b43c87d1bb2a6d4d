import { describe, expect, it } from "vitest";
import type { LoadOptions } from "../index.js";
import { expandVariables } from "../kinds/rpm/variables.js";
import { Context } from "../plan/context.js";
import { file, folder, refusal } from "../testing/workspace.js";
import { definitionsOf } from "./entries.js";

const read = (source: string, options: LoadOptions = {}) =>
  definitionsOf(new Context({ repos: [source], arch: "x86_64", ...options }));

describe("apt's sources", () => {
  const summary = async (source: string) =>
    (await read(source)).map(({ name, mirrors, suite, components, chooseArchs }) =>
      [name, mirrors, suite, components, chooseArchs?.(["amd64", "i386"])].join(" "),
    );

  it("are read from lines, which add up for one suite", async () => {
    const text = `# comment
      deb http://h/d stable main # why
      deb-src http://h/d stable main
      deb  "http://h/d/"\tstable contrib main
      deb [ arch=i386,arm64 lang=en ] http://h/d testing main
      deb [arch-=i386] http://h/flat ./`;
    expect(await summary(file("a.list", text))).toEqual([
      "stable http://h/d stable main,contrib amd64,i386",
      "testing http://h/d testing main i386",
      "flat http://h/flat ./  amd64",
    ]);
  });

  it("are read from stanzas, as every URI with every suite", async () => {
    const text = `types: deb deb-src\nURIs: http://a/\n http://b/\nSuites: x y\nComponents: main\nArchitectures: amd64

Enabled: no\nTypes: deb\nURIs: http://c/\nSuites: z\nComponents: main\n`;
    expect(await summary(file("a.sources", text))).toEqual([
      "x http://a/ x main amd64",
      "y http://a/ y main amd64",
      "x-2 http://b/ x main amd64",
      "y-2 http://b/ y main amd64",
    ]);
  });

  it("read the same with a byte-order mark, CRLF or UTF-16", async () => {
    const text = "\ufeffdeb http://h/d stable main\r\n";
    for (const bytes of [Buffer.from(text), Buffer.from(text, "utf16le")]) {
      expect(await summary(file("a.list", bytes))).toEqual(["stable http://h/d stable main amd64,i386"]);
    }
  });
});

describe("a .repo file", () => {
  it("has lists over several lines, with variables in every option", async () => {
    const path = file(
      "a.repo",
      `[base-$releasever]
baseurl=http://a/$releasever/$basearch
        http://b/\${releasever_major}
gpgkey=file:///keys/$releasever
  https://c/key
priority=10
cost=500
metadata_expire=2h
exclude=kernel* $arch-only

[off]
enabled=0
baseurl=http://c/$stream`,
    );
    expect(await read(path, { arch: "i686", variables: { releasever: "9.4" } })).toMatchObject([
      {
        name: "base-9.4",
        mirrors: ["http://a/9.4/i386", "http://b/9"],
        keys: { files: ["/keys/9.4"], urls: ["https://c/key"] },
        ranking: { priority: 89, subpriority: 500, exclude: ["kernel*", "i686-only"] },
        maxAge: 7200,
      },
    ]);
  });

  it("takes its variables from the root", async () => {
    const root = folder({
      "etc/os-release": 'ID="rocky"\nID_LIKE="rhel"\nVERSION_ID="9.4"',
      "etc/dnf/vars/site": "x\n",
    });
    const [{ mirrors }] = await read(file("a.repo", "[a]\nbaseurl=http://h/$site/$releasever"), { root });
    expect(mirrors).toEqual(["http://h/x/9"]);
  });

  it.each([
    ["$a$ab-$b", "1$ab-$b"],
    ["$\x7ba}b", "1b"],
    ["$\x7bb:-$\x7ba}0}", "10"],
    ["$\x7ba:+yes}$\x7bb:+no}", "yes"],
  ])("expands %s", (text, expected) => {
    expect(expandVariables(text, new Map([["a", "1"]]))).toBe(expected);
  });
});

describe("pacman.conf", () => {
  it("follows Include, and lets a repository's SigLevel change the general one", async () => {
    const root = folder({
      "etc/pacman.conf": `[options]\nColor\nSigLevel = Required DatabaseOptional
[core]\nServer = http://first/$repo\nInclude = /etc/pacman.d/mirror*
[own]\nSigLevel = PackageOptional\nServer = file:///own
[strict]\nSigLevel = DatabaseRequired\nServer = file:///strict
[search]\nUsage = Sync Search\nServer = file:///search`,
      "etc/pacman.d/mirrorlist": "#Server = http://off\nServer = http://h/$repo/os/$arch\n",
    });
    const found = await read(`${root}/etc/pacman.conf`, { root });
    expect(found.map(({ name, mirrors, signatures }) => [name, mirrors, signatures])).toEqual([
      [
        "core",
        ["http://first/core", "http://h/core/os/x86_64"],
        { index: "if-present", packages: "required", isWaived: false },
      ],
      ["own", ["file:///own"], { index: "if-present", packages: "if-present", isWaived: true }],
      ["strict", ["file:///strict"], { index: "required", packages: "required", isWaived: false }],
      ["search", ["file:///search"], { index: "if-present", packages: "required", isWaived: false }],
    ]);
  });
});

describe("a URL", () => {
  it.each([
    ["http://h/r/repodata/repomd.xml", "rpm-md http://h/r"],
    ["http://h/d/dists/sid/InRelease", "deb http://h/d sid"],
    ["http://h/main/x86_64/APKINDEX.tar.gz", "apk http://h/main/x86_64"],
    ["http://h/os/core.db?t=1", "pacman http://h/os?t=1 core.db"],
    ["http://h/d/dists/s/main/binary-i386/Packages.xz", "file http://h/d dists/s/main/binary-i386/Packages.xz"],
    ["http://h/extra/os/x86_64/", "rpm-md,susetags,deb,apk,pacman http://h/extra/os/x86_64 extra.db"],
  ])("shows its kind where it can: %s", async (url, expected) => {
    const [{ kinds, mirrors, suite, indexName }] = await read(url);
    expect([kinds, mirrors, suite ?? indexName].join(" ").trim()).toBe(expected);
  });
});

describe("a mistake", () => {
  it.each([
    ["a.list", "\nrpm http://h s c", ':2: the line starts with neither "deb" nor "deb-src"'],
    ["a.list", "deb [arch=x http://h s c", ':1: the options have no closing "]"'],
    ["a.list", "deb http://h", ":1: the line needs a URL and a suite"],
    ["a.list", "deb http://h s", ':1: the suite needs a component, or a final "/"'],
    ["a.list", "deb http://h ./ main", ':1: a suite that ends in "/" takes no components'],
    ["a.list", "deb [trusted=maybe] http://h s c", ':1: "trusted" must be yes or no, not "maybe"'],
    ["a.list", "# nothing", ": the file names no enabled repository"],
    ["a.sources", "Types: deb\nSuites: s", ':1: the stanza has no "URIs"'],
    ["a.repo", "[a]\nname=a", ":1: [a] has no baseurl, metalink or mirrorlist"],
    ["a.repo", "[a]\nbaseurl=host/path", ':1: "host/path" is not a valid URL'],
    ["a.repo", "[a]\nbaseurl=http://h\npriority=high", ':1: [a] needs a whole number as "priority"'],
    [
      "a.repo",
      "[a]\nbaseurl=http://h/$releasever",
      ":1: [a] uses $releasever, which is not set; give it as a variable or as DNF_VAR_releasever",
    ],
    ["pacman.conf", "[core]\n", ": [core] has no Server"],
    ["pacman.conf", "[core]\nInclude = pacman.conf", ": the file includes itself"],
    ["repositories", "@edge", ':1: expected "URL" or "@tag URL"'],
  ])("in %s is named with its place: %j", async (name, text, expected) => {
    const path = file(name, text);
    expect(await refusal(read(path, { root: folder() }), path)).toBe(`INVALID_CONFIG: ${expected}`);
  });
});
