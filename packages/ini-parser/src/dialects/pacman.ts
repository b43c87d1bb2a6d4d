import type { IniDialect } from "../syntax/dialect.js";

/**
 * `pacman.conf` and the mirror lists that it includes. A bare key such as `Color` has the empty value. `getEntries`
 * gives `Server` and `Include` lines in their order; `Include` is not followed.
 */
export const pacmanDialect: IniDialect = {
  comments: [/^\s*#/],
  sections: [{ begin: { pattern: /\[(.+)\](?=\s*$)/, template: "[%s]" } }],
  entries: [
    { pattern: /(\w+)(?=\s*$)/, template: "%s" },
    { pattern: /(\w+)\s*=\s*(.*\S|)/, template: "%s = %s" },
  ],
  listKeys: [
    ...["Server", "CacheServer", "Include", "SigLevel", "LocalFileSigLevel", "RemoteFileSigLevel", "Usage"],
    ...["Architecture", "CacheDir", "HookDir", "CleanMethod"],
    ...["HoldPkg", "IgnorePkg", "IgnoreGroup", "NoUpgrade", "NoExtract"],
  ],
  globalValues: true,
};
