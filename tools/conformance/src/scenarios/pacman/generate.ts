import { itemsOf, type Package, type Repository, type Request, type Scenario } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { nameIn } from "../tool.js";
import { sometimes, weighted } from "../world/choices.js";
import { inventDistribution } from "./distribution.js";
import { GROUPS, inventTangle, type Packages, TANGLE } from "./tangle.js";

const VERBS = { install: 36, remove: 16, upgrade: 20, both: 10, full: 8, autoremove: 5, again: 5 };
const USAGES = ["Sync Search", "Install", "Upgrade", "Sync Install Upgrade", "All"];

/** Picks the subjects of requests and settings. */
class Picker {
  readonly #random: Random;
  readonly #packages: Packages;

  constructor(random: Random, packages: Packages) {
    this.#random = random;
    this.#packages = packages;
  }

  available(): Package {
    return this.#random.pick(this.#random.pick(this.#packages.repositories).packages);
  }

  /** Mostly an installed one. */
  installed(): Package {
    const { installed } = this.#packages;
    return installed.length > 0 && this.#random.chance(0.96) ? this.#random.pick(installed) : this.available();
  }

  /** An item of a field, of the first of some packages that has any. */
  item(field: string): string {
    const items = Array.from({ length: 5 }, () => itemsOf(this.available(), field)).flat();
    return items[0] ?? this.available().name;
  }

  several(make: () => string): string[] {
    return [...new Set(Array.from({ length: this.#random.pick([1, 1, 1, 2, 2, 3]) }, make))];
  }

  syncSpec(): string {
    const random = this.#random;
    const { name, version } = this.available();
    const home = random.pick(this.#packages.repositories);
    const forms = {
      plain: name,
      version: name + random.pick([">=", "=", "<="]) + random.pick([version, version.split("-")[0]]),
      repository: `${home.name}/${random.pick(home.packages).name}`,
      virtual: random.pick(["", "", "", `${home.name}/`]) + this.item("provides"),
      group: random.pick(["", `${home.name}/`]) + this.item("groups"),
    };
    return forms[weighted(random, { plain: 14, version: 2, repository: 2, virtual: 2, group: 2 })];
  }

  localSpec(): string {
    const { name } = this.installed();
    const forms = { plain: name, local: `local/${name}`, group: GROUPS[0], virtual: nameIn(this.item("provides")) };
    return forms[weighted(this.#random, { plain: 24, local: 1, group: 2, virtual: 1 })];
  }

  setting(): [key: string, value: string] {
    const random = this.#random;
    return random.pick<[string, string]>([
      ["IgnorePkg", this.several(() => this.installed().name).join(" ")],
      ["IgnorePkg", `${this.available().name.slice(0, 3)}*`],
      ["IgnoreGroup", random.pick([GROUPS[0], "work*"])],
      ["HoldPkg", random.pick([this.installed().name, "lib*"])],
    ]);
  }
}

function request(random: Random, verb: keyof typeof VERBS, pick: Picker): Request {
  const erasing = sometimes(random, 0.4, { allowErasing: true });
  const assumed = sometimes(random, 0.1, { assumeProvided: [pick.item("depends").replace(/[<>]=?/, "=")] });
  const held = sometimes(random, 0.12, { hold: [random.pick([pick.installed(), pick.available()]).name] });
  const sync = { ...erasing, ...assumed, ...held };
  const cleaning = sometimes(random, 0.4, { cleanDeps: true });
  const install = pick.several(() => pick.syncSpec());
  const requests: Record<typeof verb, Request> = {
    install: { install, ...sync },
    remove: { remove: pick.several(() => pick.localSpec()), ...erasing, ...assumed, ...cleaning },
    upgrade: { update: "all", ...sync },
    both: { ...random.pick([{ update: "all" }, { update: "all" }, { distUpgrade: "all" }]), install, ...sync },
    full: { distUpgrade: "all", ...sync },
    autoremove: { autoremove: true },
    again: { reinstall: pick.several(() => pick.installed().name), ...sync },
  };
  return requests[verb];
}

/** A repository with the same packages for another architecture. */
function rebuilt(repository: Repository, arch: string): Repository {
  return { ...repository, packages: repository.packages.map((pkg) => (pkg.arch === "any" ? pkg : { ...pkg, arch })) };
}

export function generate(random: Random): Scenario {
  const verb = weighted(random, VERBS);
  const isTangle = random.chance(0.5);
  const packages = isTangle ? inventTangle(random) : inventDistribution(random, verb === "autoremove");
  const pick = new Picker(random, packages);
  const hasSecondArch = random.chance(0.1);
  const repositories = packages.repositories.map((repository, at) => ({
    ...(hasSecondArch && at === 0 ? rebuilt(repository, "x86_64_v3") : repository),
    attributes: { ...sometimes(random, 0.08, { Usage: random.pick(USAGES) }) },
  }));
  const settings = [
    ...(hasSecondArch ? [["Architecture", "x86_64 x86_64_v3"]] : []),
    ...Array.from({ length: random.pick([0, 0, 0, 0, 1, 1, 2]) }, () => pick.setting()),
  ];
  const lines = settings.map(([key, value]) => `${key} = ${value}\n`).join("");
  const direct = { "etc/pacman.conf": `[options]\n${lines}` };
  const included = { "etc/pacman.conf": "[options]\nInclude = /etc/pacman.d/*.conf\n", "etc/pacman.d/own.conf": lines };
  const setopt = sometimes(random, 0.05, { setopt: Object.fromEntries([pick.setting()]) });
  return {
    comments: isTangle ? [TANGLE] : [],
    manager: "pacman",
    archs: ["x86_64"],
    repositories,
    installed: packages.installed,
    files: lines === "" ? {} : setopt || random.chance(0.8) ? direct : included,
    request: { ...request(random, verb, pick), ...setopt },
  };
}
