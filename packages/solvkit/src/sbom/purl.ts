import type { Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { PackageURL } from "packageurl-js";

/** The package URL of a package. `origin` is the URL of its source, or the `ID` of the system that has it. */
export function purlOf(solvable: Solvable, origin: string): string {
  const { type, isExact, namespaceOf } = storeOf(solvable.pool).dialect.purl;
  const { name, evr, arch, vendor } = solvable;
  const [, epoch, version = evr] = (isExact ? /^(\d+):(.*)$/.exec(evr) : null) ?? [];
  const namespace = namespaceOf(vendor, origin.startsWith("file:") ? "" : origin.toLowerCase());
  const qualifiers = { arch, ...(epoch && { epoch }) };
  const purl = new PackageURL(type, namespace, isExact ? name : name.toLowerCase(), version, qualifiers, undefined);
  // The library leaves these in a version, where locks have always had them encoded.
  return purl.toString().replace(/[+!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}
