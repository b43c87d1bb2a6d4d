import type { Solvable } from "@solvkit/core";

const RPM_VENDORS: readonly (readonly [RegExp, string])[] = [
  [/red ?hat/i, "redhat"],
  [/opensuse/i, "opensuse"],
  [/amazon/i, "amazon"],
];

function encode(text: string): string {
  const escaped = encodeURIComponent(text).replace(
    /[!'()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return escaped.replaceAll("%3A", ":");
}

/** rpm names its vendor; for the others, only the repository's address tells of a derived distribution. */
function namespaceOf({ pool, vendor }: Solvable, sourceUrl: string): string {
  const address = sourceUrl.startsWith("file:") ? "" : sourceUrl.toLowerCase();
  if (pool.dist === "deb") return address.includes("ubuntu") ? "ubuntu" : "debian";
  if (pool.dist === "apk") return address.includes("wolfi") ? "wolfi" : "alpine";
  if (pool.dist === "arch") return "arch";
  const known = RPM_VENDORS.find(([pattern]) => pattern.test(vendor));
  return known?.[1] ?? /[a-z\d]+/.exec(vendor.toLowerCase())?.[0] ?? "unknown";
}

/** The package URL of a package from the source at `sourceUrl`. */
export function purlOf(solvable: Solvable, sourceUrl: string): string {
  const { dist } = solvable.pool;
  const { name, evr, arch } = solvable;
  // Only rpm keeps the epoch apart and tells upper from lower case.
  const [, epoch, version = evr] = (dist === "rpm" ? /^(\d+):(.*)$/.exec(evr) : null) ?? [];
  const path = [
    dist === "arch" ? "alpm" : dist,
    namespaceOf(solvable, sourceUrl),
    dist === "rpm" ? name : name.toLowerCase(),
  ];
  return `pkg:${path.map(encode).join("/")}@${encode(version)}?arch=${encode(arch)}${epoch ? `&epoch=${epoch}` : ""}`;
}
