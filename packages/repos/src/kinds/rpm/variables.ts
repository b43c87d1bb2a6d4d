import { join } from "node:path";
import { IniDocument, sysconfigDialect } from "@solvkit/ini-parser";
import type { Context } from "../../plan/context.js";

const VARIABLE_FOLDERS = ["usr/share/dnf5/vars.d", "etc/yum/vars", "etc/dnf/vars", "etc/zypp/vars.d"];
/** `$name`, `${name}`, `${name:-default}` and `${name:+alternative}`; the last two may hold variables themselves. */
const VARIABLE = /\$(?:(\w+)|\{(\w+)(?::([-+])((?:[^{}]|\{[^{}]*\})*))?\})/g;

/** The family that rpm repositories are named for, as in `$basearch`. */
function baseArch(arch: string): string {
  if (/^(i[3-6]86|athlon)$/.test(arch)) return "i386";
  return /^armv\dh/.test(arch) ? "armhfp" : arch.replace(/^x86_64_v\d$/, "x86_64");
}

/** The system's `os-release`. */
export function osRelease(context: Context): IniDocument {
  const text = context.textInRoot("etc/os-release") || context.textInRoot("usr/lib/os-release");
  return new IniDocument(text, { dialect: sysconfigDialect, badLines: "keep" });
}

function releaseVersion(context: Context): string | undefined {
  const release = osRelease(context);
  const family = `${release.getValue("ID", "")} ${release.getValue("ID_LIKE", "")}`;
  const version = release.getValue("VERSION_ID");
  if (/\b(debian|ubuntu|arch|alpine)\b/.test(family)) return undefined;
  // The repositories of Enterprise Linux are named for the major release.
  return /\b(rhel|centos|ol)\b/.test(family) ? version?.split(".")[0] : version;
}

/** The variables of `.repo` files: the system's, then `DNF_VAR_*` from the environment, then the caller's. */
export function repoVariables(context: Context, packagedRelease?: string): Map<string, string> {
  const [arch] = context.archs("rpm");
  const variables = new Map(Object.entries({ arch, basearch: baseArch(arch) }));
  const version = packagedRelease ?? releaseVersion(context);
  if (version !== undefined) variables.set("releasever", version);
  const { zypp, variableFolders = VARIABLE_FOLDERS } = context.options.tuning ?? {};
  for (const folder of zypp ? [zypp.variables] : variableFolders) {
    for (const name of context.disk.names(context.inRoot(folder)).filter((one) => /^\w+$/.test(one))) {
      variables.set(name, context.textInRoot(join(folder, name)).split("\n")[0].trim());
    }
  }
  for (const [name, value = ""] of Object.entries(process.env)) {
    if (name.startsWith("DNF_VAR_")) variables.set(name.slice("DNF_VAR_".length), value);
  }
  for (const [name, value] of Object.entries(context.options.variables ?? {})) variables.set(name, value);
  const [, major, minor = ""] = /^([^.]*)(?:\.(.*))?$/s.exec(variables.get("releasever") ?? "") ?? [];
  return major ? new Map([["releasever_major", major], ["releasever_minor", minor], ...variables]) : variables;
}

/** Replaces the variables in a text. One that is not set stays as it is. */
export function expandVariables(text: string, variables: ReadonlyMap<string, string>): string {
  return text.replace(VARIABLE, (whole, bare?: string, braced?: string, operator?: string, word = "") => {
    const value = variables.get(bare ?? braced ?? "");
    if (operator === "-") return value || expandVariables(word, variables);
    if (operator === "+") return value ? expandVariables(word, variables) : "";
    return value ?? whole;
  });
}
