// Bundles the command and solvkit's packages into one file. Each module in it runs only when first imported.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";

const FOLDER = "dist/bundle";
const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Other people's libraries stay outside, under their own licences, so this package must depend on each. */
const externalLibraries: Plugin = {
  name: "external-libraries",
  setup({ onResolve }) {
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
      const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? path;
      if (kind === "entry-point" || name === "solvkit" || name.startsWith("@solvkit/")) return undefined;
      if (isBuiltin(path) || name in dependencies) return { external: true };
      return { errors: [{ text: `Add ${name} to the dependencies in packages/cli/package.json` }] };
    });
  },
};

const common: BuildOptions = {
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node20.19",
  outdir: FOLDER,
  outExtension: { ".js": ".cjs" },
  plugins: [externalLibraries],
  // Code restored from bytecode cannot call import(); require() reads ES modules too.
  supported: { "dynamic-import": false },
  logOverride: { "empty-import-meta": "error" },
};

const { metafile } = await build({
  ...common,
  entryPoints: ["dist/main.js"],
  entryNames: "solvkit-[hash]",
  define: { SOLVKIT_VERSION: JSON.stringify(version), "import.meta.url": "bundleUrl" },
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
});
const [bundle] = Object.keys(metafile.outputs);
if (/\P{ASCII}/u.test(readFileSync(bundle, "utf8"))) {
  throw new Error(`${bundle} is not ASCII: write the characters of regular expressions as escapes`);
}
execFileSync(process.execPath, ["dist/build/save-bytecode.js", resolve(bundle)], { stdio: ["ignore", "ignore", 2] });
await build({ ...common, entryPoints: ["dist/launch.js"], define: { BUNDLE_NAME: JSON.stringify(basename(bundle)) } });
for (const name of readdirSync(FOLDER)) {
  if (name !== "launch.cjs" && !name.startsWith(basename(bundle))) rmSync(`${FOLDER}/${name}`);
}
