/** The parts of `name-version-release.arch`. */
export interface FullName {
  readonly name: string;
  /** `version-release`. */
  readonly version: string;
  readonly arch: string;
}

/** Splits a package's full name. Mandriva put a further part, which starts with the disttag, before the architecture. */
export function splitFullName(text: string, distTag: string | undefined): FullName | undefined {
  const dot = text.lastIndexOf(".");
  const arch = text.slice(dot + 1);
  const parts = text.slice(0, Math.max(dot, 0)).split("-");
  if (distTag && parts.length > 3 && parts[parts.length - 1].startsWith(distTag)) parts.pop();
  const name = parts.slice(0, -2).join("-");
  return name === "" || arch === "" ? undefined : { name, version: parts.slice(-2).join("-"), arch };
}
