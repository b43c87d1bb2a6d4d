import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { COMMANDS } from "./options/commands.js";
import { parseCommandLine } from "./options/parse.js";
import { BINARY, EXAMPLE, stanza, workspace } from "./testing/run.js";

test("vercmp and --version print one line", () => {
  const { solvkit } = workspace();
  expect(solvkit("vercmp --dist deb 1.0~rc1 1.0")).toEqual({ status: 0, stdout: "-1\n", stderr: "" });
  expect(solvkit("vercmp --dist rpm 1:1 2 --json").stdout).toBe('{"ok":true,"result":1}\n');
  expect(solvkit("--version").stdout).toMatch(/^solvkit \d+\.\d+\.\d+\n$/);
});

test("the help names every command, and a command's own shows its examples", () => {
  const { solvkit } = workspace();
  const { stdout } = solvkit("--help");
  expect(Object.keys(COMMANDS).filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
  expect(solvkit("help lock")).toEqual(solvkit("lock --help"));
  expect(solvkit("lock -h").stdout).toContain("Examples:\n  solvkit lock --repo ");
});

test("every example in the help is a command line that parses", () => {
  for (const [name, { examples }] of Object.entries(COMMANDS)) {
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      const words = example.replace(/(^| )[|<>] [^']*$/, "").match(/'[^']*'|\S+/g) ?? [];
      expect(parseCommandLine([name, ...words]).command).toBe(name);
    }
  }
});

test("wrong usage gives status 2 and one line, and with --json a document too", () => {
  const { solvkit } = workspace();
  const message = 'Unknown command "instal"; did you mean install?';
  expect(solvkit("instal a")).toEqual({ status: 2, stdout: "", stderr: `solvkit: ${message}\n` });
  expect(JSON.parse(solvkit("instal --json").stdout)).toEqual({ ok: false, error: { code: "USAGE", message } });
});

test.each([
  ["install", "Name the packages to install"],
  ["install a --commit --yes", "--commit needs --root DIR"],
  ["install a --commit --root .", "--commit cannot ask without a terminal; add --yes"],
  ["install a --arch arm64", "install takes one --arch"],
  ["install a --flag fast", 'Unknown flag "fast"; use one of add-already-recommended, '],
  ["install a --time-limit soon", '--time-limit must be a number of seconds, not "soon"'],
  ["install a --verification-date 1/2/2024", "--verification-date must be a date such as"],
  ["download a", "download needs --dest DIR"],
  ["lock a", "lock needs either -o FILE or --check FILE"],
])("%s is refused", (line, message) => {
  const { status, stdout, stderr } = workspace().solvkit(`${line} ${EXAMPLE}`);
  expect([status, stdout, stderr.slice(0, message.length + 9)]).toEqual([2, "", `solvkit: ${message}`]);
});

test.each([
  ["missing", undefined],
  ["empty", ""],
  ["page", "<html><body>Not found</body></html>\n"],
  ["cut", '<?xml version="1.0"?>\n<metadata xmlns="http://linux.duke.edu/metadata/common"><package type="rpm"><na'],
])("a repository that is %s gives status 2 and one line that names it", (name, content) => {
  const { solvkit } = workspace(content === undefined ? {} : { [name]: content });
  const stderr = expect.stringMatching(new RegExp(`^solvkit: .*${name}[:\\d]+ .+\n$`));
  expect(solvkit(`list --repo ${name}`)).toEqual({ status: 2, stdout: "", stderr });
});

test("control characters in metadata reach neither text nor JSON", () => {
  const summary = "red\u001b[31m \u009b2J\u0007 \u202e";
  const { solvkit } = workspace({ main: stanza("a", "1", `Description: ${summary}`) });
  const escaped = String.raw`red\u001b[31m \u009b2J\u0007 \u202e`;
  expect(solvkit("list --repo main").stdout).toBe(`a  1  amd64  main  ${escaped}\n`);
  const { stdout } = solvkit("info a --repo main --json");
  expect([stdout.includes(escaped), JSON.parse(stdout).packages[0].summary]).toEqual([true, summary]);
});

test("a closed pipe ends the output quietly", async () => {
  const main = Array.from({ length: 5000 }, (_, index) => stanza(`p${index}`, "1", `Description: ${"x".repeat(200)}`));
  const { place } = workspace({ main: main.join("") });
  const child = spawn(process.execPath, [BINARY, "list", "--repo", "main"], place);
  child.stdout.once("data", () => child.stdout.destroy());
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
  expect([status, stderr]).toEqual([0, []]);
});

test("--verbose logs to standard error only", () => {
  const { stdout, stderr } = workspace().solvkit(`install oven ${EXAMPLE} --json --verbose`);
  expect(JSON.parse(stdout).ok).toBe(true);
  expect(stderr).toMatch(/solvkit: loaded example \(10\) for deb amd64.*\n.*solvkit: solved in/);
});

test("the command works where V8 refuses the saved bytecode", () => {
  const args = ["--no-opt", BINARY, "vercmp", "2", "10"];
  expect(execFileSync(process.execPath, args, { encoding: "utf8" })).toBe("-1\n");
});
