import { type ResolveOptions, resolve } from "../index.js";
import { debian, dpkgStatus, folderWith } from "./repositories.js";

/** A Debian system. Packages are written as for {@link debian}. */
export interface AptSystem {
  /** The packages of each suite. The codename of `stable` is `oak`, and `backports` is NotAutomatic. */
  suites?: Record<string, string[]>;
  installed?: string[];
  /** The names of the installed packages that only came along. */
  automatic?: string[];
  /** The text of the Sources index of `stable`. */
  sources?: string;
  files?: Record<string, string>;
}

const RELEASES: Record<string, string> = { stable: "Codename: oak\n", backports: "NotAutomatic: yes\n" };

/** The options that name a new root with apt's lists for amd64 and i386. */
export function aptRoot({ suites = {}, installed = [], automatic = [], sources, files }: AptSystem) {
  const made: Record<string, string> = {
    "etc/apt/sources.list": "",
    "var/lib/dpkg/status": dpkgStatus(...installed),
    "var/lib/apt/extended_states": automatic
      .map((name) => `Package: ${name}\nArchitecture: amd64\nAuto-Installed: 1\n\n`)
      .join(""),
  };
  for (const [suite, packages] of Object.entries(suites)) {
    const prefix = `var/lib/apt/lists/deb.invalid_dists_${suite}_`;
    const hasSources = suite === "stable" && sources !== undefined;
    for (const type of hasSources ? ["deb", "deb-src"] : ["deb"])
      made["etc/apt/sources.list"] += `${type} [trusted=yes] http://deb.invalid ${suite} main\n`;
    made[`${prefix}Release`] = `Suite: ${suite}\n${RELEASES[suite] ?? ""}`;
    const isForeign = (line: string): boolean => /^\S+ \S+ i386/.test(line);
    made[`${prefix}main_binary-amd64_Packages`] = debian(...packages.filter((line) => !isForeign(line)));
    made[`${prefix}main_binary-i386_Packages`] = debian(...packages.filter(isForeign));
    if (hasSources) made[`${prefix}main_source_Sources`] = sources;
  }
  return { root: folderWith({ ...made, ...files }), arch: "amd64:i386", offline: true, cache: false } as const;
}

/** All that a request gives, as lines: the sorted steps or the explanations, and then the notes; or the error. */
export async function aptAnswer(
  system: AptSystem,
  request: ResolveOptions | ((root: string) => ResolveOptions),
): Promise<string[]> {
  const options = aptRoot(system);
  const lines = await resolve({
    ...options,
    ...(typeof request === "function" ? request(options.root) : request),
  }).then(
    (result) => [
      ...(result.ok
        ? result.steps.map((step) => `${step.action} ${step.package}`).sort()
        : [
            ...result.unknown.map(({ message }) => message),
            ...result.problems.flatMap((problem) => problem.explain().trimEnd().split("\n")),
          ]),
      ...result.notes.map((note) => `note: ${note}`),
    ],
    ({ code, message }) => [`${code}: ${message}`],
  );
  return lines.map((line) => line.replaceAll(options.root, ""));
}
