import { expect, test } from "vitest";
import { EXAMPLE, stanza, workspace } from "../testing/run.js";

test("why shows the chain from the request down", () => {
  expect(workspace().solvkit(`why libheat5 --install yeast bakery ${EXAMPLE}`).stdout).toBe(`bakery 2.4-1 was asked for
└─ bakery needs oven >= 3: oven 3.1-2
   └─ oven needs libheat5 >= 5.2: libheat5 5.3-1
libheat5 takes 820.0 KiB.
`);
});

test("why-not gives status 1 only if something keeps the package out", () => {
  const { solvkit } = workspace();
  expect(solvkit(`why-not freezer --install bakery ${EXAMPLE}`)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("libheat5"),
  });
  expect(solvkit(`why-not freezer ${EXAMPLE}`)).toMatchObject({
    status: 0,
    stdout: "freezer can be installed, but nothing asks for it.\n",
  });
});

test("graph draws the plan, and keeps a failure out of the drawing", () => {
  const { solvkit } = workspace();
  expect(solvkit(`graph oven --format mermaid ${EXAMPLE}`).stdout).toBe(
    'flowchart LR\n  p0["libheat5 5.3-1"]\n  p1[["oven 3.1-2"]]\n  p1 --> p0\n',
  );
  expect(solvkit(`graph oven ${EXAMPLE}`).stdout).toMatch(/^digraph plan \{\n.*\n {2}p1 -> p0;\n\}\n$/s);
  expect(solvkit(`graph oven freezer ${EXAMPLE}`)).toMatchObject({ status: 1, stdout: "" });
});

test("check lists the broken packages and gives status 1", () => {
  const { solvkit } = workspace({ more: stanza("toaster", "1", "Depends: bread") });
  expect(solvkit(`check ${EXAMPLE}`)).toEqual({
    status: 0,
    stdout: "Checked 10 packages: all can be installed.\n",
    stderr: "",
  });
  const { status, stdout } = solvkit(`check ${EXAMPLE} --repo more --json`);
  const toaster = { name: "toaster", evr: "1", arch: "amd64", repo: "more" };
  expect([status, JSON.parse(stdout)]).toEqual([
    1,
    {
      ok: false,
      checked: 11,
      broken: [
        {
          package: toaster,
          summary: "needs bread, which nothing provides",
          rootCause: "a package needs bread, which nothing provides",
        },
      ],
    },
  ]);
});
