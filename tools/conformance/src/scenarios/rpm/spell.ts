import type { Fields, Package, Repository } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Build, isLibrary, type Relation, versionText } from "../world/build.js";
import { type Subjects, sometimes, weighted } from "../world/choices.js";
import { listFields, type World } from "../world/world.js";

export function archOf({ isForeign, kind }: Build, foreignArch: string): string {
  return isForeign ? foreignArch : kind === "data" ? "noarch" : "x86_64";
}

function relation({ name, operator, version = 0 }: Relation): string {
  return operator ? `${name} ${operator} ${versionText(version)}` : name;
}

/** How one scenario writes its rpm packages. */
export interface Spelling {
  readonly foreignArch: string;
  /** The vendor of the distribution, of its updates, and of the third party. */
  readonly vendors: readonly [string, string, string];
  /** A package that has a program in `/usr/bin`, by which the others require it. */
  readonly byPath: string | undefined;
}

export function spell(build: Build, { foreignArch, vendors, byPath }: Spelling, vendor?: string): Package {
  const { name, version, kind, source } = build;
  const isa = build.isForeign ? "(x86-32)" : "(x86-64)";
  const need = (one: Relation): string => {
    if (isLibrary(one.name) && kind !== "data") return relation({ ...one, name: one.name + isa });
    return one.name === byPath && !one.operator ? `/usr/bin/${byPath}` : relation(one);
  };
  const hasProgram = [build, ...build.provides].some((one) => one.name === byPath);
  const fields = listFields({
    Requires: build.requires.map((all) => (all.length > 1 ? `(${all.map(need).join(" or ")})` : need(all[0]))),
    Recommends: build.recommends.map(need),
    Suggests: build.suggests.map(need),
    Supplements: build.supplements.map(relation),
    Provides: [
      ...(kind === "library" ? [`${name}${isa} = ${versionText(version)}`] : []),
      ...build.provides.map(relation),
    ],
    Conflicts: build.conflicts.map(relation),
    Obsoletes: build.replaces.map(relation),
    Files: hasProgram ? [`/usr/bin/${byPath}`] : [],
    Source: source === name ? [] : [source],
    Vendor: [vendor ?? vendors[Math.max(version - 2, 0)]],
  });
  return { name, version: versionText(version), arch: archOf(build, foreignArch), marks: [], fields };
}

/** `base`, and `updates` and `extra` if they have packages. */
export function repositories(random: Random, world: World, spelling: Spelling): Repository[] {
  const all = (["base", "updates", "extra"] as const).map((name, at) => ({
    name,
    attributes: { ...sometimes(random, name === "extra" ? 0.4 : 0.08, { priority: random.pick(["50", "120"]) }) },
    packages: world[name].map((build) => spell(build, spelling, spelling.vendors[at])),
  }));
  return all.filter(({ name, packages }) => name === "base" || packages.length > 0);
}

/** Versions of a kernel, which are installed side by side: the first few installed, and all available. */
export function kernels(
  random: Random,
  provides: string,
  vendor: string,
): { installed: Package[]; available: Package[] } {
  const fields = { Provides: provides, Vendor: vendor };
  const available = [1, 2, 3, 4].map((version) => ({
    name: "kernel",
    version: versionText(version),
    arch: "x86_64",
    marks: [],
    fields,
  }));
  return { installed: available.slice(0, random.between(1, 3)), available: available.slice(random.below(3)) };
}

/** A SPEC to install, in a form that both dnf and zypper read. `exact` writes a name with its version. */
export function installSpec(random: Random, subjects: Subjects, foreignArch: string, exact: string): string {
  const build = subjects.wanted();
  const { name, version } = build;
  const forms = {
    plain: build.isForeign ? `${name}.${foreignArch}` : name,
    exact: `${name}${exact}${versionText(version)}`,
    range: `${name} ${random.pick(["<", ">="])} ${Math.max(version, 2)}`,
    glob: `${name.slice(0, 4)}*`,
    virtual: subjects.virtual(),
  };
  return forms[weighted(random, { plain: 13, exact: 3, range: 1, glob: 1, virtual: 2 })];
}

/** The advisories `FIX-1` and so on, for some sources of the repository `updates`. The first is for security. */
export function advisories(random: Random, { updates }: World, foreignArch: string): Fields {
  const sources = random.sample([...new Set(updates.map(({ source }) => source))], 3);
  const entries = sources.map((source, at) => {
    const type = at === 0 ? "security" : random.pick(["security", "bugfix"]);
    const packages = updates
      .filter((build) => build.source === source)
      .map((build) => {
        const [name, arch] = [build.name, archOf(build, foreignArch)];
        const file = `<filename>${name}-${versionText(build.version)}.${arch}.rpm</filename>`;
        return `<package name="${name}" epoch="0" version="${build.version}" release="1" arch="${arch}">${file}</package>`;
      });
    const list = `<pkglist><collection>${packages.join("")}</collection></pkglist>`;
    return `<update type="${type}" status="stable" version="1"><id>FIX-${at + 1}</id>${list}</update>\n`;
  });
  if (entries.length === 0) return {};
  return { "repos/updates/repodata/updateinfo.xml": `<updates>\n${entries.join("")}</updates>\n` };
}
