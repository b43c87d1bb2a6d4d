import type { Repo } from "@solvkit/core";
import { ARCH_NOARCH, CONFLICTS, PROVIDES, REL_ARCH, REL_LT } from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { joinEvr, trimNewlines } from "../common/rpm-rules.js";
import { type ElementHandler, xmlParser } from "../common/xml-elements.js";
import { TextValues } from "./text-values.js";

/** Options for `updateinfo.xml`. */
export interface UpdateinfoOptions extends ReadOptions {
  /** As SUSE does, let the repository's packages of a retracted patch provide `retracted-patch-package()`. */
  readonly markRetracted?: boolean;
}

type Attributes = ReadonlyMap<string, string>;

/** The elements that are read, by their parents. */
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  updates: ["update"],
  update: ["id", "title", "description", "severity", "rights", "message", "issued", "updated", "references", "pkglist"],
  references: ["reference"],
  pkglist: ["collection"],
  collection: ["package", "module"],
  package: ["filename", "reboot_suggested", "restart_suggested", "relogin_suggested"],
};

/** Seconds since 1970; 0 for a date without a time, and NaN for other text. */
function secondsOf(date: string): number {
  if (/^\d{0,15}$/.test(date)) return Number(date);
  const [, day, time] = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d:\d\d))?/.exec(date) ?? [];
  return day !== undefined && time === undefined ? 0 : Date.parse(`${day}T${time}Z`) / 1000;
}

class UpdateHandler implements ElementHandler {
  /** `name evr`, as ids, of the packages in retracted patches. */
  readonly retracted = new Set<string>();
  private readonly load: Load;
  private readonly values: TextValues;
  private readonly path = ["updates"];
  private p = 0;
  private isRetracted = false;
  private time = 0;
  private collection = 0;
  private entry = 0;

  constructor(load: Load) {
    this.load = load;
    this.values = new TextValues(load);
  }

  open(name: string, attributes: Attributes, depth: number, line: number): "text" | "children" | "skip" {
    if (!CHILDREN[this.path[depth - 1]].includes(name)) return "skip";
    this.path[depth] = name;
    if (name === "update") this.beginUpdate(attributes);
    else if (name === "issued" || name === "updated") this.noteDate(attributes.get("date")?.trim() ?? "", line);
    else if (name === "reference") this.addReference(attributes);
    else if (name === "collection") this.collection = this.values.addStruct(this.p, "update:collectionlist");
    else if (name === "package") this.addPackage(attributes, line);
    else if (name === "module") this.addModule(attributes);
    return name in CHILDREN ? "children" : "text";
  }

  close(name: string, text: string, _depth: number, line: number): void {
    const { p, values } = this;
    if (name === "update") this.endUpdate(line);
    else if (name === "id" && text.trim() !== "") this.load.store.solvables.name[p] = values.id(`patch:${text.trim()}`);
    else if (name === "title") values.setStr(p, "solvable:summary", trimNewlines(text));
    else if (name === "description") this.load.area.setStr(p, values.id("solvable:description"), text);
    else if (name === "message") values.setStr(p, "update:message", text);
    else if (name === "severity" || name === "rights") values.setId(p, `update:${name}`, text);
    else if (name === "filename") values.setStr(this.entry, "update:collection:filename", text.trim());
    else if (name.endsWith("_suggested") && /^\s*[Tt1]/.test(text)) {
      for (const handle of [p, this.entry]) values.setVoid(handle, `update:${name.replace("_suggested", "")}`);
    }
  }

  private beginUpdate(attributes: Attributes): void {
    const { values } = this;
    const p = this.load.writer.beginSolvable();
    const { evr, arch, vendor } = this.load.store.solvables;
    const from = attributes.get("from");
    this.p = p;
    this.time = 0;
    this.isRetracted = attributes.get("status") === "retracted";
    evr[p] = values.id(attributes.get("version") ?? "");
    arch[p] = ARCH_NOARCH;
    if (from !== undefined) vendor[p] = values.id(from);
    values.setStr(p, "solvable:patchcategory", attributes.get("type"));
    values.setId(p, "update:status", attributes.get("status"));
  }

  private endUpdate(line: number): void {
    const { load, p } = this;
    if (load.store.solvables.name[p] === 0) throw load.error("MALFORMED", "an update has no <id>", { line });
    this.values.setNum(p, "solvable:buildtime", this.time);
    load.writer.endSolvable(p);
  }

  private noteDate(date: string, line: number): void {
    const seconds = secondsOf(date);
    if (Number.isNaN(seconds)) this.load.warn(`${quote(date)} is not a date`, { line });
    else this.time = Math.max(this.time, seconds);
  }

  private addReference(attributes: Attributes): void {
    const { values } = this;
    const entry = values.addStruct(this.p, "update:reference");
    for (const name of ["href", "id", "title"]) values.setStr(entry, `update:reference:${name}`, attributes.get(name));
    values.setId(entry, "update:reference:type", attributes.get("type"));
  }

  /** A structure that both the patch and its current collection list. */
  private addMember(key: "update:collection" | "update:module"): number {
    return this.values.addStruct(this.collection, key, this.values.addStruct(this.p, key));
  }

  private addModule(attributes: Attributes): void {
    const entry = this.addMember("update:module");
    for (const name of ["name", "stream", "version", "context", "arch"]) {
      this.values.setId(entry, `update:module:${name}`, attributes.get(name));
    }
  }

  /** A patch is needed while an older version of one of its packages is installed, so it conflicts with those. */
  private addPackage(attributes: Attributes, line: number): void {
    const { values, load } = this;
    const { rels } = load.store;
    const name = attributes.get("name");
    const arch = attributes.get("arch");
    const evr = joinEvr(attributes.get("epoch"), attributes.get("version"), attributes.get("release"));
    if (!name) throw load.error("MALFORMED", "a package of an update has no name", { line });
    this.entry = this.addMember("update:collection");
    values.setId(this.entry, "update:collection:name", name);
    values.setId(this.entry, "update:collection:evr", evr);
    values.setId(this.entry, "update:collection:arch", arch);
    const [nameId, evrId] = [values.id(name), values.id(evr)];
    const archs = arch && arch !== "noarch" ? [values.id(arch), ARCH_NOARCH] : [0];
    for (const archId of archs) {
      const subject = archId === 0 ? nameId : rels.intern(nameId, REL_ARCH, archId);
      load.writer.addDep(CONFLICTS, rels.intern(subject, REL_LT, evrId));
    }
    if (this.isRetracted) this.retracted.add(`${nameId} ${evrId}`);
  }
}

function markRetracted({ store, writer }: Load, retracted: ReadonlySet<string>): void {
  const { solvables } = store;
  const mark = store.strings.intern("retracted-patch-package()");
  for (const p of store.solvableIds(writer.repo)) {
    if (!retracted.has(`${solvables.name[p]} ${solvables.evr[p]}`)) continue;
    writer.setDepList(p, PROVIDES, [...new Set([mark, ...solvables.depList(p, PROVIDES)])]);
  }
}

/** A parser of `updateinfo.xml`. */
export function updateinfoParser(load: Load, options: UpdateinfoOptions = {}): PushParser {
  const handler = new UpdateHandler(load);
  const parser = xmlParser(load, ["updates"], handler);
  return {
    write: (chunk) => parser.write(chunk),
    end() {
      parser.end();
      if (options.markRetracted && handler.retracted.size > 0) markRetracted(load, handler.retracted);
    },
  };
}

/** Reads `updateinfo.xml`. Each update becomes a solvable `patch:ID` that conflicts with the versions it fixes. */
export function readUpdateinfo(repo: Repo, input: ReadInput, options: UpdateinfoOptions = {}): ReadResult {
  return readWith(repo, input, options, (load) => updateinfoParser(load, options));
}

/** As {@link readUpdateinfo}, from chunks. */
export function streamUpdateinfo(repo: Repo, chunks: Chunks, options: UpdateinfoOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, (load) => updateinfoParser(load, options));
}
