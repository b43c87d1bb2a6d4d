import { Capability, type Dep, type Selection, type SelectOptions, type Solvable } from "@solvkit/core";
import { hasGlob } from "@solvkit/core/internal";
import { selectText, selectWithPlace } from "../common/select.js";
import { isPackageFile } from "../common/spec-syntax.js";
import type { System } from "../manager.js";

/** What a SPEC stands for. With neither `named` nor `provided`, it matches nothing. */
export interface Subject {
  /** The packages that it matches by name. */
  readonly named: readonly Solvable[];
  /** If there are none, the capability that some package provides. */
  readonly provided?: Dep | undefined;
  /** Whether it asks for a version, an architecture or a repository. Then vendor and architecture may change. */
  readonly isNarrowed: boolean;
  /** Whether it asks for an architecture. Then even the installed version is replaced. */
  readonly hasArch?: boolean;
}

/** Takes a repository's alias off the front. An alias may itself hold colons, as those of a service do. */
function splitAlias({ loaded }: System, spec: string): { alias: string | undefined; text: string } {
  const aliases = loaded.sources.map(({ name }) => name).filter((name) => spec.startsWith(`${name}:`));
  const [alias] = aliases.sort((a, b) => b.length - a.length);
  const isKind = /^(package|patch|pattern|product|srcpackage|application)$/.test(alias ?? "");
  return alias === undefined || isKind
    ? { alias: undefined, text: spec }
    : { alias, text: spec.slice(alias.length + 1) };
}

/** `[ALIAS:][KIND:]NAME[.ARCH][OP EDITION]` or `NAME-VERSION[-RELEASE][.ARCH]`, as names and then as a capability. */
function readCapability(system: System, spec: string): Subject {
  const { pool } = system;
  const { alias, text } = splitAlias(system, spec);
  const { capability } = Capability.guessPackageSpec(pool, text);
  const detail = capability.detail();
  if (detail.kind === "empty") return { named: [], isNarrowed: false };
  const isInRepo = ({ repo }: Solvable): boolean => alias === undefined || repo?.name === alias;
  if (detail.kind !== "expression") {
    const range = detail.kind === "versioned" ? ` ${detail.op} ${detail.edition}` : "";
    const named = selectText(pool, detail.name + range, { by: ["name"], dotArch: false })
      .solvables()
      .filter((solvable) => isInRepo(solvable) && (!detail.arch || solvable.arch === detail.arch));
    if (named.length > 0)
      return { named, isNarrowed: Boolean(range || detail.arch || alias), hasArch: Boolean(detail.arch) };
  }
  const dep = capability.toDep(pool);
  const isProvided =
    !capability.toString().startsWith("srcpackage:") &&
    pool.whatProvides(dep).some((one) => one.isInstalled || isInRepo(one));
  return { named: [], provided: isProvided ? dep : undefined, isNarrowed: false };
}

/** Reads a SPEC as zypper does, and failing that in the forms that every manager has, such as a file or `name/repo`. */
export function readSpec(system: System, spec: string): Subject {
  const subject = isPackageFile(spec) ? undefined : readCapability(system, spec);
  if (subject && (subject.named.length > 0 || subject.provided)) return subject;
  const selection = selectWithPlace(system, spec, undefined, "last");
  // To zypper, a wildcard stands for part of a name, and not of a capability or a version.
  const isBeyondNames = selection.matchedBy === "provides" || selection.matchedBy === "canonical";
  if (hasGlob(spec) && isBeyondNames) return { named: [], isNarrowed: false };
  const isPath = spec.startsWith("/") && !hasGlob(spec) && !isPackageFile(spec) && !selection.isEmpty;
  if (isPath) return { named: [], provided: system.pool.dep(spec), isNarrowed: false };
  return { named: selection.solvables(), isNarrowed: !spec.startsWith("@") };
}

/** What a SPEC names in a query, where a wildcard may also stand for capabilities and paths. */
export function selectSpec(system: System, spec: string, options: SelectOptions | undefined): Selection {
  const selection = selectWithPlace(system, spec, options, "last");
  const named = selection.isEmpty && !options?.sourceOnly ? readCapability(system, spec).named : [];
  const oneOf = named.filter(({ isInstalled }) => isInstalled || !options?.installedOnly);
  return oneOf.length > 0 ? system.pool.selection({ oneOf }) : selection;
}

/** In one command, `+` or `~` before a SPEC installs and `-` or `!` removes. A SPEC that is asked both ways is dropped. */
export function sortBySign(
  install: readonly string[],
  remove: readonly string[],
): { install: string[]; remove: string[]; dropped: string[] } {
  const signed = [...install.map((spec) => ["+", spec]), ...remove.map((spec) => ["-", spec])].map(([sign, spec]) =>
    /^[-+!~]./.test(spec) ? [spec[0], spec.slice(1)] : [sign, spec],
  );
  const [plus, minus] = ["+~", "-!"].map(
    (signs) =>
      new Set(signed.filter(([sign]) => signs.includes(sign)).map(([, spec]) => spec.replace(/^package:/, ""))),
  );
  return {
    install: [...plus].filter((spec) => !minus.has(spec)),
    remove: [...minus].filter((spec) => !plus.has(spec)),
    dropped: [...plus].filter((spec) => minus.has(spec)),
  };
}
