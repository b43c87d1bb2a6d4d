import { expect, test } from "vitest";
import { EXAMPLE, workspace } from "../testing/run.js";

test.each([
  ["list oven *flour", ["flour", "oven", "oven", "rye-flour"]],
  ["search ground wheat", ["flour"]],
  ["search nonesuch", []],
  ["what-provides leavening", ["yeast"]],
  ["what-requires yeast", ["bakery"]],
  ["patterns", []],
  ["patches", []],
])("%s", (line, names) => {
  const { status, stdout } = workspace().solvkit(`${line} ${EXAMPLE} --json`);
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { ok: true, packages: names.map((name) => ({ name })) }]);
});

test("info describes a package in a block", () => {
  expect(workspace().solvkit("info /usr/bin/bake --repo example/primary.xml").stdout).toMatchInlineSnapshot(`
    "Name           : oven
    Version        : 3.1-1
    Architecture   : x86_64
    Repository     : example
    Installed      : no
    Summary        : Keeps a steady 230 degrees
    Source         : oven-3.1-1.src.rpm
    Source version : 3.1-1
    Package URL    : pkg:rpm/unknown/oven@3.1-1?arch=x86_64
    File           : Packages/oven-3.1-1.x86_64.rpm
    Checksum       : sha256:4908abbcc9666d67bb3e67feafaad6c9856a0646cc8a6e62e001d630b309c5fd
    Download size  : 890.6 KiB
    Installed size : 3.0 MiB
    Provides       : oven = 3.1-1
    "
  `);
});
