import type { ResolveOptions } from "solvkit";
import { usageError } from "../failure.js";
import { type Options, SHARED_OPTIONS } from "../options/table.js";
import type { Invocation } from "./invocation.js";

/** The commands that print no description, location or checksum. */
const PLANNING_COMMANDS = new Set(
  "install remove update dist-upgrade verify reinstall downgrade autoremove build-dep why why-not graph check".split(
    " ",
  ),
);

function seconds(options: Options, name: "time-limit" | "max-age"): number | undefined {
  const text = options[name];
  if (text === undefined || /^(\d+\.?\d*|\.\d+)$/.test(text)) return text === undefined ? undefined : Number(text);
  throw usageError(`--${name} must be a number of seconds, not "${text}"`);
}

function isoDate(text: string | undefined): Date | undefined {
  if (text === undefined) return undefined;
  // Without a zone JavaScript would read a time as local, and a date as UTC.
  const date = new Date(/T[\d:.]+$/.test(text) ? `${text}Z` : text);
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(text) && !Number.isNaN(date.getTime())) return date;
  throw usageError(`--verification-date must be a date such as 2024-05-31 or 2024-05-31T12:00Z, not "${text}"`);
}

function variables({ var: assignments = [], releasever }: Options): Record<string, string> | undefined {
  const entries = assignments.map((assignment) => {
    const match = /^(\w+)=(.*)$/s.exec(assignment);
    if (match === null) throw usageError("--var must be written NAME=VALUE");
    return [match[1], match[2]];
  });
  if (releasever !== undefined) entries.push(["releasever", releasever]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function overrides({ setopt }: Options): Record<string, string | string[]> | undefined {
  const values = new Map<string, string | string[]>();
  for (const assignment of setopt ?? []) {
    const [, key, value] = /^([^=\s]+)\s*=\s*(.*)$/s.exec(assignment) ?? [];
    if (key === undefined) throw usageError("--setopt must be written KEY=VALUE");
    values.set(key, values.has(key) ? [values.get(key) ?? [], value].flat() : value);
  }
  return setopt && Object.fromEntries(values);
}

/** The architectures named with `--arch`, which may be repeated or hold commas. */
export function architectures({ arch }: Options): string[] | undefined {
  return arch && [...new Set(arch.flatMap((list) => list.split(",")).filter(Boolean))];
}

/** A lock is the whole answer, so what would change a request must not pass as if it counted. */
export function refuseRequestBesideLock({ operands, options }: Invocation): void {
  const given = ["install", "remove", ...Object.keys(SHARED_OPTIONS.Solving)].find((name) => name in options);
  if (operands.length === 0 && given === undefined) return;
  throw usageError(
    `--lockfile decides the packages, so it cannot take ${given ? `--${given}` : "SPECs"}; lock again instead`,
  );
}

/** The facade's options for the shared ones of the command line, without the architecture. */
export async function sharedSettings({
  command,
  options,
  output,
}: Invocation): Promise<Omit<ResolveOptions, "arch" | "update">> {
  const timeLimit = seconds(options, "time-limit");
  const modules = { enable: options["enable-module"], disable: options["disable-module"] };
  await output.progress.prepare();
  // The log has its own times, and would be written over.
  if (!options.verbose) output.progress.wait();
  return {
    repos: options.repo,
    installed: options.installed,
    root: options.root,
    dist: options.dist,
    policy: options.policy,
    manager: options.manager,
    setopt: overrides(options),
    enableRepos: options["enable-repo"],
    disableRepos: options["disable-repo"],
    targetRelease: options["target-release"],
    variables: variables(options),
    modules: modules.enable || modules.disable ? modules : undefined,
    languages: options.language,
    keyrings: options.keyring,
    allowUnsigned: options["allow-unsigned"],
    allowWeak: options["allow-weak"],
    allowSourceChange: options["allow-source-change"],
    verificationDate: isoDate(options["verification-date"]),
    cacheDir: options["cache-dir"],
    cache: !options["no-cache"],
    details:
      !PLANNING_COMMANDS.has(command) || options.commit || (options["save-testcase"] ?? options.html) !== undefined,
    offline: options.offline,
    maxAge: seconds(options, "max-age"),
    recommends: (options["no-recommends"] ?? options["no-install-recommends"]) && false,
    allowErasing: options["allow-erasing"],
    cleanDeps: options["clean-deps"],
    best: options.best,
    essential: options.essential,
    hold: options.hold,
    exclude: options.exclude,
    prefer: options.prefer,
    multiversion: options.multiversion,
    assumeProvided: options["assume-provided"],
    ...(options.flag && (await import("./flags.js")).parseFlags(options.flag)),
    timeLimitMs: timeLimit === undefined ? undefined : timeLimit * 1000,
    saveTestcase: options["save-testcase"],
    onWarning: (message) => output.warn(message),
    onProgress: (progress) => output.progress.download(progress),
  };
}

/** As {@link sharedSettings}, for a command that works on one architecture. */
export async function settingsOf(invocation: Invocation): Promise<ResolveOptions> {
  const [arch, ...others] = architectures(invocation.options) ?? [];
  if (others.length > 0) {
    throw usageError(`${invocation.command} takes one --arch; write Debian's foreign ones as ${arch}:${others[0]}`);
  }
  return { ...(await sharedSettings(invocation)), arch };
}
