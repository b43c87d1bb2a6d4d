import { expect, it } from "vitest";
import { folder } from "../testing/files.js";
import { downloader, get, serveFtp, serveProxy } from "../testing/servers.js";

it("gets a file anonymously, below the login directory or the root", async () => {
  const site = await serveFtp({ "pub/a+b c": "home", "/srv/a": "root" });
  expect([await get(`${site.url}/pub`, {}, { path: "a+b c" }), await get(`${site.url}/%2Fsrv/a`)]).toEqual([
    "home",
    "root",
  ]);
  expect(site.commands.slice(0, 3)).toEqual(["USER anonymous", "PASS anonymous@", "TYPE I"]);
});

it("logs in from the URL or a netrc, and does not repeat a wrong password", async () => {
  const site = await serveFtp({ a: "private" }, { password: "p@ss" });
  const netrc = [`${folder({ netrc: "machine 127.0.0.1 login kim password p@ss" })}/netrc`];
  expect([await get(`ftp://kim:p%40ss@${site.host}/a`), await get(`${site.url}/a`, { netrc })]).toEqual([
    "private",
    "private",
  ]);
  const refusal = { code: "UNAUTHORIZED", message: `${site.url}/a: FTP 530 login refused` };
  await expect(get(`ftp://kim:wrong@${site.host}/a`)).rejects.toMatchObject(refusal);
});

it("tells a missing file, and one that has not changed", async () => {
  const site = await serveFtp({ a: "text" });
  expect(await downloader().read({ mirrors: [`${site.url}/b`], optional: true })).toBeUndefined();
  const request = { mirrors: [`${site.url}/a`], destination: `${folder()}/a` };
  const first = await downloader().download(request);
  const validators = first.status === "downloaded" ? first.validators : undefined;
  expect((await downloader().download({ ...request, validators })).status).toBe("not-modified");
});

it.each([
  [[], true],
  [["REST"], false],
  [["SIZE", "MDTM"], false],
])("gets over a broken transfer on a server that lacks %j", async (lacks, resumes) => {
  const site = await serveFtp({ a: "0123456789" }, { breakAfter: 4, lacks });
  expect(await get(`${site.url}/a`)).toBe("0123456789");
  expect(site.commands.includes("REST 4")).toBe(resumes);
});

it("cuts off a file that is longer than announced", async () => {
  const site = await serveFtp({ a: "0123456789" }, { lacks: ["SIZE"] });
  await expect(get(`${site.url}/a`, {}, { size: 3 })).rejects.toMatchObject({ code: "SIZE_MISMATCH" });
});

it("keeps a line break in a path out of the commands", async () => {
  const site = await serveFtp({});
  await expect(get(site.url, {}, { path: "a\r\nNOOP" })).rejects.toThrow("holds a control character");
  expect(site.commands).toEqual([]);
});

it("honours ftp_proxy", async () => {
  const [site, proxy] = [await serveFtp({}), await serveProxy()];
  expect(await get(`${site.url}/a`, { env: { ftp_proxy: proxy.url } })).toBe("from the gateway");
  expect([proxy.seen, site.commands]).toEqual([[`GET ${site.url}/a`], []]);
});
