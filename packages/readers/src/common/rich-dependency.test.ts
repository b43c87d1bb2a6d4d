import { expect, test } from "vitest";
import { readSynthesis } from "../mdk/index.js";
import { readRpmHeader } from "../rpm/index.js";
import { newRepo } from "../rpm/testing/repos.js";
import { packageBlob } from "../rpm/testing/samples.js";
import { readRpmMd } from "../rpm-md/index.js";
import { readSusetags } from "../susetags/index.js";
import { refusalOf } from "../testing/attribute-dump.js";

const primary = (list: string, dep: string) =>
  `<metadata><package type="rpm"><name>a</name><arch>noarch</arch><version ver="1" rel="1"/>
<format><rpm:${list}><rpm:entry name="${dep}"/></rpm:${list}></format></package></metadata>`;

const READERS = [
  ["rpm-md", "line 2", (repo, dep) => readRpmMd(repo, primary("requires", dep))],
  ["rpm", "byte 0", (repo, dep) => readRpmHeader(repo, packageBlob("a", { 1049: [dep], 1050: [""], 1048: [0] }))],
  ["susetags", "line 3", (repo, dep) => readSusetags(repo, `=Ver: 2.0\n=Pkg: a 1 1 noarch\n=Req: ${dep}\n`)],
  ["synthesis", "line 1", (repo, dep) => readSynthesis(repo, `@requires@${dep}\n@info@a-1-1.noarch@0@1@Tools\n`)],
];

const SHAPES = [(count) => `${"(".repeat(count)}b${")".repeat(count)}`, (count) => `(${"b or ".repeat(count - 1)}c)`];

test.each(READERS)("%s reads a requirement at the nesting limit, and refuses one past it", (_, place, read) => {
  for (const shape of SHAPES) {
    const repo = newRepo();
    expect(refusalOf(() => read(repo, shape(1001)))).toBe(
      `LIMIT_EXCEEDED: ${place}: the dependency "${shape(1001).slice(0, 60)}..." nests deeper than 1000`,
    );
    expect(repo.size).toBe(0);
    read(repo, shape(1000));
    expect(repo.solvables()[0].lookupIdArray("solvable:requires")).toHaveLength(1);
  }
});

test("a long list in one of SUSE's spellings keeps every member without nesting deeply", () => {
  const names = Array.from({ length: 50_000 }, (_, at) => `p${at}`);
  const repo = newRepo();
  readRpmMd(repo, primary("supplements", `packageand(${names.join(":")})`));
  expect(String(repo.solvables()[0].lookupIdArray("solvable:supplements")).match(/p\d+/g)).toEqual(names);
});
