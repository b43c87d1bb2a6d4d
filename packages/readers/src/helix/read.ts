import type { Repo } from "@solvkit/core";
import {
  CONFLICTS,
  ENHANCES,
  knownId,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { readWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { joinEvr } from "../common/rpm-rules.js";
import { applySuseRewrites } from "../common/suse-rewrites.js";
import { type ElementHandler, xmlParser } from "../common/xml-elements.js";
import { addKernelFlavor, dependencyOf } from "./dependencies.js";

type Attributes = ReadonlyMap<string, string>;

const PREFIXED_KINDS = ["pattern", "patch", "product", "atom", "selection", "application"];
const KINDS = ["package", "srcpackage", ...PREFIXED_KINDS];
const VERSION_FIELDS = ["epoch", "version", "release"];
const FIELDS = ["name", "vendor", "arch", "buildtime", ...VERSION_FIELDS];
const LISTS = new Map([
  ["provides", PROVIDES],
  ["requires", REQUIRES],
  ["prerequires", PRE_REQUIRES],
  ["conflicts", CONFLICTS],
  ["obsoletes", OBSOLETES],
  ["recommends", RECOMMENDS],
  ["suggests", SUGGESTS],
  ["supplements", SUPPLEMENTS],
  ["enhances", ENHANCES],
]);

class HelixHandler implements ElementHandler {
  private readonly load: Load;
  /** The open elements, by depth. */
  private readonly path: string[] = [];
  private readonly fields = new Map<string, string>();
  private updates: string[] = [];
  private freshens: number[] = [];

  constructor(load: Load) {
    this.load = load;
  }

  open(name: string, attributes: Attributes, depth: number, line: number): "text" | "children" | "skip" {
    this.path[depth] = name;
    const parent = this.path[depth - 1];
    if (depth === 1) return name === "subchannel" ? "children" : "skip";
    if (depth === 2) return KINDS.includes(name) ? "children" : "skip";
    if (depth === 3 && (LISTS.has(name) || name === "freshens" || name === "history")) return "children";
    if (depth === 3 || parent === "update") return FIELDS.includes(name) ? "text" : "skip";
    if (parent === "history") return name === "update" ? "children" : "skip";
    if (name === "dep") this.addDependency(parent, attributes, line);
    return "skip";
  }

  close(name: string, text: string, depth: number, line: number): void {
    if (depth === 2) this.addPackage(name, line);
    else if (name === "update") this.updates.push(this.takeEvr());
    else if (FIELDS.includes(name)) this.fields.set(name, text.trim());
  }

  private takeEvr(): string {
    const [epoch, version, release] = VERSION_FIELDS.map((field) => this.fields.get(field));
    for (const field of VERSION_FIELDS) this.fields.delete(field);
    return joinEvr(epoch, version, release);
  }

  private addDependency(listName: string, attributes: Attributes, line: number): void {
    const { load } = this;
    const dep = dependencyOf(load.store, attributes);
    if (dep === undefined) {
      const reason = attributes.get("name") ? `unknown operator ${quote(attributes.get("op") ?? "")}` : "no name";
      throw load.error("MALFORMED", `a <dep> has ${reason}`, { line });
    }
    const list = LISTS.get(listName);
    if (list === undefined) this.freshens.push(dep);
    else load.writer.addDep(list === REQUIRES && attributes.get("pre") === "1" ? PRE_REQUIRES : list, dep);
  }

  private addPackage(kind: string, line: number): void {
    const { load, fields } = this;
    const { writer, store } = load;
    const [name, vendor, buildTime] = ["name", "vendor", "buildtime"].map((field) => fields.get(field));
    if (!name) throw load.error("MALFORMED", `a <${kind}> has no <name>`, { line });
    const arch = kind === "srcpackage" ? "src" : fields.get("arch");
    const newest = (a: string, b: string): string => (load.repo.pool.compareVersions(a, b) < 0 ? b : a);
    const evr = this.updates.length > 0 ? this.updates.reduce(newest) : this.takeEvr();
    const p = load.beginSolvable();
    const { solvables, strings } = store;
    solvables.name[p] = strings.intern(PREFIXED_KINDS.includes(kind) ? `${kind}:${name}` : name);
    solvables.evr[p] = strings.intern(evr);
    if (arch) solvables.arch[p] = strings.intern(arch);
    if (vendor) solvables.vendor[p] = strings.intern(vendor);
    if (/^\d{1,15}$/.test(buildTime ?? "")) load.area.setNum(p, knownId("solvable:buildtime"), Number(buildTime));
    addKernelFlavor(writer, name);
    applySuseRewrites(writer, this.freshens);
    writer.endSolvable(p);
    fields.clear();
    this.updates = [];
    this.freshens = [];
  }
}

/** Reads a helix channel, the XML in which libzypp's old test cases keep a repository. */
export function readHelix(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return readWith(repo, input, options, (load) => xmlParser(load, ["channel"], new HelixHandler(load)));
}
