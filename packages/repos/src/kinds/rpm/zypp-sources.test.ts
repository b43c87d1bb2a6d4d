import { describe, expect, it } from "vitest";
import * as make from "../../testing/repositories.js";
import { folder, load, packagesOf, refusal, under } from "../../testing/workspace.js";

const zypp = {
  repos: "/etc/zypp/repos.d",
  services: "/etc/zypp/services.d",
  variables: "/etc/zypp/vars.d",
  metadata: "/var/cache/zypp/raw",
};

async function read(files, tuning = { zypp }, options = {}) {
  const root = folder(files);
  const warnings = [];
  const onWarning = (message) => warnings.push(message.replaceAll(root, ""));
  const loaded = await load({ root, dist: "rpm", offline: true, tuning, onWarning, ...options });
  const { "@System": _, ...repos } = packagesOf(loaded);
  return { repos, warnings, priorities: loaded.pool.repos.slice(1).map(({ priority }) => priority) };
}

const stock = { ...under("srv/a", make.rpmRepositoryOf("ash")), ...under("srv/b", make.rpmRepositoryOf("birch")) };
const ASH = ["ash-1-1.noarch"];
const BIRCH = ["birch-1-1.noarch"];

describe("a root with the repositories of dnf and of zypper", () => {
  const dnfs = { ...stock, "etc/yum.repos.d/a.repo": "[a]\nbaseurl=file:///srv/a" };
  const both = { ...dnfs, "etc/zypp/repos.d/b.repo_1": "[b]\nbaseurl=dir:/srv/b", "etc/zypp/repos.d/c.repo": "" };

  it("gives each manager its own", async () => {
    expect((await read(both)).repos).toEqual({ b: BIRCH });
    const files = { ...dnfs, "etc/zypp/repos.d/b.repo": "[b]\nbaseurl=dir:/srv/b" };
    expect((await read(files, { zypp: false })).repos).toEqual({ a: ASH });
    expect((await read(files, {})).repos).toEqual({ a: ASH, b: BIRCH });
  });

  it("gives zypper dnf's if it has none", async () => {
    expect((await read(dnfs)).repos).toEqual({ a: ASH });
  });

  it("keeps dnf's keys from zypper, which sorts by alias and takes the priority 0 for the default", async () => {
    const text = "[z]\nbaseurl=dir:/srv/a\nexclude=ash\npriority=0\n[y]\nbaseurl=dir:/srv/b\npriority=90";
    expect(await read({ ...stock, "etc/zypp/repos.d/all.repo": text })).toEqual({
      repos: { y: BIRCH, z: ASH },
      priorities: [9, 0],
      warnings: [],
    });
  });
});

describe("a plaindir repository", () => {
  it.each(["type=plaindir", "type=rpm-md", ""])("is a folder of packages, with %j", async (type) => {
    const files = {
      "etc/zypp/repos.d/own.repo": `[own]\nbaseurl=dir:/srv/own\npriority=80\n${type}`,
      "srv/own/deep/elm.rpm": await make.rpmFile("elm"),
    };
    expect(await read(files)).toEqual({ repos: { own: ["elm-1-1.noarch"] }, priorities: [19], warnings: [] });
  });

  it("may be empty, and is left out with a warning if it is not on this machine", async () => {
    const text = "[far]\nbaseurl=nfs://localhost/x\ntype=plaindir\n[own]\nbaseurl=dir:/srv/own\ntype=plaindir";
    const files = { ...stock, "etc/zypp/repos.d/own.repo": `${text}\n[a]\nbaseurl=dir:/srv/a`, "srv/own/note": "" };
    expect(await read(files)).toEqual({
      repos: { a: ASH },
      priorities: [0],
      warnings: ["/etc/zypp/repos.d/own.repo:1: [far] is left out; it is no plain folder on this machine"],
    });
  });
});

describe("a service", () => {
  const service = (repos, more = "autorefresh=1") => ({
    ...stock,
    ...under("srv/shop/repo/c", make.rpmRepositoryOf("cedar")),
    "etc/zypp/services.d/shop.service": `[shop]\nurl=dir:/srv/shop\ntype=ris\n${more}`,
    "srv/shop/repo/repoindex.xml": `<repoindex top="file:///srv">${repos}</repoindex>`,
  });
  const offers = `<repo alias="a" url="%{top}/%{alias}" enabled="true" priority="20"/>
    <repo alias="b" url="%{top}/b"/><repo alias="c" path="c" enabled="true"/>`;

  it("adds the enabled repositories of its index", async () => {
    expect(await read(service(offers))).toEqual({
      repos: { "shop:a": ASH, "shop:c": ["cedar-1-1.noarch"] },
      priorities: [79, 0],
      warnings: [],
    });
    const switches = { enableRepos: ["shop:b"], disableRepos: ["shop:*"] };
    expect((await read(service(offers), { zypp }, switches)).repos).toEqual({ "shop:b": BIRCH });
  });

  it("keeps what the files make of its repositories, and drops those that it no longer has", async () => {
    const written = (alias, more) => `[shop:${alias}]\nbaseurl=dir:/srv/b\nservice=shop\n${more}\n`;
    const text = written("a", "enabled=0") + written("b", "") + written("c", "enabled=0") + written("gone", "");
    expect((await read({ ...service(offers), "etc/zypp/repos.d/shop.repo": text })).repos).toEqual({ "shop:b": BIRCH });
  });

  it("gets a warning if zypper has never refreshed it, and does not by itself", async () => {
    const { repos, warnings } = await read({
      ...service(offers, ""),
      "etc/zypp/repos.d/a.repo": "[a]\nbaseurl=/srv/a",
    });
    expect([repos, warnings]).toEqual([
      { a: ASH },
      [
        '/etc/zypp/services.d/shop.service:1: the service shop has no repositories on disk; run "zypper refresh-services"',
      ],
    ]);
  });

  it("names the place of a fault in its index", async () => {
    expect(await refusal(read(service('<repo alias="a" url="/srv/a"/><repo url="/srv/b"/>')))).toMatch(
      /repoindex\.xml: <repo> number 2: it needs an "alias"/,
    );
  });
});
