import { COMMANDS, type CommandName } from "../options/commands.js";
import { COMMAND_OPTIONS, type OptionRow, SHARED_OPTIONS } from "../options/table.js";
import type { Line } from "../terminal/output.js";

const SPECS = [
  "  curl   curl=7.88.1-10   'bash >= 5'   glibc.i686   bash-5.1.8-2.el9.x86_64   'python3-*'",
  "  /usr/bin/env   a provided name   pattern:base   @group   ./package.rpm   name@tag   name~1.2",
];

const STATUSES = [
  "  0 done   1 the answer is no   2 wrong usage or unreadable input",
  "  3 a download, checksum or signature failed   4 a commit failed   5 out of time",
];

function section(title: string, lines: readonly string[]): Line[] {
  return lines.length > 0 ? ["", { text: `${title}:`, style: "bold" }, ...lines] : [];
}

function optionLines(rows: readonly (readonly [string, OptionRow])[]): string[] {
  return rows.map(([name, { short, value, help }]) => {
    return `  ${`${short ? `-${short}, ` : ""}--${name} ${value ?? ""}`.padEnd(28)} ${help}`;
  });
}

function sharedSections(isShown: (group: string) => boolean): Line[] {
  const groups = Object.entries(SHARED_OPTIONS).filter(([group]) => isShown(group));
  return groups.flatMap(([group, rows]) => section(group, optionLines(Object.entries(rows))));
}

function overview(): Line[] {
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(15)} ${summary}`);
  const examples = (["install", "why", "check", "lock"] as const).map(
    (name) => `  solvkit ${name} ${COMMANDS[name].examples[0]}`,
  );
  return [
    "Usage: solvkit COMMAND [ARGUMENT...] [OPTION...]",
    "",
    "Resolves rpm, Debian, Arch and Alpine packages. Nothing changes without --commit.",
    '"solvkit COMMAND --help" shows the options and examples of a command.',
    ...section("Commands", commands),
    ...section("Examples", examples),
    ...section("A SPEC is one of", SPECS),
    ...sharedSections(() => true),
    ...section("Exit status", STATUSES),
  ];
}

/** The help of a command, or of the whole program. */
export function helpLines(name: CommandName | undefined): Line[] {
  if (name === undefined) return overview();
  const { usage, summary, examples, options = [], solves } = COMMANDS[name];
  const readsSources = name !== "vercmp" && name !== "testcase";
  const own = options.map((option) => [option, COMMAND_OPTIONS[option]] as const);
  const { dist, policy } = SHARED_OPTIONS.Sources;
  const forVercmp = Object.entries({ dist: { ...dist, help: "rpm (default), deb, arch, apk or haiku" }, policy });
  return [
    `Usage: solvkit ${name} ${usage}`.trimEnd(),
    "",
    `${summary}.`,
    ...section(
      "Examples",
      examples.map((example) => `  solvkit ${name} ${example}`),
    ),
    ...section("A SPEC is one of", usage.includes("SPEC") ? SPECS : []),
    ...section("Options", optionLines(name === "vercmp" ? forVercmp : own)),
    ...sharedSections((group) => group === "General" || (group === "Solving" ? solves === true : readsSources)),
  ];
}
