import { join } from "node:path";
import { IniDocument, type IniSection, repoDialect } from "@solvkit/ini-parser";
import { parseXmlFile } from "@solvkit/readers/internal";
import { booleanOf } from "../../config-text.js";
import type { Definition } from "../../definition.js";
import { RepoError } from "../../errors.js";
import type { Context } from "../../plan/context.js";
import { below, normalUrl, pathOfUrl } from "../../urls.js";
import { rankingOf } from "./repo-file.js";
import { expandVariables, repoVariables } from "./variables.js";

/** What a refresh of the services would change among the repositories that the `.repo` files list. */
export interface ServiceChanges {
  readonly added: Definition[];
  readonly dropped: string[];
}

interface Offer {
  readonly definition: Definition;
  readonly isEnabled: boolean;
}

const PLUGINS = "usr/lib/zypp/plugins/services";

function sectionsIn(files: readonly string[], context: Context): { section: IniSection; place: string }[] {
  return files.flatMap((file) =>
    new IniDocument(context.disk.read(file), { dialect: repoDialect, file })
      .getSections()
      .map((section) => ({ section, place: `${file}:${section.line}` })),
  );
}

/** The repositories of a `repoindex.xml`. `%{name}` stands for an attribute of the repository or of the index. */
async function readIndex(file: string, service: string, base: string, context: Context): Promise<Offer[]> {
  const index = await parseXmlFile(context.disk.read(file), file, "repoindex");
  const variables = repoVariables(context);
  return index.children
    .filter(({ name }) => name === "repo")
    .map(({ attributes }, at) => {
      const place = `${file}: <repo> number ${at + 1}`;
      const fill = (whole: string, name: string): string => attributes[name] ?? index.attributes[name] ?? whole;
      const [alias, url, path, priority, enabled] = ["alias", "url", "path", "priority", "enabled"].map((key) =>
        attributes[key]?.replace(/%\{(\w+)\}/g, fill),
      );
      if (!alias || !(url || path) || !/^\d{0,9}$/.test(priority ?? "")) {
        throw new RepoError("INVALID_CONFIG", place, 'it needs an "alias", a "url" or "path", and a whole "priority"');
      }
      const top = url ? normalUrl(expandVariables(url, variables), place) : base;
      const definition: Definition = {
        name: `${service}:${alias}`,
        kinds: ["rpm-md", "susetags"],
        mirrors: [path ? below(top, `repo/${path}`) : top],
        ranking: rankingOf(Number(priority) || undefined),
        signatures: { index: "optional" },
        root: context.root,
      };
      return { definition, isEnabled: booleanOf(enabled, "enabled", place) ?? false };
    });
}

/**
 * zypper writes a service's repositories into `.repo` files, and renews them before each command if the service has
 * `autorefresh`. That is followed where the service's index is on this machine. No server is asked, and no plugin run.
 */
export async function serviceChanges(
  folder: string,
  repoFiles: readonly string[],
  context: Context,
): Promise<ServiceChanges> {
  const services = sectionsIn(context.filesInRoot(folder, /\.service$/), context);
  const plugins = context.filesInRoot(PLUGINS, /^[^.]/);
  const changes: ServiceChanges = { added: [], dropped: [] };
  if (services.length + plugins.length === 0) return changes;
  const listed = sectionsIn(repoFiles, context).map(({ section }) => section);
  const listedBy = (service: string): Set<string> =>
    new Set(listed.filter((repo) => repo.getValue("service") === service).map(({ name }) => name));
  const checkListed = (service: string, place: string): void => {
    if (listedBy(service).size > 0) return;
    context.warn(`${place}: the service ${service} has no repositories on disk; run "zypper refresh-services"`);
  };
  for (const plugin of plugins) checkListed(plugin.slice(plugin.lastIndexOf("/") + 1), plugin);
  for (const { section, place } of services) {
    const flag = (key: string): boolean | undefined => booleanOf(section.getValue(key), key, place);
    if (flag("enabled") === false) continue;
    const written = section.getValue("url");
    if (!written) throw new RepoError("INVALID_CONFIG", place, `[${section.name}] has no url`);
    const url = normalUrl(expandVariables(written, repoVariables(context)), place);
    const path = pathOfUrl(url);
    const file = path && context.configuredPath(context.root, join(path, "repo/repoindex.xml"));
    if (!file || !flag("autorefresh") || !context.disk.isFile(file)) {
      checkListed(section.name, place);
      continue;
    }
    const stale = listedBy(section.name);
    for (const { definition, isEnabled } of await readIndex(file, section.name, url, context)) {
      // A file keeps what the administrator has made of its repository.
      if (!stale.delete(definition.name) && (context.switchOf(definition.name) ?? isEnabled))
        changes.added.push(definition);
    }
    changes.dropped.push(...stale);
  }
  return changes;
}
