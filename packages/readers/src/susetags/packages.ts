import type { Repo } from "@solvkit/core";
import { knownId, META_HANDLE, PROVIDES } from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { applySuseRewrites } from "../common/suse-rewrites.js";
import { AttributeWriter } from "./attributes.js";
import { beginDelta, setDeltaValue } from "./deltas.js";
import { DEPENDENCY_TAGS, FRESHENS, PATTERN_PACKAGE_TAGS, parseDependency } from "./dependencies.js";
import { fillGaps } from "./shares.js";
import { type TagValue, tagParser } from "./tag-lines.js";
import { type Identity, parseIdentity, toIdentity } from "./values.js";

/** The options of the readers of susetags. */
export interface SusetagsOptions extends ReadOptions {
  /** The file adds to the repository's packages, as `packages.en`, `packages.DU` and `packages.FL` do. Default false. */
  readonly extend?: boolean;
  /** The language of texts that name none. Default: they are untranslated. */
  readonly language?: string;
  /** The vendor of packages that name none. Default: the one in the repository's `content`, if that was read. */
  readonly vendor?: string;
}

const FILTERED_FILE_LIST = knownId("repository:filteredfilelist");

/** Turns the values of a file into packages, patterns and deltas, or into additions to packages. */
class SectionReader {
  private readonly load: Load;
  private readonly extending: boolean;
  private readonly vendor: number;
  private language: string | undefined;
  /** What the values at hand belong to. `skipped` is a package to extend that the repository does not have. */
  private section: "none" | "package" | "pattern" | "delta" | "skipped" = "none";
  private attributes: AttributeWriter | undefined;
  private delta = 0;
  private freshens: number[] = [];
  private known: Map<string, number[]> | undefined;
  private readonly shares: { p: number; donor: Identity; line: number }[] = [];
  private readonly warned = new Set<string>();

  constructor(load: Load, options: SusetagsOptions) {
    const vendor = options.vendor ?? load.repo.meta.lookupStr("susetags:defaultvendor");
    this.load = load;
    this.extending = options.extend === true;
    this.language = options.language;
    this.vendor = vendor ? load.store.strings.intern(vendor) : 0;
  }

  take(entry: TagValue): void {
    const { tag, value, line } = entry;
    if (tag === "pkg" || tag === "pat" || tag === "dlt") this.begin(tag, parseIdentity(this.load, value, line), line);
    else if (tag === "lan") this.language = value.trim();
    else if (tag === "ver" || this.section === "skipped") return;
    else if (this.section === "none") {
      throw this.load.error("MALFORMED", `the tag ${quote(tag)} comes before the first package`, { line });
    } else if (!this.store(entry)) this.warnOnce(`ignored the unknown tag ${quote(tag)}`, line);
  }

  end(): void {
    this.finish();
    if (!this.extending) this.load.area.setVoid(META_HANDLE, FILTERED_FILE_LIST);
    for (const { p, donor, line } of this.shares) {
      const [found] = this.find(donor);
      if (found !== undefined) fillGaps(this.load, p, found);
      else this.load.warn(`there is no package ${quote(donor.name)} of that version to share with`, { line });
    }
  }

  private warnOnce(reason: string, line: number): void {
    if (!this.warned.has(reason)) this.load.warn(reason, { line });
    this.warned.add(reason);
  }

  /** The repository's solvables with this identity. The index is made once, after which none may be added. */
  private find({ name, evr, arch }: Identity): number[] {
    const { store, writer } = this.load;
    const { strings, solvables } = store;
    if (this.known === undefined) {
      this.known = new Map();
      for (const p of store.solvableIds(writer.repo)) {
        const key = `${solvables.name[p]} ${solvables.evr[p]} ${solvables.arch[p]}`;
        const twins = this.known.get(key);
        if (twins) twins.push(p);
        else this.known.set(key, [p]);
      }
    }
    return this.known.get(`${strings.find(name)} ${strings.find(evr)} ${strings.find(arch)}`) ?? [];
  }

  private begin(tag: "pkg" | "pat" | "dlt", identity: Identity, line: number): void {
    const { load } = this;
    this.finish();
    if (tag === "dlt") {
      this.section = "delta";
      this.delta = beginDelta(load, identity);
      return;
    }
    const named = tag === "pat" ? { ...identity, name: `pattern:${identity.name}` } : identity;
    const p = this.extending ? this.nextTwin(named) : this.addSolvable(named);
    this.section = p === undefined ? "skipped" : tag === "pat" ? "pattern" : "package";
    if (p !== undefined) this.attributes = new AttributeWriter(load, p, this.extending);
    else this.warnOnce("skipped one or more packages that the repository does not have", line);
  }

  /** Packages that are listed twice are extended in turn. */
  private nextTwin(identity: Identity): number | undefined {
    const twins = this.find(identity);
    return twins.length > 1 ? twins.shift() : twins[0];
  }

  private addSolvable({ name, evr, arch }: Identity): number {
    const { strings, solvables } = this.load.store;
    const p = this.load.writer.beginSolvable();
    solvables.name[p] = strings.intern(name);
    solvables.evr[p] = strings.intern(evr);
    solvables.arch[p] = strings.intern(arch);
    solvables.vendor[p] = this.vendor;
    return p;
  }

  /** Returns whether the tag is known. */
  private store(entry: TagValue): boolean {
    const { load, attributes } = this;
    const { tag, value, line } = entry;
    if (attributes === undefined) return setDeltaValue(load, this.delta, entry);
    const isPattern = this.section === "pattern";
    const ofPackages = isPattern ? PATTERN_PACKAGE_TAGS.get(tag) : undefined;
    const list = ofPackages ?? DEPENDENCY_TAGS.get(tag);
    if (list !== undefined || tag === "vnd") {
      if (this.extending) this.warnOnce("ignored dependencies and vendors, which a later file cannot add", line);
      else if (list === undefined) load.store.solvables.vendor[attributes.p] = load.store.strings.intern(value.trim());
      else {
        const dep = parseDependency(load, value, isPattern && ofPackages === undefined ? "pattern" : "package", line);
        if (list === FRESHENS) this.freshens.push(dep);
        else load.writer.addDep(list, dep);
      }
      return true;
    }
    if (tag !== "shr") return attributes.set(entry, this.language);
    const donor = toIdentity(value);
    if (donor) this.shares.push({ p: attributes.p, donor, line });
    else load.warn(`ignored ${quote(value)}, which names no package to share with`, { line });
    return true;
  }

  /** The paths at the end of the provides are the part of the file list that dependencies are likely to name. */
  private moveProvidedFiles(attributes: AttributeWriter): void {
    const { strings } = this.load.store;
    const provides = this.load.writer.pending[PROVIDES];
    const isPath = (dep: number): boolean => dep > 0 && strings.startsWith(dep, "/");
    const firstPath = provides.view().findLastIndex((dep) => !isPath(dep)) + 1;
    for (const dep of new Set(provides.view().subarray(firstPath))) attributes.addFile(strings.text(dep));
    provides.length = firstPath;
  }

  private finish(): void {
    const { attributes } = this;
    this.attributes = undefined;
    attributes?.finish();
    if (attributes === undefined || this.extending) return;
    this.moveProvidedFiles(attributes);
    applySuseRewrites(this.load.writer, this.freshens);
    this.load.writer.endSolvable(attributes.p);
    this.freshens = [];
  }
}

/** A parser of `packages`, of a file that extends it, or of a `.pat` file. */
export function susetagsParser(load: Load, options: SusetagsOptions): PushParser {
  const reader = new SectionReader(load, options);
  return tagParser(
    load,
    (entry) => reader.take(entry),
    () => reader.end(),
  );
}

/** Reads `packages`, a `.pat` file of patterns, or with `extend` a file of translations, disk usage or file lists. */
export function readSusetags(repo: Repo, input: ReadInput, options: SusetagsOptions = {}): ReadResult {
  return readWith(repo, input, options, (load) => susetagsParser(load, options));
}

/** As {@link readSusetags}, from chunks. */
export function streamSusetags(repo: Repo, chunks: Chunks, options: SusetagsOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, (load) => susetagsParser(load, options));
}
