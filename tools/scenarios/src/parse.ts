import { type Answer, MANAGERS, MEANT_KINDS, type Package, type Repository, type Scenario } from "./scenario.js";

interface Line {
  readonly text: string;
  readonly place: string;
}

/** A line at the margin, and the indented ones below it. */
interface Section extends Line {
  readonly body: Line[];
}

function fail({ place }: Pick<Line, "place">, reason: string): never {
  throw new SyntaxError(`${place}: ${reason}`);
}

function sectionsOf(lines: readonly Line[]): Section[] {
  const sections: Section[] = [];
  for (const line of lines.filter(({ text }) => !/^\s*(#|$)/.test(text))) {
    if (/^\S/.test(line.text)) sections.push({ ...line, body: [] });
    else (sections.at(-1) ?? fail(line, "expected a section")).body.push({ ...line, text: line.text.trimStart() });
  }
  return sections;
}

function oneOf<Word extends string>(words: readonly Word[], word: string, line: Line): Word {
  return words.find((known) => known === word) ?? fail(line, `expected one of ${words.join(", ")}`);
}

function add<Value>(record: Record<string, Value>, key: string, value: Value, line: Line): void {
  if (Object.hasOwn(record, key)) fail(line, `"${key}" is given twice`);
  record[key] = value;
}

function pairOf(text: string, line: Line): [string, string] {
  const [, key, value] = /^([\w-]+):\s*(.*)$/.exec(text.trim()) ?? fail(line, `expected "KEY: VALUE", not "${text}"`);
  return [key, value];
}

function packageOf(line: Line): Package {
  const [head, ...rest] = line.text.split(";");
  const [name, version, arch, ...marks] = head.trim().split(/\s+/);
  if (!arch) fail(line, 'expected "NAME VERSION ARCH"');
  const fields: Record<string, string> = {};
  for (const text of rest) add(fields, ...pairOf(text, line), line);
  return { name, version, arch, marks, fields };
}

function repositoryOf(section: Section, [name, ...words]: readonly string[]): Repository {
  if (!/^\w[\w.-]*$/.test(name ?? "")) fail(section, "expected the name of the repository");
  const attributes: Record<string, string> = {};
  for (const word of words) {
    const [, key, value] = /^([\w-]+)=(.*)$/.exec(word) ?? fail(section, `expected "KEY=VALUE", not "${word}"`);
    add(attributes, key, value.replace(/^"(.*)"$/, "$1"), section);
  }
  const marked = section.body.find((line) => packageOf(line).marks.length > 0);
  if (marked) fail(marked, 'only an installed package has marks; a field follows ";"');
  return { name, attributes, packages: section.body.map(packageOf) };
}

function fileText({ body }: Section): string {
  const lines = body.map((line) => (/^\| ?(.*)$/.exec(line.text) ?? fail(line, 'a line of a file starts with "|"'))[1]);
  return lines.map((text) => `${text}\n`).join("");
}

function jsonOf(text: string, line: Line): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return fail(line, `${text} is not JSON`);
  }
}

function answerOf({ body }: Section): Answer {
  const refusal = body.length === 1 ? /^refused(?::\s*(.*))?$/.exec(body[0].text.trim()) : null;
  if (refusal) return { refused: refusal[1] ?? "" };
  const odd = body.find(({ text }) => !/^[-+](\s+\S+){3}\s*$/.test(text));
  if (odd) fail(odd, 'expected "+ NAME VERSION ARCH", "- NAME VERSION ARCH", or "refused" alone');
  return { changes: body.map(({ text }) => text.trim().replace(/\s+/g, " ")).sort() };
}

/** Reads a scenario. A SyntaxError names the file and line of what is wrong. */
export function parseScenario(source: string, file = "scenario"): Scenario {
  const lines = source
    .replace(/^\uFEFF/, "")
    .split(/\r\n?|\n/)
    .map((text, at) => ({ text, place: `${file}:${at + 1}` }));
  const garbled = lines.find(({ text }) => text.includes("\uFFFD"));
  if (garbled) fail(garbled, "the text is not UTF-8");
  const repositories: Record<string, Repository> = {};
  const files: Record<string, string> = {};
  const request: Record<string, unknown> = {};
  const seen: Record<string, true> = {};
  let parts: Partial<Scenario> = {};
  for (const section of sectionsOf(lines)) {
    const [keyword, ...words] = section.text.match(/(?:[^\s"]|"[^"]*")+|"/g) ?? [""];
    if (keyword !== "repo" && keyword !== "file") add(seen, keyword, true, section);
    if (/^(manager|arch)$/.test(keyword) && section.body.length > 0) fail(section.body[0], "expected a section");
    if (/^(installed|request|answer)$/.test(keyword) && words.length > 0) fail(section, `"${keyword}" stands alone`);
    if (keyword === "manager") parts = { ...parts, manager: oneOf(MANAGERS, words.join(" "), section) };
    else if (keyword === "arch") parts = { ...parts, archs: words };
    else if (keyword === "repo") add(repositories, words[0], repositoryOf(section, words), section);
    else if (keyword === "installed") parts = { ...parts, installed: section.body.map(packageOf) };
    else if (keyword === "answer") parts = { ...parts, answer: answerOf(section) };
    else if (keyword === "meant") {
      parts = { ...parts, meant: { kind: oneOf(MEANT_KINDS, words.join(" "), section), answer: answerOf(section) } };
    } else if (keyword === "file") {
      if (words.length !== 1 || /^\/|(^|\/)\.\.(\/|$)/.test(words[0])) fail(section, "expected a path within the root");
      add(files, words[0], fileText(section), section);
    } else if (keyword === "request") {
      for (const line of section.body) {
        const [key, value] = pairOf(line.text, line);
        add(request, key, jsonOf(value, line), line);
      }
    } else fail(section, `there is no section "${keyword}"`);
  }
  const { manager, archs, installed = [] } = parts;
  if (!manager || !archs?.length || !seen.request) fail({ place: file }, 'expected "manager", "arch" and "request"');
  const comments = lines.filter(({ text }) => text.startsWith("#")).map(({ text }) => text.replace(/^# ?/, ""));
  return { ...parts, comments, manager, archs, repositories: Object.values(repositories), installed, files, request };
}
