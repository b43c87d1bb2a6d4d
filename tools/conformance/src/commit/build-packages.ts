import { chmodSync, copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { runPeer } from "../harness/peer.js";

/** The two package formats that can be committed. */
export type Dist = "rpm" | "deb";

/** A package to build. */
export interface Recipe {
  readonly name: string;
  /** Default: 1. The release is always 1. */
  readonly version?: string;
  /** Default: any architecture. For deb only. */
  readonly arch?: string;
  /** Lines of the control file or the spec's preamble. */
  readonly fields?: readonly string[];
  /** Files below /usr/share, which hold the package's name and version. Default: one named for both. */
  readonly files?: readonly string[];
  /** Configuration files below /etc. For deb only. */
  readonly conffiles?: readonly string[];
  /** The lines of the control member `triggers`. */
  readonly triggers?: string;
  /**
   * Whether it has scripts. Each appends `NAME-pre`, `NAME-post` or `NAME-preun` (rpm: also `NAME-posttrans`) to /trace, fails if the file
   * /fail-NAME-pre (and so on) exists, and waits while /hold-NAME-pre does.
   */
  readonly scripts?: boolean;
  /** The text of a postinst, in place of the usual one. For deb only. */
  readonly postinst?: string;
  /** Documentation below /usr/share. For rpm only. */
  readonly doc?: string;
  /** Whether it holds this machine's /bin/sh with its libraries. For deb only. */
  readonly shell?: boolean;
}

function put(path: string, text: string, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o755 });
  writeFileSync(path, text);
  chmodSync(path, mode);
}

function shellScript(event: string, actions: string): string {
  return `#!/bin/sh
[ "$1" != triggered ] || echo ${event}-triggered >> "$DPKG_ROOT/trace"
case "$1" in ${actions}) ;; *) exit 0 ;; esac
echo ${event} >> "$DPKG_ROOT/trace"
while [ -e "$DPKG_ROOT/hold-${event}" ]; do :; done
[ "$DEBIAN_FRONTEND" = noninteractive ] && [ ! -e "$DPKG_ROOT/fail-${event}" ]
`;
}

function buildDeb(recipe: Recipe, folder: string, work: string): void {
  const { name, version = "1", arch = "all", fields = [], files = [`${name}-${version}`], conffiles = [] } = recipe;
  const stem = `${name}_${version.replace(":", "%3a")}-1_${arch}`;
  const tree = join(work, stem);
  const head = [`Package: ${name}`, `Version: ${version}-1`, `Architecture: ${arch}`, "Maintainer: solvkit"];
  put(join(tree, "DEBIAN/control"), `${[...head, ...fields, "Description: test"].join("\n")}\n`);
  for (const file of files) put(join(tree, "usr/share", file), `${name} ${version}\n`);
  for (const file of conffiles) put(join(tree, "etc", file), `${name} ${version}\n`);
  if (conffiles.length > 0) put(join(tree, "DEBIAN/conffiles"), conffiles.map((file) => `/etc/${file}\n`).join(""));
  if (recipe.triggers) put(join(tree, "DEBIAN/triggers"), `${recipe.triggers}\n`);
  if (recipe.scripts) {
    put(join(tree, "DEBIAN/preinst"), shellScript(`${name}-pre`, "install|upgrade"), 0o755);
    put(join(tree, "DEBIAN/postinst"), shellScript(`${name}-post`, "configure"), 0o755);
    put(join(tree, "DEBIAN/prerm"), shellScript(`${name}-preun`, "remove"), 0o755);
  }
  if (recipe.postinst) put(join(tree, "DEBIAN/postinst"), `#!/bin/sh -e\n${recipe.postinst}\n`, 0o755);
  for (const file of recipe.shell ? ["/bin/sh", ...(runPeer("ldd", ["/bin/sh"]).stdout.match(/\/\S+/g) ?? [])] : []) {
    mkdirSync(dirname(join(tree, file)), { recursive: true });
    copyFileSync(file, join(tree, file));
  }
  runPeer("dpkg-deb", ["--root-owner-group", "-Znone", "--build", tree, join(folder, `${stem}.deb`)]);
}

function luaScript(section: string, name: string): string {
  const event = `${name}-${section}`;
  return `%${section} -n ${name} -p <lua>
local trace = io.open("/trace", "a")
trace:write("${event}\\n")
trace:close()
while posix.access("/hold-${event}") do end
if posix.access("/fail-${event}") then error("told to fail") end
`;
}

/** One spec, and so one run of rpmbuild, makes all packages of a folder. */
function buildRpms(recipes: readonly Recipe[], folder: string, work: string): void {
  const install: string[] = [];
  const packages = recipes.map(({ name, version = "1", fields = [], files = [`${name}-${version}`], scripts, doc }) => {
    install.push(
      ...[...files, ...(doc ? [doc] : [])].map((file) => `echo ${name} ${version} > %{buildroot}/usr/share/${file}`),
    );
    const [plain, epoch] = version.split(":").reverse();
    return [
      `%package -n ${name}\nSummary: test\nVersion: ${plain}${epoch ? `\nEpoch: ${epoch}` : ""}`,
      ...fields,
      `%description -n ${name}\ntest\n%files -n ${name}`,
      ...files.map((file) => `/usr/share/${file}`),
      ...(doc ? [`%doc /usr/share/${doc}`] : []),
      ...(scripts ? ["pre", "post", "preun", "posttrans"].map((section) => luaScript(section, name)) : []),
    ].join("\n");
  });
  const head = "Name: all\nVersion: 1\nRelease: 1\nSummary: test\nLicense: MIT\nBuildArch: noarch\nAutoReqProv: no";
  const script = ["%install", "mkdir -p %{buildroot}/usr/share", ...install];
  put(join(work, "all.spec"), [head, "%description\ntest", ...packages, ...script, ""].join("\n"));
  const macros = [
    ...["_topdir", "_tmppath", "_dbpath"].map((name) => `${name} ${work}`),
    `_rpmdir ${folder}`,
    "_rpmfilename %%{NAME}-%%{VERSION}.rpm",
    "__os_install_post %{nil}",
  ];
  runPeer("rpmbuild", ["-bb", "--nodeps", ...macros.flatMap((macro) => ["--define", macro]), join(work, "all.spec")]);
}

/** Builds packages of different names into a new folder within `scratch`, and returns that folder. */
export function buildPackages(dist: Dist, scratch: string, recipes: readonly Recipe[]): string {
  const [folder, work] = [join(scratch, "packages"), join(scratch, "work")];
  mkdirSync(folder);
  if (dist === "rpm") buildRpms(recipes, folder, work);
  else for (const recipe of recipes) buildDeb(recipe, folder, work);
  return folder;
}
