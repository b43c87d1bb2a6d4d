import type { Repo } from "@solvkit/core";
import { checksumTypeOf, knownId, META_HANDLE } from "@solvkit/core/internal";
import { setDeltaLocation } from "../common/delta-location.js";
import type { Load, ReadInput, ReadOptions, ReadResult } from "../common/load.js";
import { type Chunks, type PushParser, readWith, streamWith } from "../common/push-parser.js";
import { quote } from "../common/read-error.js";
import { joinEvr } from "../common/rpm-rules.js";
import { type ElementHandler, xmlParser } from "../common/xml-elements.js";
import { countOf, TextValues } from "./text-values.js";

type Attributes = ReadonlyMap<string, string>;

const CHECKSUM = knownId("delta:checksum");

/** Old SUSE files say `ver` and `rel`, which libsolv does not read. */
function evrOf(attributes: Attributes, readShortNames = false): string {
  const part = (name: string): string | undefined => attributes.get(`old${name}`) ?? attributes.get(name);
  const short = (name: string): string | undefined => (readShortNames ? attributes.get(name) : undefined);
  return joinEvr(part("epoch"), part("version") ?? short("ver"), part("release") ?? short("rel"));
}

class DeltaHandler implements ElementHandler {
  private readonly load: Load;
  private readonly values: TextValues;
  private target: Attributes = new Map();
  private entry = 0;
  private baseEvr = "";
  private checksumType = "";

  constructor(load: Load) {
    this.load = load;
    this.values = new TextValues(load);
  }

  open(name: string, attributes: Attributes, depth: number): "text" | "children" | "skip" {
    const { values } = this;
    if (depth === 1 && name === "newpackage") this.target = attributes;
    else if (depth === 2 && name === "delta") {
      this.entry = values.addStruct(META_HANDLE, "repository:deltainfo");
      this.baseEvr = evrOf(attributes, this.load.native);
      values.setId(this.entry, "delta:pkgname", this.target.get("name"));
      values.setId(this.entry, "delta:pkgevr", evrOf(this.target));
      values.setId(this.entry, "delta:pkgarch", this.target.get("arch"));
    } else if (depth < 3) return "skip";
    else if (name === "checksum") this.checksumType = attributes.get("type") ?? "sha1";
    else if (name === "filename" || name === "location") {
      values.setId(this.entry, "delta:locbase", attributes.get("base"));
      setDeltaLocation(this.load, this.entry, attributes.get("href") ?? "");
    }
    return depth < 3 ? "children" : "text";
  }

  close(name: string, text: string, _depth: number, line: number): void {
    const value = text.trim();
    if (name === "filename") setDeltaLocation(this.load, this.entry, value);
    else if (name === "sequence") this.setSequence(value);
    else if (name === "checksum") this.setChecksum(value, line);
    else if (name === "size")
      this.values.setNum(this.entry, "delta:downloadsize", countOf(value, name, this.load, { line }));
  }

  private setSequence(sequence: string): void {
    const { values, entry } = this;
    if (sequence === "") return;
    const pieces = sequence.split("-");
    values.setId(entry, "delta:baseevr", this.baseEvr);
    values.setId(entry, "delta:seqname", pieces.slice(0, -3).join("-"));
    values.setId(entry, "delta:seqevr", pieces.slice(-3, -1).join("-"));
    values.setStr(entry, "delta:seqnum", pieces.at(-1));
  }

  private setChecksum(hex: string, line: number): void {
    const type = checksumTypeOf(this.checksumType);
    if (type !== undefined && this.load.area.setChecksum(this.entry, CHECKSUM, type, hex)) return;
    this.load.warn(`${quote(hex)} is not a checksum of the type ${quote(this.checksumType)}`, { line });
  }
}

/** A parser of `deltainfo.xml` or `prestodelta.xml`. */
export function deltainfoParser(load: Load): PushParser {
  return xmlParser(load, ["deltainfo", "prestodelta"], new DeltaHandler(load));
}

/** Reads `deltainfo.xml` or `prestodelta.xml` into the repository's attribute `repository:deltainfo`. */
export function readDeltainfo(repo: Repo, input: ReadInput, options: ReadOptions = {}): ReadResult {
  return readWith(repo, input, options, deltainfoParser);
}

/** As {@link readDeltainfo}, from chunks. */
export function streamDeltainfo(repo: Repo, chunks: Chunks, options: ReadOptions = {}): Promise<ReadResult> {
  return streamWith(repo, chunks, options, deltainfoParser);
}
