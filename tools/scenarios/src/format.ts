import { type Answer, labelOf, type Package, type Repository, type Scenario } from "./scenario.js";

function section(head: string, body: readonly string[]): string[] {
  return ["", head, ...body.map((line) => `  ${line}`)];
}

function packageLine(pkg: Package): string {
  const fields = Object.entries(pkg.fields).map(([key, value]) => `${key}: ${value}`);
  return [[labelOf(pkg), ...pkg.marks].join(" "), ...fields].join("; ");
}

function repositorySection({ name, attributes, packages }: Repository): string[] {
  const words = Object.entries(attributes).map(([key, value]) => `${key}=${/\s/.test(value) ? `"${value}"` : value}`);
  return section(["repo", name, ...words].join(" "), packages.map(packageLine));
}

function fileSection([path, text]: [string, string]): string[] {
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
  return section(
    `file ${path}`,
    lines.map((line) => (line ? `| ${line}` : "|")),
  );
}

/** The body of an `answer` or `meant` section. */
export function answerLines(answer: Answer): readonly string[] {
  return "changes" in answer ? answer.changes : [answer.refused ? `refused: ${answer.refused}` : "refused"];
}

/** The text that `parseScenario` reads. */
export function formatScenario(scenario: Scenario): string {
  const { comments, manager, archs, repositories, installed, files, request, answer, meant } = scenario;
  const options = Object.entries(request).filter(([, value]) => value !== undefined);
  const lines = [
    ...comments.map((comment) => `# ${comment}`.trimEnd()),
    `manager ${manager}`,
    `arch ${archs.join(" ")}`,
    ...repositories.flatMap(repositorySection),
    ...(installed.length > 0 ? section("installed", installed.map(packageLine)) : []),
    ...Object.entries(files).flatMap(fileSection),
    ...section(
      "request",
      options.map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
    ),
    ...(answer ? section("answer", answerLines(answer)) : []),
    ...(meant ? section(`meant ${meant.kind}`, answerLines(meant.answer)) : []),
  ];
  return `${lines.join("\n")}\n`;
}
