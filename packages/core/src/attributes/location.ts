import type { Store } from "../store/store.js";
import type { AttributeArea } from "./area.js";
import { knownId } from "./known-ids.js";
import { lookupNum, lookupValues, solvableOwner } from "./lookup.js";

const MEDIA_DIR = knownId("solvable:mediadir");
const MEDIA_FILE = knownId("solvable:mediafile");
const MEDIA_NUMBER = knownId("solvable:medianr");
const SOURCE_NAME = knownId("solvable:sourcename");
const SOURCE_EVR = knownId("solvable:sourceevr");
const SOURCE_ARCH = knownId("solvable:sourcearch");

/** Where a file lies within its repository. */
export interface Location {
  readonly path: string;
  /** Which medium of a set holds it; 0 if the repository has only one. */
  readonly mediaNumber: number;
}

/** The parts that a void attribute stands for. */
function ownParts(store: Store, p: number): { name: string; version: string; arch: string; file: string } {
  const { strings, solvables } = store;
  const name = strings.text(solvables.name[p]);
  const version = strings.text(solvables.evr[p]).replace(/^\d+:(?=.)/, "");
  const arch = strings.text(solvables.arch[p]);
  return { name, version, arch, file: `${name}-${version}.${arch}.rpm` };
}

function lookupText(store: Store, p: number, key: number, whenVoid: () => string): string | undefined {
  const [value] = lookupValues(store, solvableOwner(store, p), key);
  if (value?.type === "void") return whenVoid();
  return value?.type === "id" ? store.strings.text(value.id) : value?.type === "str" ? value.value : undefined;
}

/** Stores a package's path. Its name, version and architecture must be set already. */
export function setLocation(store: Store, area: AttributeArea, p: number, path: string, mediaNumber = 0): void {
  const own = ownParts(store, p);
  const slash = path.lastIndexOf("/");
  const directory = slash === 0 ? "/" : path.slice(0, Math.max(slash, 0)).replace(/^\.(\/|$)/, "");
  const file = path.slice(slash + 1);
  if (mediaNumber !== 0) area.setNum(p, MEDIA_NUMBER, mediaNumber);
  if (directory === own.arch && directory !== "") area.setVoid(p, MEDIA_DIR);
  else if (directory !== "") area.setStr(p, MEDIA_DIR, directory);
  if (file === own.file) area.setVoid(p, MEDIA_FILE);
  else area.setStr(p, MEDIA_FILE, file);
}

export function lookupLocation(store: Store, p: number): Location | undefined {
  const file = lookupText(store, p, MEDIA_FILE, () => ownParts(store, p).file);
  if (file === undefined) return undefined;
  const directory = lookupText(store, p, MEDIA_DIR, () => ownParts(store, p).arch);
  const path = directory ? `${directory === "/" ? "" : directory}/${file}` : file;
  return { path, mediaNumber: lookupNum(store, p, MEDIA_NUMBER) };
}

/** Stores the name of a source rpm in parts; any other text is stored whole as the source's name. */
export function setSourcePackage(store: Store, area: AttributeArea, p: number, source: string): void {
  const parts = /^(.+)-([^-]+-[^-]+)\.([^.-]+)\.rpm$/.exec(source);
  if (!parts) {
    area.setId(p, SOURCE_NAME, store.strings.intern(source));
    return;
  }
  const own = ownParts(store, p);
  const [, name, version, arch] = parts;
  area.setId(p, SOURCE_ARCH, store.strings.intern(arch));
  if (version === own.version) area.setVoid(p, SOURCE_EVR);
  else area.setId(p, SOURCE_EVR, store.strings.intern(version));
  if (name === own.name) area.setVoid(p, SOURCE_NAME);
  else area.setId(p, SOURCE_NAME, store.strings.intern(name));
}

export function lookupSourcePackage(store: Store, p: number): string | undefined {
  const name = lookupText(store, p, SOURCE_NAME, () => ownParts(store, p).name);
  const version = lookupText(store, p, SOURCE_EVR, () => ownParts(store, p).version);
  const arch = lookupText(store, p, SOURCE_ARCH, () => "src");
  return name !== undefined && version !== undefined && arch !== undefined ? `${name}-${version}.${arch}.rpm` : name;
}
