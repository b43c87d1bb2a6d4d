import {
  type Answer,
  changesOf,
  itemsOf,
  labelOf,
  type Package,
  type Repository,
  type Request,
  type Scenario,
} from "@solvkit/scenarios";
import { readUnpacked } from "solvkit/io";
import { corpusPath } from "../../harness/corpus.js";
import type { Random } from "../../harness/random.js";
import { nameIn } from "../tool.js";

/** What the server has been asked for, besides the packages that every Debian system has. */
const SERVER = [
  ...["openssh-server", "apache2", "libapache2-mod-php", "php-curl", "postgresql", "postfix", "bind9", "samba"],
  ...["git", "curl", "rsync", "sudo", "vim", "build-essential", "python3-pip", "libssl-dev", "default-jre-headless"],
  ...["imagemagick", "redis-server", "linux-image-amd64", "libc6:i386", "libssl3:i386", "libxml2:i386"],
];
const BASE_PRIORITIES = ["required", "important", "standard"];
const FOREIGN_SAMPLE = 1500;
/** The fields that bear on no plan, or that the writer of roots makes. */
const DROPPED = /^(Package|Version|Architecture|Filename|Size|Description.*|Tag|Homepage|Maintainer|MD5sum|SHA256)$/;

async function readIndex(folder: string): Promise<Package[]> {
  const text = new TextDecoder().decode(await readUnpacked(corpusPath("debian-12", folder, "Packages.xz")));
  return text
    .trimEnd()
    .split("\n\n")
    .map((stanza) => {
      const pairs = [...stanza.matchAll(/^(\S+): (.*)/gm)].map(([, key, value]) => [key, value]);
      const { Package: name, Version: version, Architecture: arch } = Object.fromEntries(pairs);
      return {
        name,
        version,
        arch,
        marks: [],
        fields: Object.fromEntries(pairs.filter(([key]) => !DROPPED.test(key))),
      };
    });
}

/** The names that `start` leads to by dependencies, with all their alternatives. */
function closureOf(start: readonly string[], packages: readonly Package[]): Set<string> {
  const byName = new Map<string, Package[]>();
  for (const pkg of packages) byName.set(pkg.name, [...(byName.get(pkg.name) ?? []), pkg]);
  const names = new Set(start);
  for (const name of names) {
    for (const pkg of byName.get(name) ?? []) {
      const entries = ["Pre-Depends", "Depends"].flatMap((field) => itemsOf(pkg, field));
      for (const alternative of entries.flatMap((entry) => entry.split(/\s*\|\s*/))) names.add(nameIn(alternative));
    }
  }
  return names;
}

/**
 * Debian 12 and its security suite, with a server that has had no security update. The corpus has only amd64, so the
 * i386 index is made up: a part of the amd64 one that is closed under dependencies, relabelled.
 */
export class DebianWorld {
  private readonly main: Repository;
  private readonly security: Repository;
  private readonly foreign: readonly string[];
  private readonly random: Random;
  private installed: readonly Package[] = [];

  static async load(random: Random): Promise<DebianWorld> {
    return new DebianWorld(await readIndex("main"), await readIndex("security"), random);
  }

  private constructor(main: readonly Package[], security: readonly Package[], random: Random) {
    const built = main.filter(({ arch }) => arch === "amd64");
    const sample = random.sample(built, FOREIGN_SAMPLE).map(({ name }) => name);
    const names = closureOf([...SERVER.map(nameIn), ...sample], [...main, ...security]);
    const repository = (name: string, attributes: Repository["attributes"], own: readonly Package[]): Repository => {
      const twins = own.filter((pkg) => pkg.arch === "amd64" && names.has(pkg.name));
      return { name, attributes, packages: [...own, ...twins.map((pkg) => ({ ...pkg, arch: "i386" }))] };
    };
    this.main = repository("stable", { codename: "bookworm" }, main);
    this.security = repository("stable-security", { codename: "bookworm-security" }, security);
    this.foreign = built.flatMap(({ name }) => (names.has(name) ? `${name}:i386` : []));
    this.random = random;
  }

  /** The server's first installation: from the main suite alone, into an empty root. */
  get setUp(): Scenario {
    const base = this.main.packages.filter(
      ({ arch, fields }) => arch !== "i386" && BASE_PRIORITIES.includes(fields.Priority),
    );
    const install = [...new Set([...base.map(({ name }) => name), ...SERVER])];
    return {
      comments: [],
      manager: "apt",
      archs: ["amd64", "i386"],
      repositories: [this.main],
      installed: [],
      files: {},
      request: { install },
    };
  }

  /** The server that a plan for `setUp` makes, now with the security suite. */
  serverFrom(plan: Answer): Scenario {
    const { setUp } = this;
    const labels = new Set(changesOf(plan, "+").map(labelOf));
    const asked = new Set(setUp.request.install);
    this.installed = this.main.packages
      .filter((pkg) => labels.has(labelOf(pkg)))
      .map((pkg) => ({ ...pkg, marks: asked.has(specOf(pkg)) ? [] : ["automatic"] }));
    return { ...setUp, repositories: [this.main, this.security], installed: this.installed, request: {} };
  }

  request(): { kind: string; request: Request } {
    const { random, main, security, installed } = this;
    const fixed = new Set(security.packages.map(({ name }) => name));
    const lagging = installed.filter(({ name }) => fixed.has(name));
    const removable = installed.filter(({ fields }) => fields.Priority === "optional");
    const some = (packages: readonly Package[]): string[] =>
      Array.from({ length: random.pick([1, 1, 2, 3]) }, () => specOf(random.pick(packages)));
    const suite = (): string => random.pick(["stable", "bookworm", "stable-security", "bookworm-security"]);
    const kinds: [kind: string, share: number, make: () => Request][] = [
      ["install", 5, () => ({ install: some(main.packages) })],
      ["install of a fixed package", 3, () => ({ install: some(security.packages) })],
      ["foreign install", 3, () => ({ install: [random.pick(this.foreign)] })],
      ["pkg/suite", 2, () => ({ install: [`${specOf(random.pick(security.packages))}/${suite()}`] })],
      ["upgrade by name", 2, () => ({ [random.pick(["install", "update"])]: some(lagging) })],
      ["removal", 3, () => ({ remove: some(removable), allowErasing: true, cleanDeps: random.chance(0.4) })],
      ["install and removal", 1, () => ({ install: some(main.packages), remove: some(removable), allowErasing: true })],
      [
        "upgrade of all",
        1,
        () => ({
          [random.pick(["update", "distUpgrade"])]: "all",
          ...(random.chance(0.6) ? { install: some(main.packages) } : {}),
        }),
      ],
    ];
    const [kind, , make] = random.pick(kinds.flatMap((one) => Array.from({ length: one[1] }, () => one)));
    return { kind, request: make() };
  }
}

function specOf({ name, arch }: Package): string {
  return arch === "i386" ? `${name}:i386` : name;
}
