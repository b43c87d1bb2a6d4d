import type { Repo } from "@solvkit/core";
import { knownId } from "@solvkit/core/internal";
import { type Load, loadInto, type ReadInput, type ReadOptions, type ReadResult } from "../common/load.js";
import { dropZeroEpoch } from "../common/rpm-rules.js";
import { childrenOf, parseSmallXml, textOf, type XmlElement } from "../common/small-xml.js";
import { addProductUrl, addUpdateRepository, setEndOfLife } from "./attributes.js";

/** What the folder `products.d` knows about one of its files. */
export interface ProductOptions extends ReadOptions {
  /** The file's name, for `product:referencefile`. */
  readonly referenceFile?: string;
  /** In seconds since 1970. */
  readonly installTime?: number;
  /** Whether the link `baseproduct` points at the file. */
  readonly baseProduct?: boolean;
}

const TEXTS = [
  [["shortsummary"], knownId("product:shortlabel")],
  [["productline"], knownId("product:productline")],
  [["cpeid"], knownId("solvable:cpeid")],
  [["register", "target"], knownId("product:regtarget")],
  [["register", "release"], knownId("product:regrelease")],
  [["register", "flavor"], knownId("product:regflavor")],
] as const;

function addAttributes(load: Load, product: XmlElement, p: number): void {
  const { area, store } = load;
  const text = (element: XmlElement): string => (load.native ? element.text.trim() : element.text);
  for (const name of ["summary", "description"]) {
    for (const element of childrenOf(product, name)) {
      const { lang } = element.attributes;
      area.setStr(p, store.strings.intern(`solvable:${name}${lang ? `:${lang}` : ""}`), text(element));
    }
  }
  for (const [path, key] of TEXTS)
    for (const element of childrenOf(product, ...path)) area.setStr(p, key, text(element));
  for (const { attributes } of childrenOf(product, "register", "updates", "repository")) {
    if (attributes.repoid) addUpdateRepository(load, p, attributes.repoid);
  }
  for (const url of childrenOf(product, "urls", "url")) {
    if (url.attributes.name) addProductUrl(load, p, url.attributes.name, text(url));
  }
  for (const element of childrenOf(product, "endoflife")) setEndOfLife(load, p, element.text);
}

/** Adds the product of one `.prod` file. */
export function addProduct(load: Load, input: ReadInput, options: ProductOptions): void {
  const { writer, area } = load;
  const { strings, solvables } = load.store;
  const product = parseSmallXml(input, load, ["product"]);
  const [name, version, release, arch, vendor] = ["name", "version", "release", "arch", "vendor"].map((field) =>
    textOf(product, field),
  );
  if (!name) throw load.error("MALFORMED", "the product has no <name>");
  const p = writer.beginSolvable();
  solvables.name[p] = strings.intern(`product:${name}`);
  if (version) solvables.evr[p] = strings.intern(dropZeroEpoch(release ? `${version}-${release}` : version));
  if (arch) solvables.arch[p] = strings.intern(arch);
  if (vendor) solvables.vendor[p] = strings.intern(vendor);
  writer.endSolvable(p);
  addAttributes(load, product, p);
  if (options.installTime)
    area.setNum(p, knownId("solvable:installtime"), Math.max(Math.floor(options.installTime), 0));
  if (options.referenceFile) area.setStr(p, knownId("product:referencefile"), options.referenceFile);
  if (options.baseProduct) area.setStr(p, knownId("product:type"), "base");
}

/** Adds the solvable `product:NAME` of one `.prod` file from `/etc/products.d`. */
export function readProduct(repo: Repo, input: ReadInput, options: ProductOptions = {}): ReadResult {
  return loadInto(repo, options, (load) => addProduct(load, input, options));
}
