import type { Part } from "@solvkit/repos";

/** Whether a SPEC names a package file. One that starts with a slash and has another ending is a path in a package. */
export function isPackageFile(spec: string): boolean {
  return /\.(rpm|u?deb|apk|pkg\.tar(\.\w+)?)$/.test(spec) && !/[*?]/.test(spec);
}

/** The metadata, beyond the packages, that a SPEC needs. */
export function partOf(spec: string): Part | undefined {
  if (/^(@|(pattern|group|environment|category):)/.test(spec)) return "groups";
  return spec.startsWith("patch:") ? "patches" : undefined;
}

/** Takes apk's tag out of `name@tag` or `name@tag>=1`. */
export function splitTag(spec: string): { readonly rest: string; readonly tag: string } | undefined {
  const match = /^([^@/\s]+)@([\w.-]+)([<=>~].*)?$/.exec(spec);
  return match ? { rest: match[1] + (match[3] ?? ""), tag: match[2] } : undefined;
}

/** The name in a SPEC that may go on with a version. */
export function nameIn(spec: string): string {
  return /^[^\s<=>~!]*/.exec(spec.trim())?.[0] || spec;
}

/** Whether a name is that of a pattern, patch, product or group, which have no file of their own. */
export function isPseudoName(name: string): boolean {
  return /^(pattern|patch|product|group|environment|category|application|assumed):/.test(name);
}
