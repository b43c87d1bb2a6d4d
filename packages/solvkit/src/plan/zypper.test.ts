import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { resolve } from "../index.js";
import { folderWith, outcome } from "../testing/repositories.js";

/** A primary file of `name version; kind: name; ...` lines. */
function primary(lines) {
  const entries = lines.map((line) => {
    const [head, ...fields] = line.split("; ");
    const [name, version] = head.split(" ");
    const lists = fields.map((field) => {
      const [kind, names] = field.split(": ");
      if (kind === "vendor") return `<rpm:vendor>${names}</rpm:vendor>`;
      return `<rpm:${kind}>${names
        .split(", ")
        .map((one) => `<rpm:entry name="${one}"/>`)
        .join("")}</rpm:${kind}>`;
    });
    return `<package type="rpm"><name>${name}</name><arch>noarch</arch><version ver="${version}" rel="1"/>
      <format>${lists.join("")}</format></package>`;
  });
  return `<metadata xmlns:rpm="rpm">${entries.join("")}</metadata>`;
}

/** The steps or the explanations, then the notes and the warnings. */
async function answer(files, available, installed, request) {
  const parts = ["primary", ...("main/updateinfo.xml" in files ? ["updateinfo"] : [])];
  const listed = parts.map((part) => `<data type="${part}"><location href="${part}.xml"/></data>`);
  const root = folderWith({
    "etc/zypp/repos.d/main.repo": "[main]\nbaseurl=dir:/main",
    "main/repodata/repomd.xml": `<repomd>${listed.join("")}</repomd>`,
    "main/primary.xml": primary(available),
    "installed.xml": primary(installed),
    ...files,
  });
  const warnings = [];
  const source = request.isRootless ? { repos: [join(root, "main")] } : { root };
  const { isRootless: _, ...asked } = request;
  const options = { installed: join(root, "installed.xml"), cache: false, onWarning: (text) => warnings.push(text) };
  const lines = await resolve({ ...source, ...options, ...asked }).then(
    (result) => [
      ...(result.ok ? outcome(result) : result.problems.map((problem) => problem.explain().split("\n")[0])),
      ...result.notes,
    ],
    (error) => [`${error.code} ${error.message}`],
  );
  return [...lines, ...warnings].map((line) => line.replaceAll(`${root}/`, ""));
}

const CONF = "etc/zypp/zypp.conf";
const LOCKS = "etc/zypp/locks";
const TOOLS = ["awl 1; recommends: strop", "strop 1"];
const install = (files, more = {}) => answer(files, TOOLS, [], { install: ["awl"], ...more });

describe("zypper's configuration", () => {
  const lean = "[main]\nsolver.onlyRequires = always";
  const BOTH = ["install awl-1-1.noarch", "install strop-1-1.noarch"];

  test("gives way to drop-ins, to --setopt and to options", async () => {
    expect(await install({ [`usr/${CONF}`]: lean })).toEqual(["install awl-1-1.noarch"]);
    expect((await install({ [CONF]: lean, [`${CONF}.d/a.conf`]: "[main]\nsolver.onlyRequires=0" })).sort()).toEqual(
      BOTH,
    );
    expect((await install({ [CONF]: lean }, { setopt: { "solver.onlyRequires": "no" } })).sort()).toEqual(BOTH);
    expect((await install({ [CONF]: lean }, { recommends: true })).sort()).toEqual(BOTH);
  });

  test("is warned of where it is not honoured", async () => {
    const files = {
      [CONF]: `${lean}\nsolver.cleandepsOnRemove = yes\nsolver.focus = Sharp`,
      "etc/zypp/zypper.conf": "[solver]\nforceResolutionCommands = remove, install",
      [LOCKS]: "solvable_name: hone\ncolour: red",
    };
    expect(await install(files)).toEqual([
      "install awl-1-1.noarch",
      `${CONF}:3: "solver.cleandepsOnRemove" is not honoured; use --clean-deps`,
      'etc/zypp/zypper.conf:2: "forceResolutionCommands" is not honoured; use --allow-erasing',
      `${CONF}:4: "solver.focus" is none of Job, Installed and Update, so Job is used`,
      `${LOCKS}:2: "colour" is not an attribute of a lock that solvkit honours`,
    ]);
  });

  test.each([
    [CONF, "[main]\nsolver.onlyRequires = maybe", '"solver.onlyRequires" must be yes or no, not "maybe"'],
    [LOCKS, "type: package\nawl", 'a line must be "attribute: value"'],
    [LOCKS, "solvable_name: awl\nversion: >< 2", '"version" must be like ">= 1.2-3", not ">< 2"'],
    [LOCKS, "\nmatch_type: near", '"match_type" must be one of exact, substring, glob, regex, word, not "near"'],
    [LOCKS, "match_type: regex\nsolvable_name: (", "Invalid regular expression: /(/: Unterminated group"],
    ["etc/zypp/systemCheck", "# base\nwants:awl", 'a line must be "requires:CAPABILITY" or "conflicts:CAPABILITY"'],
  ])("names the line of a fault in %s: %j", async (path, text, reason) => {
    expect(await install({ [path]: text })).toEqual([`INVALID_CONFIG ${path}:2: ${reason}`]);
  });
});

test("a root with the repositories of both managers gives each its own", async () => {
  const files = {
    "etc/yum.repos.d/other.repo": "[other]\nbaseurl=file:///other",
    "other/repodata/repomd.xml": '<repomd><data type="primary"><location href="primary.xml"/></data></repomd>',
    "other/primary.xml": primary(["awl 2", "hone 1"]),
  };
  const ask = (manager) => answer(files, ["awl 1", "hone 2"], [], { install: ["awl", "hone"], manager });
  expect((await ask("zypper")).sort()).toEqual(["install awl-1-1.noarch", "install hone-2-1.noarch"]);
  expect((await ask("dnf")).sort()).toEqual(["install awl-2-1.noarch", "install hone-1-1.noarch"]);
});

describe("a note says", () => {
  test("where a lock that is in the way is written", async () => {
    const lines = await install({
      [LOCKS]: "solvable_name: hone\n\nsolvable_name: ^[[:lower:]]wl$\nmatch_type: regex",
    });
    expect(lines).toEqual([expect.stringMatching(/^Cannot install awl/), `awl is locked by ${LOCKS}:3`]);
  });

  test("why an installed package stays", async () => {
    const ask = (spec) => answer({}, ["awl 1", "awl 3; vendor: Elsewhere"], ["awl 2"], { install: [spec] });
    expect(await ask("awl")).toEqual([
      "awl-2-1.noarch stays, because awl-3-1.noarch is from another vendor; name that version to get it",
    ]);
    expect(await ask("awl=1")).toEqual([
      "awl-1-1.noarch is older than the installed awl-2-1.noarch; to go back, ask for a downgrade",
    ]);
  });

  test("that a SPEC is asked both ways", async () => {
    expect(await install({}, { remove: ["package:awl"] })).toEqual([
      "awl is both to be installed and removed, so it is left as it is",
    ]);
  });

  test("which orphans a new release drops", async () => {
    const world = [["release 2; provides: product(), weakremover(awl)"], ["release 1", "awl 1", "hone 1"]];
    expect(await answer({}, ...world, { distUpgrade: "all" })).toEqual([
      "upgrade release-2-1.noarch",
      "awl-1-1.noarch is dropped from the distribution; --allow-erasing removes it",
    ]);
    expect((await answer({}, ...world, { distUpgrade: "all", allowErasing: true })).sort()).toEqual([
      "erase awl-1-1.noarch",
      "upgrade release-2-1.noarch",
    ]);
  });
});

describe("patches", () => {
  const element = (name, status = "stable") => `<update type="security" status="${status}" version="1"><id>FIX-1</id>
    <pkglist><collection><package name="${name}" version="2" release="1" arch="noarch"/></collection></pkglist></update>`;
  const patches = (...elements) => ({ "main/updateinfo.xml": `<updates>${elements.join("")}</updates>` });

  test("are applied whole if they stand on several elements", async () => {
    const files = patches(element("awl"), element("hone"));
    expect((await answer(files, ["awl 2", "hone 2"], ["awl 1", "hone 1"], { advisories: ["FIX-1"] })).sort()).toEqual([
      "upgrade awl-2-1.noarch",
      "upgrade hone-2-1.noarch",
    ]);
  });

  test.each([false, true])(
    "that are retracted keep their packages from an install (no root: %s)",
    async (isRootless) => {
      const available = ["awl 1; vendor: SUSE", "awl 2; vendor: SUSE"];
      const ask = (spec) =>
        answer(patches(element("awl", "retracted")), available, [], { install: [spec], isRootless });
      expect([await ask("awl"), await ask("awl=2")]).toEqual([["install awl-1-1.noarch"], ["install awl-2-1.noarch"]]);
    },
  );
});
