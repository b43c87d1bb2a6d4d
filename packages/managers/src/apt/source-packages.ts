import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { readUnpacked } from "@solvkit/io";
import { type Deb822Stanza, parseDeb822 } from "@solvkit/readers/deb";
import { RepoError } from "@solvkit/repos";
import { type IndexOrigin, sourceIndexesOf, textOf } from "@solvkit/repos/internal";
import { stanzasWith } from "./source-index.js";
import type { Apt } from "./wishes.js";

/** The control stanza of a source package, with its file. */
export interface SourceStanza {
  readonly stanza: Deb822Stanza;
  readonly file: string;
  readonly origin?: IndexOrigin | undefined;
}

/** The first stanza of a `.dsc`, of `debian/control`, or of the one in an unpacked source folder. */
async function readSourceFile(spec: string): Promise<SourceStanza> {
  const file = existsSync(spec) && statSync(spec).isDirectory() ? join(spec, "debian/control") : spec;
  // The signature of a .dsc gives way to empty lines, so that the others keep their numbers.
  const text = textOf(await readUnpacked(file), file).replace(
    /^-----BEGIN PGP SIGNED MESSAGE-----[ \t]*\n([ \t]*\S.*\n)*|^-----BEGIN PGP SIGNATURE-----[\s\S]*/gm,
    (armor) => armor.replace(/.+/g, ""),
  );
  const [stanza] = parseDeb822(text, { file });
  if (stanza?.get("Source") === undefined)
    throw new RepoError("INVALID_SOURCE", file, 'this describes no source package: its first stanza has no "Source"');
  return { stanza, file };
}

/** The source package that a SPEC names: by a file, by one of its binary packages, or by its own name. */
export async function findSource(
  { system, packages, candidates, specs, settings }: Apt,
  spec: string,
  target: string | undefined,
): Promise<SourceStanza | undefined> {
  if (/^\.{0,2}\/|^\.\.?$|\.dsc$|(^|\/)control$/.test(spec)) return readSourceFile(spec);
  const [, given, version, release] = /^([^=/]*)(?:=(.*)|\/(.*))?$/s.exec(spec) ?? [];
  const binary = settings.build.onlySource ? undefined : specs.find(spec)?.packages[0];
  const built = binary && ((version ?? release) ? binary[0] : candidates.of(binary[0]));
  const name = built ? packages.sourceName(built) : given.toLowerCase();
  const all: SourceStanza[] = [];
  for (const { path, label = path, origin } of sourceIndexesOf(system.loaded)) {
    const text = textOf(await readUnpacked(path, { name: label }), label);
    all.push(...stanzasWith(text, name, label).map((stanza) => ({ stanza, file: label, origin })));
  }
  const own = all.filter(({ stanza }) => stanza.get("Package") === name);
  const versionOf = ({ stanza }: SourceStanza): string => stanza.get("Version") ?? "";
  const newestFirst = (own.length > 0 || settings.build.onlySource ? own : all).sort((a, b) =>
    packages.pool.compareVersions(versionOf(b), versionOf(a)),
  );
  const isOf =
    (wanted: string | undefined) =>
    ({ origin }: SourceStanza): boolean =>
      wanted !== undefined && [origin?.suite, origin?.codename].includes(wanted);
  const ofBinary = built ? newestFirst.find((one) => versionOf(one) === packages.sourceVersion(built)) : undefined;
  if (version !== undefined) return ofBinary ?? newestFirst.find((one) => versionOf(one) === version);
  if (release !== undefined) return newestFirst.find(isOf(release));
  return newestFirst.find(isOf(target)) ?? ofBinary ?? newestFirst[0];
}
