import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { BINARY, EXAMPLE, workspace } from "../testing/run.js";

test.each([
  ["bash", "solvkit why", "why\nwhy-not\n"],
  ["bash", "solvkit graph --format ", "dot\nmermaid\n"],
  ["bash", "solvkit graph --format=m", "mermaid\n"],
  ["bash", "solvkit list --ht", ""],
  ["zsh", "solvkit upgrade --secu", "--security:Only what security advisories call for\n"],
  ["fish", `solvkit install ${EXAMPLE} --exclude=rye`, "--exclude=rye-flour\n"],
  ["fish", "solvkit install --repo 'example/Packages' --arch=amd64 f", "flour\nfreezer\n"],
])("%s completes %j", (shell, line, stdout) => {
  expect(workspace().solvkit(`completion ${shell} --line`, line)).toEqual({ status: 0, stdout, stderr: "" });
});

test("file names are left to the shell", () => {
  expect(workspace().solvkit("completion bash --line", "solvkit list --repo ")).toEqual({
    status: 1,
    stdout: "",
    stderr: "",
  });
});

test("bash's script fills in a package", () => {
  const script = `solvkit() { "$NODE" "$BINARY" "$@"; }; eval "$(solvkit completion bash)"
    COMP_LINE="solvkit info ${EXAMPLE} bak"; COMP_POINT=999; _solvkit solvkit; echo "$COMPREPLY"`;
  const { cwd, env } = workspace().place;
  const all = { ...env, PATH: process.env.PATH, NODE: process.execPath, BINARY };
  expect(spawnSync("bash", ["-c", script], { cwd, env: all, encoding: "utf8" }).stdout).toBe("bakery\n");
});
