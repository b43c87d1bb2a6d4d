import { type Fields, itemsOf, type Package, type Repository } from "../scenario.js";
import { tarball } from "./tar.js";
import { fieldLines, marked, type RootFiles, type RootWriter } from "./writer.js";

const CONF = "etc/pacman.conf";
const DATABASES = "var/lib/pacman";

function description(pkg: Package, defaults: Fields): string {
  const whole = {
    ...pkg,
    fields: { name: pkg.name, version: pkg.version, arch: pkg.arch, ...defaults, ...pkg.fields },
  };
  return Object.keys(whole.fields)
    .map((key) => `%${key.toUpperCase()}%\n${itemsOf(whole, key).join("\n")}\n\n`)
    .join("");
}

function syncDatabase({ packages }: Repository): Uint8Array {
  const entries = packages.map((pkg) => {
    const folder = `${pkg.name}-${pkg.version}`;
    return [`${folder}/desc`, description(pkg, { filename: `${folder}-${pkg.arch}.pkg.tar.zst`, csize: "1" })];
  });
  return tarball(Object.fromEntries(entries));
}

export const pacmanRoot: RootWriter = {
  marks: ["automatic", "hold"],
  files(scenario, root) {
    const files: RootFiles = { [`${DATABASES}/local/ALPM_DB_VERSION`]: "9\n" };
    for (const pkg of scenario.installed) {
      const folder = `${DATABASES}/local/${pkg.name}-${pkg.version}`;
      files[`${folder}/desc`] = description(pkg, pkg.marks.includes("automatic") ? { reason: "1" } : {});
      files[`${folder}/files`] = "";
    }
    const conf = [
      CONF in scenario.files ? "" : "[options]\n",
      `Architecture = ${scenario.archs.join(" ")}\nSigLevel = Never\n`,
      ...marked(scenario, "hold").map(({ name }) => `IgnorePkg = ${name}\n`),
    ];
    for (const repository of scenario.repositories) {
      const { name, attributes } = repository;
      conf.push(`[${name}]\n${fieldLines({ Server: `file://${root}/repos/${name}`, ...attributes }, " = ")}`);
      files[`${DATABASES}/sync/${name}.db`] = files[`repos/${name}/${name}.db`] = syncDatabase(repository);
    }
    return { ...files, [CONF]: conf.join("") };
  },
};
