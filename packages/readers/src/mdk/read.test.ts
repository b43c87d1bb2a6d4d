import { describe, expect, it } from "vitest";
import { crashesOf, listening, newRepo } from "../rpm/testing/repos.js";
import { refusalOf, solvablesOf } from "../testing/attribute-dump.js";
import { readMediaInfo, readSynthesis } from "./index.js";

const SYNTHESIS = `@provides@mailer[== 1:2.0-1.mga9]@dist(mailer[tls])
@requires@libnet[>= 0:3]@setup[*][> 1]@(smtp[>= 2] or imap)
@recommends@spell
@summary@Café mail @ home
@filesize@100
@info@mailer-2.0-1.mga9.x86_64@1@300@Networking
@info@old-tool-1-2-mdv2011.0.noarch@0@5@@mdv@2011.0
`;
const MAILER = {
  name: "mailer",
  evr: "1:2.0-1.mga9",
  arch: "x86_64",
  provides: ["mailer = 1:2.0-1.mga9", "dist(mailer[tls])"],
  requires: ["libnet >= 0:3", "(smtp >= 2 or imap)", "solvable:prereqmarker", "setup > 1"],
  recommends: ["spell"],
  summary: "Café mail @ home",
  group: "Networking",
  downloadsize: 100,
  installsize: 300,
  mediafile: true,
};
const OLD_TOOL = {
  name: "old-tool",
  evr: "1-2:2011.0",
  arch: "noarch",
  provides: ["old-tool = 1-2:2011.0"],
  installsize: 5,
  mediafile: "old-tool-1-2-mdv2011.0.noarch.rpm",
};

function repoOf(input, policy = undefined) {
  const repo = newRepo(policy);
  readSynthesis(repo, input, { file: "s" });
  return repo;
}

describe("a synthesis", () => {
  it.each([
    ["clean", SYNTHESIS],
    ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${SYNTHESIS.replaceAll("\n", "\r\n")}`)],
    ["in Latin-1 without a final newline", Buffer.from(SYNTHESIS.trimEnd(), "latin1")],
  ])("is read %s", (_, input) => {
    expect(solvablesOf(repoOf(input))).toEqual([MAILER, OLD_TOOL]);
  });

  it("has for libsolv only pre-requires after the first, and no rich dependencies", () => {
    const [mailer] = solvablesOf(repoOf(SYNTHESIS, "libsolv"));
    expect(mailer.requires).toEqual(["libnet >= 0:3", "solvable:prereqmarker", "setup > 1", "(smtp[>= 2] or imap)"]);
  });

  it("may be empty", () => {
    expect(repoOf("").size).toBe(0);
  });

  it.each([
    ["<html>", 'WRONG_FORMAT: s:1: expected a synthesis line such as "@info@...", not "<html>"'],
    [`${SYNTHESIS}@requires@a\n`, "TRUNCATED: s:8: the last package has no @info@ line"],
    ["@info@a-1.noarch@0@1@g", 'MALFORMED: s:1: "a-1.noarch" is not name-version-release.arch'],
    ["@info@a-1-1.noar", 'MALFORMED: s:1: expected an epoch, a size and a group after "a-1-1.noar"'],
  ])("is refused when damaged (%#)", (input, message) => {
    expect(refusalOf(() => repoOf(input))).toBe(message);
  });

  it("never crashes the reader, wherever it is damaged", () => {
    expect(crashesOf(Buffer.from(SYNTHESIS), readSynthesis)).toEqual([]);
  });
});

it("adds info.xml and files.xml to the packages that they name", () => {
  const repo = repoOf(SYNTHESIS);
  const options = listening();
  const info = `<media_info>
    <info fn="mailer-2.0-1.mga9.x86_64" sourcerpm="mail-2.0-1.mga9.src.rpm" url="https://example.org" license="MIT">
Sends &amp; receives.
</info><info fn="gone-1-1.noarch">Gone</info></media_info>`;
  readMediaInfo(repo, info, options);
  readMediaInfo(
    repo,
    '<media_info><files fn="old-tool-1-2-mdv2011.0.noarch" disttag="mdv">\n/bin/a\n/etc/b\n</files></media_info>',
  );
  const source = { sourcename: "mail", sourceevr: true, sourcearch: "src" };
  expect(solvablesOf(repo)).toEqual([
    { ...MAILER, ...source, url: "https://example.org", license: "MIT", description: "Sends & receives." },
    { ...OLD_TOOL, filelist: ["/bin/a", "/etc/b"] },
  ]);
  expect(options.warnings).toEqual([
    'line 4: skipped packages that the repository does not have, first "gone-1-1.noarch"',
  ]);
});
