import { type Fields, itemsOf, type Package, type Repository, type Request } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { weighted } from "../world/choices.js";

const SEVERITIES = ["critical", "important", "moderate"];

function element(random: Random, number: number, packages: readonly Package[], isRetracted: boolean): string {
  const type = weighted(random, { security: 6, recommended: 2, optional: 1, feature: 1 });
  const restart = random.chance(0.12) ? "<restart_suggested>1</restart_suggested>" : "";
  const members = packages.map(({ name, version, arch }) => {
    const [upstream, release] = version.split("-");
    return `<package name="${name}" epoch="0" version="${upstream}" release="${release}" arch="${arch}">${restart}</package>`;
  });
  return `<update type="${type}" status="${isRetracted ? "retracted" : "stable"}" version="1"><id>FIX-${number}</id>
<severity>${random.pick(SEVERITIES)}</severity><references><reference type="cve" id="CVE-1-${random.between(1, 2)}"/></references>
<pkglist><collection>${members.join("")}</collection></pkglist></update>\n`;
}

/**
 * The repository with the patches `FIX-1` and so on, each for the packages of one source. SUSE's build of libsolv marks
 * the packages of a retracted patch and Debian's does not, so they get that mark here.
 */
export function withPatches(random: Random, repository: Repository): [Repository, Fields] {
  const sourceOf = ({ name, fields }: Package): string => fields.Source ?? name;
  const sources = random.sample([...new Set(repository.packages.map(sourceOf))], 4);
  const retracted = sources.filter(() => random.chance(0.15));
  const elements = sources.map((source, at) => {
    const members = repository.packages.filter((pkg) => sourceOf(pkg) === source);
    return element(random, at + 1, members, retracted.includes(source));
  });
  const packages = repository.packages.map((pkg) => {
    const Provides = [...itemsOf(pkg, "Provides"), "retracted-patch-package()"].join(", ");
    return retracted.includes(sourceOf(pkg)) ? { ...pkg, fields: { ...pkg.fields, Provides } } : pkg;
  });
  const path = `repos/${repository.name}/repodata/updateinfo.xml`;
  return [{ ...repository, packages }, { [path]: `<updates>\n${elements.join("")}</updates>\n` }];
}

export function patchRequest(random: Random): Request {
  const id = `FIX-${random.pick(["1", "1", "2", "*"])}`;
  return random.pick<Request>([
    { update: "all", security: true },
    { update: "all", security: true },
    { update: "all", advisories: [id] },
    { update: "all", cves: [`CVE-1-${random.between(1, 2)}`] },
    { update: "all", severities: random.sample(SEVERITIES, 2) },
    { install: [`patch:${id}`] },
  ]);
}
