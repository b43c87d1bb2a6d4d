import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { answerLines, formatScenario, parseScenario, rootFiles, type Scenario, writeFiles } from "@solvkit/scenarios";
import { apt } from "./scenarios/apt/tool.js";
import { compare, type Outcome, recorded } from "./scenarios/compare.js";
import { dnf } from "./scenarios/dnf/tool.js";
import { pacman } from "./scenarios/pacman/tool.js";
import { shrink } from "./scenarios/shrink.js";
import { generated } from "./scenarios/suite.js";
import type { Tool } from "./scenarios/tool.js";
import { type Bench, withBench } from "./scenarios/trial.js";
import { zypper } from "./scenarios/zypper/tool.js";

const USAGE = `Usage: node tools/conformance/dist/scenario.js COMMAND SCENARIO...
  show SCENARIO...       Print it with the tool's answer, and solvkit's
  explain SCENARIO...    The same, with all that the tool and solvkit say
  shrink SCENARIO...     Print the smallest scenario with the same outcome
  record FILE...         Write the tool's answer into the file
  root SCENARIO FOLDER   Make its system in a folder
A SCENARIO is a file, or a generated one such as apt:17, or apt:17:5 for the seed 5.`;

function toolNamed(name: string): Tool {
  const tool = [apt, dnf, zypper, pacman].find(({ manager }) => manager === name);
  if (!tool) throw new Error(`There is no ${name} to ask`);
  return tool;
}

function load(source: string): Scenario {
  const [, name, number, seed = 1] = /^(\w+):(\d+)(?::(\d+))?$/.exec(source) ?? [];
  if (name) return generated(toolNamed(name), Number(seed), Number(number));
  return parseScenario(readFileSync(source, "utf8"), source);
}

function remark(text: string): void {
  console.error(text.trimEnd().replace(/^/gm, "# "));
}

function report(source: string, outcome: Outcome): void {
  if (outcome.kind === "skipped") remark(`${source}: skipped, ${outcome.reason}`);
  else remark([`${source}: ${outcome.kind}; solvkit answers:`, ...answerLines(outcome.ours)].join("\n  "));
}

async function examine(command: string, source: string, scenario: Scenario, bench: Bench): Promise<void> {
  if (command === "explain") {
    bench.onOutput = ({ program, args }, { status, stdout, stderr }) =>
      remark(`$ ${program} ${args.join(" ")}\n${stdout}${stderr}status ${status}`);
  }
  const trial = await bench.trial(scenario);
  const [result, outcome] =
    command === "shrink" ? await shrink(bench, scenario) : [scenario, await compare(bench.tool, trial)];
  const text = formatScenario(recorded(result, outcome));
  if (command === "record") writeFileSync(source, text);
  else process.stdout.write(text);
  report(source, outcome);
  if (command === "explain") await trial.own(remark);
}

const [command, ...sources] = process.argv.slice(2);
if (command === "root" && sources.length === 2) {
  const root = resolve(sources[1]);
  writeFiles(await rootFiles(load(sources[0]), root), root);
} else if (["show", "explain", "shrink", "record"].includes(command) && sources.length > 0) {
  for (const source of sources) {
    const scenario = load(source);
    await withBench(toolNamed(scenario.manager), (bench) => examine(command, source, scenario, bench));
  }
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
