import { describe, expect, it } from "vitest";
import { newRepo } from "../rpm/testing/repos.js";
import { readSusetags } from "../susetags/index.js";
import { attributesOf } from "../testing/attribute-dump.js";
import { addAutoPatterns } from "./index.js";

function repoWith(provides: string[], rest = "", policy = undefined) {
  const repo = newRepo(policy);
  readSusetags(
    repo,
    `=Pkg: carrier 2 1 x86_64\n=Vnd: Acme\n${provides.map((dep) => `=Prv: ${dep}\n`).join("")}${rest}`,
  );
  return repo;
}

const added = (repo) => addAutoPatterns(repo).solvables().map(attributesOf);

describe("a pattern", () => {
  it("takes its package's texts and its decoded hints", () => {
    const hints = ["visible()", "icon() = desk%2Dicon", "order() = 0100", "includes() = a", "includes() = b%20c"];
    const more = ["extends() = base", "category(en) = Work%20tools", "category(de) = B%C3%BCro"];
    const provides = ["pattern() = my%20office", ...[...hints, ...more].map((hint) => `pattern-${hint}`)];
    expect(added(repoWith(provides, "=Sum: Office\n=Sum.de: Büro\n=Tim: 5\n=Lic: MIT"))).toEqual([
      {
        name: "pattern:my office",
        evr: "2-1",
        arch: "x86_64",
        vendor: "Acme",
        provides: ["autopattern() = carrier", "pattern:my office = 2-1"],
        requires: ["carrier = 2-1"],
        summary: "Office",
        "summary:de": "Büro",
        buildtime: 5,
        isvisible: true,
        icon: "desk-icon",
        order: "0100",
        includes: ["pattern:a", "pattern:b c"],
        extends: ["pattern:base"],
        category: "Work tools",
        "category:de": "Büro",
      },
    ]);
  });

  it.each([
    [["pattern() = z", "pattern() = B", "pattern() = a"], ["pattern:B"]],
    [["pattern() = 100%25%zz%00%"], ["pattern:100%%zz%00%"]],
    [["pattern() = caf%E9"], ["pattern:café"]],
    [["pattern() = .hidden"], []],
    [["pattern()", "pattern() > a", "pattern-visible()"], []],
  ])("is named after %j", (provides, names) => {
    expect(added(repoWith(provides)).map(({ name }) => name)).toEqual(names);
  });

  it("is added once, and can then be found", () => {
    const repo = repoWith(["pattern() = a"]);
    expect([addAutoPatterns(repo).added, addAutoPatterns(repo).added]).toEqual([1, 0]);
    expect(repo.pool.whatProvides("pattern:a").map(String)).toEqual(["pattern:a-2-1.x86_64"]);
  });
});

describe("a product", () => {
  const PROVIDES = ["product() = Desk%2DPro", "product(Desk%2DPro) = 4-0"];

  it("takes its own version and its decoded hints", () => {
    const hints = ["label() = The%20desk", "cpeid() = cpe%3A", "flags() = a", "flags() = b", "updates-repoid() = u"];
    const more = ["endoflife() = 1970%2D01%2D02", "url(notes) = https%3A//example.org", "obsoletes(Old) < 3"];
    expect(added(repoWith([...PROVIDES, ...[...hints, ...more].map((hint) => `product-${hint}`)]))).toEqual([
      {
        name: "product:Desk-Pro",
        evr: "4-0",
        arch: "x86_64",
        vendor: "Acme",
        provides: ["autoproduct() = carrier", "product:Desk-Pro = 4-0"],
        requires: ["product(Desk%2DPro) = 4-0"],
        obsoletes: ["product:Old < 3"],
        cpeid: "cpe:",
        "product:shortlabel": "The desk",
        "product:flags": ["a", "b"],
        "product:updates": [{ "product:updates:repoid": "u" }],
        "product:endoflife": 86400,
        "product:url": ["https://example.org"],
        "product:url:type": ["notes"],
      },
    ]);
  });

  it("needs a version, and a package that is not installed", () => {
    expect(added(repoWith(["product() = Desk"]))).toEqual([]);
    const repo = repoWith([...PROVIDES, "pattern() = a"]);
    repo.pool.installed = repo;
    expect(added(repo).map(({ name }) => name)).toEqual(["pattern:a"]);
  });
});

it("leaves a repository without such provides as it is", () => {
  const repo = repoWith(["other"]);
  const areas = repo.repodata;
  expect([addAutoPatterns(repo).added, repo.size]).toEqual([0, 1]);
  expect(repo.repodata).toEqual(areas);
});
