import type { Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";

function encode(text: string): string {
  const escaped = encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return escaped.replaceAll("%3A", ":");
}

/** The package URL of a package from the source at `sourceUrl`. */
export function purlOf(solvable: Solvable, sourceUrl: string): string {
  const { type, isExact, namespaceOf } = storeOf(solvable.pool).dialect.purl;
  const { name, evr, arch, vendor } = solvable;
  const [, epoch, version = evr] = (isExact ? /^(\d+):(.*)$/.exec(evr) : null) ?? [];
  const address = sourceUrl.startsWith("file:") ? "" : sourceUrl.toLowerCase();
  const path = [type, namespaceOf(vendor, address), isExact ? name : name.toLowerCase()];
  return `pkg:${path.map(encode).join("/")}@${encode(version)}?arch=${encode(arch)}${epoch ? `&epoch=${epoch}` : ""}`;
}
