import type { SolvableJson } from "@solvkit/core";

/** How a lock file or an SBOM refers to a package. */
export function referenceTo({ name, evr, arch }: Pick<SolvableJson, "name" | "evr" | "arch">): string {
  return `${name}-${evr}.${arch}`;
}
