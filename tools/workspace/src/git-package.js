// The top-level `prepare` script. npm can install only the top folder of a git repository, so this makes that folder
// one package: dist/ gets the facade, the command, and the other packages where the facade finds them.
import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { publicEntries, readMembers } from "./manifests.js";
import { prepare, ROOT } from "./prepare.js";

const DIST = join(ROOT, "dist");

/**
 * A file for each of the facade's entry points, where the pattern in the top-level `exports` looks for it.
 * @param {import("./manifests.js").Manifest} facade
 */
function writeEntries(facade) {
  for (const { subpath, code } of publicEntries(facade)) {
    const stem = subpath === "." ? "index" : posix.join("subpaths", subpath);
    const target = posix.relative(posix.dirname(stem), posix.join("facade", code));
    mkdirSync(dirname(join(DIST, stem)), { recursive: true });
    for (const ending of [".js", ".d.ts"]) writeFileSync(join(DIST, stem + ending), `export * from "./${target}";\n`);
  }
}

function assemble() {
  rmSync(DIST, { recursive: true, force: true });
  for (const { folder, path, manifest } of readMembers(ROOT)) {
    const place = { solvkit: "facade", cli: "cli" }[folder] ?? join("node_modules", manifest.name);
    for (const name of manifest.files) cpSync(join(path, name), join(DIST, place, name), { recursive: true });
    const kept = ["name", "version", "type", "sideEffects", "exports"];
    const fields = Object.entries(manifest).filter(([field]) => kept.includes(field));
    writeFileSync(join(DIST, place, "package.json"), JSON.stringify(Object.fromEntries(fields)));
    if (folder === "solvkit") writeEntries(manifest);
  }
}

const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global, npm_config_install_links } = process.env;
if (isGitInstall && npm_config_global === "true" && npm_config_install_links !== "true") {
  // npm would link its temporary clone into place, delete the clone and report success.
  console.error("To install globally from git, npm needs the option --install-links.");
  process.exit(2);
}

// pnpm runs this script whenever a contributor changes a dependency.
if (!process.env.npm_config_user_agent?.startsWith("pnpm/")) {
  prepare();
  assemble();
}
