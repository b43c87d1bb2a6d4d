import type { Random } from "../harness/random.js";

/** A generated package. `tags` are its testtags lines after the first. */
export interface RandomPackage {
  readonly name: string;
  readonly version: number;
  readonly release: number;
  readonly arch: string;
  readonly tags: readonly string[];
}

const NAMES = ["a", "b", "c", "d", "e", "f", "g", "h"];
const VIRTUALS = ["v", "w"];
const VERSION_SETS = [[1], [2], [1, 2], [1, 2], [2, 3], [1, 2, 3], [1, 2, 3]];
const VENDORS = ["north", "south", "north-east"];

/** The vocabulary of one case. Each case leans on a few features, so that they meet often. */
export class Vocabulary {
  readonly names: readonly string[];
  readonly archs: readonly string[];
  /** The versions that each name is to have, oldest first. */
  readonly versions: ReadonlyMap<string, readonly number[]>;
  private readonly random: Random;
  private readonly vendors: readonly string[];
  private readonly richness: number;
  private readonly rates: readonly (readonly [tag: string, rate: number])[];

  constructor(random: Random, noarch: string) {
    const sometimes = (chance: number, rate: number): number => (random.chance(chance) ? rate : 0);
    this.random = random;
    this.names = NAMES.slice(0, random.between(3, NAMES.length));
    this.versions = new Map(this.names.map((name) => [name, random.pick(VERSION_SETS)]));
    this.archs = random.chance(0.35) ? ["x86_64", "x86_64", "x86_64", "i686", "i686", noarch, "i586"] : [noarch];
    if (this.archs.length > 1 && random.chance(0.1)) this.archs = [...this.archs, "ppc"];
    this.vendors = random.chance(0.3) ? VENDORS : [];
    this.richness = sometimes(0.35, 0.25);
    this.rates = [
      ["Prv", random.pick([0.25, 0.45])],
      ["Req", random.pick([0.35, 0.5, 0.65])],
      ["Prq", sometimes(0.2, 0.1)],
      ["Con", sometimes(0.8, random.pick([0.2, 0.35]))],
      ["Obs", sometimes(0.5, 0.15)],
      ["Rec", sometimes(0.5, 0.25)],
      ["Sug", sometimes(0.25, 0.15)],
      ["Sup", sometimes(0.35, 0.15)],
      ["Enh", sometimes(0.2, 0.15)],
    ];
  }

  /** A name, often with a version range, which nearly always holds one of its versions. */
  ranged(name: string): string {
    const { random } = this;
    const versions = this.versions.get(name);
    if (random.chance(versions ? 0.45 : 0.8)) return name;
    const version = random.pick(versions && random.chance(0.95) ? versions : [1, 2, 3]);
    const ranges = [`= ${version}`, `= ${version}`, `>= ${version}`, `<= ${version}`, `= ${version}-1`];
    return `${name} ${random.pick([...ranges, `< ${version + 1}`, `> ${version - 1}`])}`;
  }

  /** A dependency for the list with this tag. */
  dependency(tag: string, owner?: string): string {
    const { random } = this;
    const others = this.names.filter((name) => name !== owner || random.chance(0.15));
    const simple = (): string => this.ranged(random.chance(0.2) ? random.pick(VIRTUALS) : random.pick(others));
    if (tag === "Obs") return this.ranged(random.pick(others));
    if (tag === "Prv") {
      const name = random.chance(0.7) ? random.pick(VIRTUALS) : random.pick(others);
      return random.chance(0.5) ? name : `${name} = ${random.between(1, 3)}`;
    }
    if (!random.chance(this.richness)) return simple();
    const operand = (): string => (random.chance(0.15) ? `(${simple()} ${random.pick("|&")} ${simple()})` : simple());
    const operator = random.pick(["|", "|", "&", "+", "-", "<IF>", "<IF>"]);
    if (operator === "+" || operator === "-") return `${simple()} ${operator} ${simple()}`;
    if (operator !== "<IF>") return `${operand()} ${operator} ${operand()}`;
    // rpm allows `unless` only where any alternative counts.
    const condition = ["Con", "Sup", "Enh"].includes(tag) && random.chance(0.6) ? "<UNLESS>" : "<IF>";
    // libsolv 0.7.23 does not look at the condition of a weak `if ... else`.
    const hasElse = tag !== "Rec" && tag !== "Sug" && random.chance(0.3);
    return `${operand()} ${condition} ${simple()}${hasElse ? ` <ELSE> ${simple()}` : ""}`;
  }

  /** A new package of this name. */
  package(name: string, version: number): RandomPackage {
    const { random } = this;
    const tags: string[] = [];
    for (const [tag, rate] of this.rates) {
      for (let count = 0; count < 3 && random.chance(rate); count++) {
        const dep = this.dependency(tag, name);
        tags.push(`=${tag}: ${dep}`);
        if (tag === "Obs" && random.chance(0.5)) tags.push(`=Prv: ${dep.split(" ")[0]} = ${random.between(1, 3)}`);
      }
    }
    if (this.vendors.length > 0 && random.chance(0.85)) tags.push(`=Vnd: ${random.pick(this.vendors)}`);
    const release = random.chance(0.07) ? 2 : 1;
    return { name, version, release, arch: random.pick(this.archs), tags };
  }
}

/** `name-version-release.arch`. */
export function fullName({ name, version, release, arch }: RandomPackage): string {
  return `${name}-${version}-${release}.${arch}`;
}

/** A repository as lines of a test case. Of packages with one full name, the first is kept. */
export function repoLines(name: string, priority: string, packages: readonly RandomPackage[]): string[] {
  const names = packages.map(fullName);
  const lines = packages
    .filter((member, at) => names.indexOf(fullName(member)) === at)
    .flatMap((member) => [`=Pkg: ${member.name} ${member.version} ${member.release} ${member.arch}`, ...member.tags]);
  return [`repo ${name} ${priority} testtags <inline>`, ...lines.map((line) => `#>${line}`)];
}
