import type { Pool } from "@solvkit/core";
import { IniDocument, sysconfigDialect } from "@solvkit/ini-parser";
import { significantLines } from "@solvkit/repos/internal";
import type { RootFiles } from "../common/root-files.js";

/** What the system itself provides, so that translations and file system tools can supplement it. */
export interface Namespaces {
  readonly language: readonly string[];
  readonly filesystem: readonly string[];
}

/** A requested `de_CH` also asks for `de`, and every language falls back on English. */
export function readNamespaces(root: RootFiles): Namespaces {
  const locales = significantLines(root.text("var/lib/zypp/RequestedLocales") ?? "", "");
  const storage = new IniDocument(root.text("etc/sysconfig/storage"), { dialect: sysconfigDialect, badLines: "keep" });
  return {
    language: [...new Set(locales.flatMap(({ text }) => [text.split(/[.@]/)[0], text.split(/[_.@]/)[0], "en"]))],
    filesystem: storage.getValue("USED_FS_LIST", "").match(/\S+/g) ?? [],
  };
}

export function provideNamespaces(pool: Pool, namespaces: Namespaces): void {
  for (const namespace of ["language", "filesystem"] as const) {
    for (const name of namespaces[namespace]) pool.setNamespaceProviders(`namespace:${namespace}`, name);
  }
}
