import { Random } from "../harness/random.js";

interface Package {
  readonly name: string;
  readonly version: string;
  readonly release: string;
  readonly arch: string;
  readonly repo: string;
}

const NAMES = ["elm", "Elm", "elm-doc", "elm-2", "oak", "oak.i686", "patch:oak", "yew"];
const VIRTUAL_NAMES = ["tree", "Tree", "leaf(x)", "/bin/saw"];
// No package has the epoch 0, which libsolv 0.7.23 drops as it reads a test case.
const VERSIONS = ["1", "2", "2", "2.1", "1:2", "3:2"];
const RELEASES = ["1", "1", "2", "-"];
const FILES = ["/bin/saw", "/bin/Saw", "/bin/axe", "/etc/saw", "/opt/wood/log"];
const COMPARISONS = ["=", "=", "=", "<", ">", "<=", ">="];
const KEYS = { Req: "requires", Prv: "provides", Con: "conflicts", Rec: "recommends" };
const KINDS = ["name", "provides", "filelist", "canon"];
const SPELLINGS = ["dotarch", "rel", "glob"];
const MODIFIERS = ["installedonly", "flat", "nocase", "sourceonly", "skipkind"];
const ANY_ARCH: Readonly<Record<string, string>> = { rpm: "noarch", deb: "all", haiku: "any" };
const WIDER_SCOPES = ["withsource", "withdisabled", "withbadarch"];

function evrOf({ version, release }: Package): string {
  return release === "-" ? version : `${version}-${release}`;
}

function fullName(member: Package): string {
  return `${member.name}-${evrOf(member)}.${member.arch}@${member.repo}`;
}

/** A random pool, and selection jobs that mostly aim at its packages. */
class Scene {
  readonly #random: Random;
  readonly #dist: string;
  readonly #packages: readonly Package[];

  constructor(random: Random, dist: string | undefined) {
    this.#random = random;
    this.#dist = dist ?? (random.chance(0.25) ? "deb" : "rpm");
    const names = random.sample(NAMES, random.between(2, 4));
    const archs = ["x86_64", "x86_64", "x86_64", "i686", ANY_ARCH[this.#dist], "ppc", "src", "nosrc"];
    const packages = Array.from({ length: random.between(3, 12) }, () => random.pick(archs)).map((arch) => ({
      name: random.pick(names),
      version: random.pick(VERSIONS),
      release: random.pick(RELEASES),
      arch,
      repo: !arch.endsWith("src") && random.chance(0.25) ? "system" : "shop",
    }));
    this.#packages = [...new Map(packages.map((member) => [fullName(member), member])).values()];
  }

  lines(): string[] {
    const random = this.#random;
    const lines = random.sample(["system", "shop"], 2).flatMap((repo) => this.#repoLines(repo));
    lines.push(`system ${random.chance(0.9) ? "x86_64" : "unset"} ${this.#dist} system`);
    for (const member of this.#packages) if (random.chance(0.12)) lines.push(`disable pkg ${fullName(member)}`);
    const first = random.chance(0.05) ? "all packages" : this.#selection([]);
    lines.push(`job noop ${first}`);
    for (let more = random.pick([0, 0, 0, 1, 1, 2]); more > 0; more--) {
      lines.push(`job noop ${this.#selection([random.pick(["add", "subtract", "filter"])])}`);
    }
    return [...lines, "result jobs"];
  }

  #repoLines(repo: string): string[] {
    const random = this.#random;
    const members = this.#packages.filter((member) => member.repo === repo);
    const tags = members.flatMap(({ name, version, release, arch }) => {
      const own = [
        ...random.sample(Object.keys(KEYS), random.below(4)).map((tag) => `=${tag}: ${this.#dep(tag !== "Prv")}`),
        ...random.sample(FILES, random.below(3)).map((path) => `=Fls: ${path}`),
      ];
      // libsolv sees what a source package provides only if disabled or foreign packages are asked for as well.
      const kept = own.filter((tag) => !(arch.endsWith("src") && /^=(Prv|Fls: \/bin\/saw)/.test(tag)));
      return [`=Pkg: ${name} ${version} ${release} ${arch}`, ...kept];
    });
    return [`repo ${repo} 0 testtags <inline>`, ...tags.map((tag) => `#>${tag}`)];
  }

  #dep(mayBeRich: boolean): string {
    const random = this.#random;
    if (mayBeRich && random.chance(0.25)) {
      const operator = random.pick(["|", "&", "+", "-", "<IF>", "<UNLESS>"]);
      const otherwise = operator.startsWith("<") && random.chance(0.5) ? ` <ELSE> ${this.#dep(false)}` : "";
      return `(${this.#dep(false)}) ${operator} ${this.#dep(false)}${otherwise}`;
    }
    const name = this.#depName();
    if (name.startsWith("/") || random.chance(0.6)) return name;
    return `${name} ${random.pick(COMPARISONS)} ${evrOf(random.pick(this.#packages))}`;
  }

  #depName(): string {
    return this.#random.chance(0.5) ? this.#random.pick(VIRTUAL_NAMES) : this.#random.pick(this.#packages).name;
  }

  /** The text as it is, as a glob or in other letter case. */
  #disguised(text: string): string {
    const random = this.#random;
    if (random.chance(0.55)) return text;
    // A bare star would match the marker that libsolv keeps among the provides.
    const globs = [
      `${text.slice(0, 2)}*`,
      `*${text.slice(-2)}`,
      `?${text.slice(1)}`,
      `[a-z/]${text.slice(1)}`,
      "*[!r]",
    ];
    return random.pick([...globs, text.toUpperCase(), text.replace("patch:", "")]);
  }

  #text(): { text: string; hasArch?: boolean; hasVersion?: boolean } {
    const random = this.#random;
    const member = random.pick(this.#packages);
    if (random.chance(0.15)) return { text: this.#disguised(random.pick(FILES)) };
    const name = this.#disguised(random.chance(0.2) ? random.pick(VIRTUAL_NAMES) : member.name);
    const arch = random.chance(0.3) ? `.${member.arch}` : "";
    const full = random.chance(0.5) ? evrOf(member) : member.version;
    const evr = random.chance(0.5) ? full : full.replace(/^(\d:)?/, random.pick(["", "", "0:"]));
    if (random.chance(0.45)) return { text: `${name}${arch}`, hasArch: arch !== "" };
    const compared = [`${name}${arch}`, random.pick([...COMPARISONS, "!="]), evr].join(random.pick(["", " "]));
    // libsolv 0.7.23 does not recognise the architecture of name_version_arch.
    const ending = this.#dist === "haiku" && random.chance(0.7) ? arch.replace(".", "-") : arch;
    const canonical = this.#dist === "deb" ? `${name}_${evr}` : `${name}-${evr}${ending}`;
    return { text: random.pick([compared, canonical]), hasArch: arch !== "", hasVersion: true };
  }

  #selection(modes: readonly string[]): string {
    const random = this.#random;
    const some = (words: readonly string[], share: number): string[] => words.filter(() => random.chance(share));
    const flags = (kinds: readonly string[], modifiers = [...MODIFIERS, ...WIDER_SCOPES]): string =>
      [...new Set([...kinds, ...some(SPELLINGS, 0.8), ...some(modifiers, 0.17), ...modes])].join(",") || "rel";
    if (random.chance(0.7)) {
      const { text, hasArch, hasVersion } = this.#text();
      const kinds = [random.pick(KINDS), ...some(KINDS, 0.6)];
      // In a wider scope libsolv ignores the extra providers of name.arch, and a version makes it lose the arch bit.
      const staysNarrow = hasArch && (hasVersion || kinds.includes("provides"));
      return `selection ${text} ${flags(kinds, staysNarrow ? MODIFIERS : undefined)}`;
    }
    const kind = random.pick(["matchdeps", "matchdeps", "matchdepid", "matchsolvable"]);
    const key = random.pick([...Object.values(KEYS), ...(kind === "matchsolvable" ? [] : ["name"])]);
    const head = `selection_${kind} solvable:${key}`;
    if (kind === "matchsolvable") return `${head} ${fullName(random.pick(this.#packages))} ${flags([])}`;
    const what =
      kind === "matchdepid" ? this.#dep(true) : this.#dep(false).replace(/^\S+/, (name) => this.#disguised(name));
    return `${head} ${what} ${flags(some(["depstr"], 0.2))}`;
  }
}

/** The lines of selection case `number` of a seed. Without a `dist`, it is rpm or deb. */
export function generateSelectionCase(seed: number, number: number, dist?: "haiku"): string[] {
  return new Scene(new Random(Math.imul(seed, 1_000_003) + number), dist).lines();
}
