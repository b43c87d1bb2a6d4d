import { posix } from "node:path";
import { parseRelease, type Release } from "@solvkit/readers/deb";
import type { Definition } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import type { Contents, IndexOrigin, Input, ListedFile } from "../../plan/plan.js";
import { type IndexPlace, inputOf, type Layout, type Site } from "../layout.js";
import { checkDates, compareReleases } from "./release-checks.js";

/** Smallest first for a download, and fastest to unpack first on this machine. */
const REMOTE_SUFFIXES = [".xz", ".zst", ".gz", ".bz2", ".lzma", ".lz4", ""];
const LOCAL_SUFFIXES = ["", ".lz4", ".zst", ".gz", ".xz", ".bz2", ".lzma"];
/** apt's pins of 1 and 100, counted from its default of 500. */
const NOT_AUTOMATIC = -499;
const AUTOMATIC_UPGRADES = -400;

function isFlat({ suite = "./" }: Definition): boolean {
  return suite.endsWith("/");
}

function suiteFolder(definition: Definition, context: Context): string {
  const suite = (definition.suite ?? "./").replaceAll("$(ARCH)", context.archs("deb")[0]);
  return isFlat(definition) ? suite.replace(/^\/+/, "") : `dists/${suite}/`;
}

/** The indexes of one suite. */
class Suite {
  private readonly site: Site;
  private readonly definition: Definition;
  private readonly context: Context;
  private readonly release: Release | undefined;
  private readonly folder: string;

  constructor(site: Site, definition: Definition, context: Context, release: Release | undefined) {
    this.site = site;
    this.definition = definition;
    this.context = context;
    this.release = release;
    this.folder = suiteFolder(definition, context);
  }

  async contents(): Promise<Contents> {
    return { inputs: await this.inputs(), sourceIndexes: await this.sourceIndexes() };
  }

  private async inputs(): Promise<Input[]> {
    const { definition } = this;
    if (definition.components?.length === 0) return [];
    if (isFlat(definition))
      return (await this.index("Packages", { component: "" })) ?? this.lacks("has no Packages file", false);
    const wanted = this.context.archs("deb");
    const archs = definition.chooseArchs?.(wanted) ?? wanted;
    if (archs.length === 0) return definition.isListed ? [] : this.lacks(`is not meant for ${wanted[0]}`, false);
    const found = await Promise.all(this.components().map((component) => this.component(component, archs)));
    const inputs = found.flatMap((one) => one.inputs);
    // As for apt, a missing component is a warning. Only a lone source with nothing at all is an error.
    const isHarmless = definition.isListed || found.some(({ missing }) => !missing.includes(wanted[0]));
    for (const { component, missing } of found) {
      for (const arch of missing)
        this.lacks(`has no index of "${component}" for ${arch}`, isHarmless || arch !== wanted[0]);
    }
    if (inputs.length > 0 || definition.components) return inputs;
    return this.lacks(`has no packages for ${archs[0]}`, definition.isListed);
  }

  /** Its indexes, and the architectures that it was asked for and lacks. */
  private async component(component: string, archs: readonly string[]) {
    const { release, definition } = this;
    const declared = release?.architectures ?? [];
    // Debian lists `binary-all` too, but repeats its packages in each architecture's index.
    const hasSeparateAll =
      (declared.length === 0 || declared.includes("all")) && !release?.stanza.get("No-Support-for-Architecture-all");
    const names = [...new Set([...archs, ...(hasSeparateAll ? ["all"] : [])])];
    const found = await Promise.all(
      names.map((arch) => this.index(`${component}/binary-${arch}/Packages`, { component, arch })),
    );
    // An index for `all` serves every architecture, unless the Release file names only other ones.
    const isMeant = (arch: string): boolean => declared.includes(arch) || declared.every((one) => one === "all");
    const isServed = (arch: string, at: number) => found[at] || (found[names.indexOf("all")] && isMeant(arch));
    const missing = definition.components ? archs.filter((arch, at) => !isServed(arch, at)) : [];
    return { component, inputs: found.flatMap((inputs) => inputs ?? []), missing };
  }

  private components(): readonly string[] {
    const { site, folder, release } = this;
    const listed = release?.files.flatMap(({ path }) => /^(.+)\/binary-[^/]+\/Packages/.exec(path)?.[1] ?? []) ?? [];
    const all = [...new Set([...listed, ...site.names(folder)])].filter((name) => !name.endsWith("debian-installer"));
    return this.definition.components ?? all.sort((a, b) => Number(b === "main") - Number(a === "main"));
  }

  private async sourceIndexes(): Promise<Input[] | undefined> {
    const { sourceComponents } = this.definition;
    const found = sourceComponents?.map(async (component) => {
      const name = isFlat(this.definition) ? "Sources" : `${component}/source/Sources`;
      return (
        (await this.index(name, { component })) ?? this.lacks(`has no index of the sources of "${component}"`, true)
      );
    });
    return found && (await Promise.all(found)).flat();
  }

  private originOf(part: Pick<IndexOrigin, "component" | "arch">): IndexOrigin {
    const { mirrors, mirrorList, suite } = this.definition;
    const [version, origin, label] = ["Version", "Origin", "Label"].map((name) => this.release?.stanza.get(name));
    const names = this.release ?? { suite: isFlat(this.definition) ? undefined : suite, codename: undefined };
    const host = new URL(mirrorList ?? mirrors[0]).hostname;
    return {
      ...part,
      host,
      suite: names.suite,
      codename: names.codename,
      version,
      origin,
      label,
      isNotAutomatic: this.release?.notAutomatic,
    };
  }

  /** Undefined if the index is missing. */
  private async index(name: string, part: Pick<IndexOrigin, "component" | "arch">): Promise<Input[] | undefined> {
    const { site, folder, release } = this;
    const isUnlisted = this.definition.signatures?.isWaived && !release?.files.length;
    const variants = (site.isRemote ? REMOTE_SUFFIXES : LOCAL_SUFFIXES).flatMap((suffix): ListedFile[] => {
      const path = folder + name + suffix;
      const listed = release?.files.find((file) => posix.normalize(file.path) === name + suffix);
      if (listed === undefined) return site.isRemote && !isUnlisted ? [] : [{ path, isOptional: true }];
      const [checksum] = listed.checksums;
      const field = checksum.type === "md5" ? "MD5Sum" : checksum.type.toUpperCase();
      const byHash = release?.acquireByHash ? `${posix.dirname(path)}/by-hash/${field}/${checksum.hex}` : undefined;
      return [{ path, size: listed.size, checksum, byHash }];
    });
    // apt does not download an index that is empty.
    const isEmpty = variants.some(({ path, size }) => size === 0 && path.endsWith(name));
    if (isEmpty && site.hasServer && !site.isRemote) return [];
    const fetched = variants.length > 0 ? await site.get(variants) : undefined;
    return fetched && [{ ...inputOf("deb", fetched), origin: this.originOf(part) }];
  }

  private lacks(what: string, isHarmless: boolean | undefined): [] {
    const subject = isFlat(this.definition) ? "the repository" : `the suite "${this.definition.suite}"`;
    if (!isHarmless) throw new RepoError("NO_INDEX", this.site.label, `${subject} ${what}`);
    this.context.warn(`${this.site.label}: ${subject} ${what}`);
    return [];
  }
}

function priorityOf(release: Release): number | undefined {
  if (!release.notAutomatic) return undefined;
  return release.butAutomaticUpgrades ? AUTOMATIC_UPGRADES : NOT_AUTOMATIC;
}

/** An apt repository: a suite below `dists`, or a flat folder. */
export const DEB: Layout = {
  dist: "deb",
  signsPackages: false,

  indexes(definition, context) {
    const folder = suiteFolder(definition, context);
    // A suite that needs no signature needs no Release file either. Any of its indexes then shows that it is there.
    const parts = definition.signatures?.isWaived ? (definition.components ?? []) : [];
    const folders = isFlat(definition) ? [""] : parts.map((part) => `${part}/binary-${context.archs("deb")[0]}/`);
    const bare = folders.flatMap((one) => ["Packages.xz", "Packages.gz", "Packages"].map((name) => one + name));
    return [
      { path: `${folder}InRelease`, signature: "clear-signed" },
      { path: `${folder}Release`, signature: ".gpg" },
      ...bare.map((name): IndexPlace => ({ path: folder + name, signature: undefined })),
    ];
  },

  async contents(index, site, definition, context): Promise<Contents> {
    if (!index.listed.path.endsWith("Release")) {
      return isFlat(definition)
        ? { inputs: [inputOf("deb", index)] }
        : new Suite(site, definition, context, undefined).contents();
    }
    const onWarning = ({ message }: { message: string }): void => context.warn(message);
    const release = parseRelease(context.disk.read(index.file), { file: index.label, onWarning });
    if (site.isRemote) checkDates(release, index.label, definition.signatures ?? {}, context);
    const names = [release.suite, release.codename].filter((name) => name !== undefined);
    const asked = definition.suite?.split("/") ?? [];
    const isAsked = (name: string): boolean => name.split("/").some((piece) => asked.includes(piece));
    if (site.isRemote && !isFlat(definition) && names.length > 0 && !names.some(isAsked)) {
      context.warn(`${index.label}: this is the Release file of "${names.at(-1)}", not of "${definition.suite}"`);
    }
    return {
      ...(await new Suite(site, definition, context, release).contents()),
      priority: context.isNative ? priorityOf(release) : undefined,
    };
  },

  succession: (earlier, later) =>
    [earlier, later].every(({ place }) => place.path.endsWith("Release"))
      ? compareReleases(earlier.content, later.content, later.place.path)
      : undefined,

  async contentsWithoutIndex(site, definition, context) {
    return new Suite(site, definition, context, undefined).contents();
  },
};
