import type { Random } from "../harness/random.js";

const WORDS = ["0", "00", "1", "01", "2", "9", "10", "18446744073709551617", "a", "ab", "b", "Z", "rc", ""];
const SEPARATORS = ["", ".", ".", "..", "_", "+", "~", "~", "^"];
const OPERATORS = ["<", "<=", "=", ">=", ">=", ">", ">", "<>", "<=>"];

interface Version {
  /** With its epoch. */
  readonly version: string;
  readonly release: string | undefined;
}

function pieces(random: Random): string {
  const rest = Array.from({ length: random.below(3) }, () => random.pick(SEPARATORS) + random.pick(WORDS));
  return random.pick(["0", "1", "2", "r"]) + rest.join("");
}

/** Versions that share most of their text, since that is where orders differ. */
function similarVersions(random: Random, count: number): Version[] {
  // No epoch is 0, which libsolv 0.7.23 drops as it reads a test case.
  const makers = [
    () => (random.chance(0.15) ? random.pick(["1:", "2:", "10:"]) : ""),
    () => pieces(random),
    () => (random.chance(0.6) ? random.pick(SEPARATORS) + random.pick(WORDS) : ""),
    () => (random.chance(0.6) ? pieces(random) : ""),
  ];
  const model = makers.map((make) => make());
  return Array.from({ length: count }, () => {
    const [epoch, start, end, release] = model.map((part, at) => (random.chance(0.35) ? makers[at]() : part));
    return { version: epoch + start + end, release: release || undefined };
  });
}

function evr({ version, release }: Version): string {
  return release ? `${version}-${release}` : version;
}

function caseOf(tags: readonly string[], jobs: readonly string[]): string[] {
  const repo = ["repo one 0 testtags <inline>", ...tags.map((tag) => `#>${tag}`)];
  return [...repo, "system x86_64 haiku", ...jobs, "result transaction,problems"];
}

/** Two names have the same two versions in opposite order, so the two that are installed tell older, equal or newer. */
export function orderCase(random: Random): string[] {
  const [one, other] = similarVersions(random, 2).map(({ version, release }) => `${version} ${release ?? "-"} any`);
  const tags = [`a ${one}`, `a ${other}`, `b ${other}`, `b ${one}`].map((text) => `=Pkg: ${text}`);
  return caseOf(tags, ["job install name a", "job install name b"]);
}

/** A requirement against a provide that mostly has a compatibility version. */
export function compatCase(random: Random): string[] {
  const plain = (): string => `${random.between(1, 4)}${random.pick(["", "", "-1", "-2", "~rc"])}`;
  const [version, oldest, bound] = random.chance(0.5)
    ? similarVersions(random, 3).map(evr)
    : [plain(), plain(), plain()];
  const provide = `x = ${version}${random.chance(0.85) ? ` compat >= ${oldest}` : ""}`;
  const need = random.chance(0.05) ? "x" : `x ${random.pick(OPERATORS)} ${bound}`;
  return caseOf(
    ["=Pkg: lib 1 1 any", `=Prv: ${provide}`, "=Pkg: app 1 1 any", `=Req: ${need}`],
    ["job install name app"],
  );
}

/** A random solver case in which some versioned provides have a compatibility version. */
export function withCompat(random: Random, lines: readonly string[]): string[] {
  return lines.map((line) =>
    /^#>=Prv: \S+ = \d$/.test(line) && random.chance(0.5) ? `${line} compat >= ${random.between(1, 3)}` : line,
  );
}

/** The same solver case on a Haiku system. */
export function asHaiku(lines: readonly string[]): string[] {
  const isDeb = lines.includes("system x86_64 deb system");
  const anyArch = isDeb ? /(?<=[ .])all(?=@|$| \[)/g : /\bnoarch\b/g;
  return lines.map((line) => line.replace(anyArch, "any").replace(/^(system \S+) \w+/, "$1 haiku"));
}

/** The same case on an rpm system, whose dependencies match most like Haiku's. */
export function asRpm(lines: readonly string[]): string[] {
  return lines.map((line) => line.replace(/\bany\b/g, "noarch").replace(/^(system \S+) \w+/, "$1 rpm"));
}
