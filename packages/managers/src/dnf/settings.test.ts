import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Overrides } from "../common/overrides.js";
import { RootFiles } from "../common/root-files.js";
import { historyOf } from "./history.js";
import { readSettings } from "./settings.js";

const CONF = "etc/dnf/dnf.conf";

function rootWith(files) {
  const root = mkdtempSync(join(tmpdir(), "solvkit-dnf-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return new RootFiles(root);
}

async function read(files, setopt = {}) {
  const root = rootWith(files);
  const warnings = [];
  const overrides = new Overrides(setopt, (message) => warnings.push(message.replace(root.path, "")));
  const settings = await readSettings(root, overrides);
  overrides.reportUnknown("dnf");
  return { ...settings, warnings };
}

test("the defaults ask nothing of the load", async () => {
  expect(JSON.stringify((await read({})).tuning)).toBe("{}");
});

test("dnf.conf overrides drop-in files, and --setopt overrides both", async () => {
  const { best, strict, installOnlyLimit } = await read(
    {
      "usr/share/dnf5/libdnf.conf.d/20-vendor.conf": "[main]\nbest=True\nstrict=False\ninstallonly_limit=4\n",
      [CONF]: "[main]\nstrict=True\ninstallonly_limit=5\n",
    },
    { installonly_limit: "6" },
  );
  expect({ best, strict, installOnlyLimit }).toEqual({ best: true, strict: true, installOnlyLimit: 6 });
});

test("--setopt reaches the keys of repositories", async () => {
  const { tuning } = await read({}, { "epel.next*.priority": "5", gpgcheck: "0" });
  expect(tuning.repoSettings).toEqual([
    { repos: "epel.next*", key: "priority", value: "5" },
    { key: "gpgcheck", value: "0" },
  ]);
});

test("a setting that is not honoured gets a warning, unless it has its default", async () => {
  const { warnings } = await read({ [CONF]: "[main]\nignorearch=False\nmodule_obsoletes=True\n" }, { colour: "red" });
  expect(warnings).toEqual([
    '/etc/dnf/dnf.conf:3: "module_obsoletes" is not honoured',
    '"colour" is not a setting of dnf that solvkit honours',
  ]);
});

test.each([
  [{ [CONF]: "[main]\n\nbest=perhaps\n" }, 'dnf.conf:3: "best" must be yes or no, not "perhaps"'],
  [{ [CONF]: "[main]\ninstallonly_limit=1\n" }, 'dnf.conf:2: "installonly_limit" must be 0, or a number from 2 up'],
  [{ [CONF]: "[main]\nmultilib_policy=most\n" }, 'dnf.conf:2: "multilib_policy" must be best or all, not "most"'],
  [
    { "etc/dnf/plugins/versionlock.conf": "[main]\nlocklist=/locks\n" },
    "versionlock.conf:2: the lock list /locks is missing",
  ],
  [
    { "etc/dnf/plugins/versionlock.conf": "[main]\nlocklist=/locks\n", locks: "\nawl > 1\n" },
    'locks:2: "awl > 1" is not',
  ],
  [{ "etc/dnf/versionlock.toml": 'version = "1.0"\n[[packages]\n' }, "versionlock.toml:2: "],
  [{ "etc/dnf/versionlock.toml": "[[packages]]\n" }, "versionlock.toml: package 1 has no name"],
])("a bad file is named with its place: %j", async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});

test("dnf 5's state tells why packages are there", async () => {
  const root = rootWith({
    "usr/lib/sysimage/libdnf5/packages.toml":
      '[packages]\n"awl.x86_64" = {reason = "Weak Dependency"}\n"saw.noarch" = {reason = "Group"}\n"pen.i686" = {reason = "External User"}\n',
    "usr/lib/sysimage/libdnf5/groups.toml": '[groups.tools]\npackages = ["saw"]\n',
  });
  expect(await historyOf(root)).toEqual({
    reasons: new Map([
      ["awl.x86_64", "dependency"],
      ["saw.noarch", "group"],
      ["pen.i686", "user"],
    ]),
    groups: new Map([["tools", ["saw"]]]),
  });
});

test("a history that is no database is refused", async () => {
  const root = rootWith({ "var/lib/dnf/history.sqlite": "some text" });
  await expect(historyOf(root)).rejects.toThrow("history.sqlite: this is not a SQLite file");
});
