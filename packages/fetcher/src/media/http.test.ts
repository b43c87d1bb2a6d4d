import type { TLSSocket } from "node:tls";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { ConsoleAppender, withLogger } from "@solvkit/logger";
import { generate } from "selfsigned";
import { describe, expect, it } from "vitest";
import { folder, sha256 } from "../testing/files.js";
import { downloader, get, redirectTo, serve, serveProxy, serveSocks } from "../testing/servers.js";

async function certificate(name: string) {
  const { cert, private: key } = await generate([{ name: "commonName", value: name }], {
    keyType: "ec",
    algorithm: "sha256",
    notBeforeDate: new Date(Date.now() - 60_000),
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });
  return { cert, key };
}

const [tls, client] = [await certificate("server"), await certificate("client")];
const ca = [tls.cert];
const basic = (login: string) => `Basic ${btoa(login)}`;

describe("redirects", () => {
  it("follows relative ones and those to another server, and encodes nothing twice", async () => {
    const store = await serve((request, response) => response.end(request.url));
    const site = await serve((_, response, count) => {
      const location = count === 1 ? "../b" : `${store.url}/c%2B%2B/\xc3\xa9?sig=a%2Fb`;
      response.writeHead(count === 1 ? 301 : 307, { location }).end();
    });
    expect(await get(`${site.url}/x/y/a`)).toBe("/c%2B%2B/%C3%A9?sig=a%2Fb");
    expect(site.paths()).toEqual(["/x/y/a", "/x/b"]);
  });

  it("refuses a loop, a local file and a step down from https", async () => {
    const plain = await serve({ "": "plain" });
    await expect(get((await redirectTo("/")).url)).rejects.toThrow("more than 20 redirects");
    const local = await redirectTo(`file://${folder({ a: "private" })}/a`);
    await expect(get(local.url)).rejects.toMatchObject({ code: "BAD_REDIRECT" });
    const down = await redirectTo(plain.url, tls);
    await expect(get(down.url, { ca })).rejects.toThrow(`a redirect from https: to ${plain.url}/ is not followed`);
    expect(plain.paths()).toEqual([]);
  });
});

it("keeps a compressed file as it is stored, whatever Content-Encoding says", async () => {
  const packed = gzipSync("text");
  const { url } = await serve((_, response) => response.writeHead(200, { "content-encoding": "gzip" }).end(packed));
  expect(await downloader().read({ mirrors: [url], checksum: sha256(packed) })).toEqual(packed);
});

describe("credentials", () => {
  it("sends those of a URL on to the same server, and to no other", async () => {
    const other = await serve({ "": "ok" });
    const site = await serve((_, response, n) =>
      response.writeHead(302, { location: n === 1 ? "/b" : other.url }).end(),
    );
    await get(`http://kim:p%40ss@${site.host}/?key=k`);
    expect(site.sent("authorization")).toEqual([basic("kim:p@ss"), basic("kim:p@ss")]);
    expect([other.sent("authorization"), other.paths()]).toEqual([[undefined], ["/"]]);
  });

  it("sends a token and headers to their server and path alone", async () => {
    const other = await serve({ "": "ok" });
    const site = await redirectTo(other.url);
    const credentials = [
      { url: `${site.url}/team`, token: "t0ken\n", headers: { "Private-Token": "extra" } },
      { url: `${site.url}/team/inner/`, username: "kim", password: "pw" },
    ];
    for (const path of ["team/a", "team/inner/a", "teammate/a", "team/../a"])
      await get(site.url, { credentials }, { path });
    expect(site.sent("authorization")).toEqual(["Bearer t0ken", basic("kim:pw"), undefined, undefined]);
    expect(site.sent("private-token")).toEqual(["extra", undefined, undefined, undefined]);
    expect([...other.sent("authorization"), ...other.sent("private-token")].filter(Boolean)).toEqual([]);
  });

  it("looks each hop up in the netrc of the home directory", async () => {
    const [second, stranger] = [await serve({ "": "ok" }), await serve({ "": "ok" })];
    const first = await redirectTo(second.url);
    const netrc = `machine ${first.host} login a password 1\nmachine ${second.host} login b password 2\ndefault login c password 3`;
    const env = { HOME: folder({ ".netrc": netrc }) };
    await get(first.url, { env });
    await get(stranger.url, { env });
    const sent = [first, second, stranger].flatMap((site) => site.sent("authorization"));
    expect(sent).toEqual([basic("a:1"), basic("b:2"), undefined]);
  });

  it("shows none in an error, a result or the log", async () => {
    const denied = await serve((_, response) => response.writeHead(401, "SECRET").end("SECRET"));
    const broken = await serve((request) => request.socket.destroy());
    const moved = await redirectTo(`http://u:SECRET@${denied.host}/?SECRET`);
    const mirrors = [denied, broken, moved, await serve({})].map(({ host }) => `http://kim:SECRET@${host}/?key=SECRET`);
    const proxy = `http://kim:SECRET@${(await serveProxy("other:login")).host}`;
    const shown: unknown[] = [];
    const write = (...parts: unknown[]) => void shown.push(parts);
    const output = new ConsoleAppender({ debug: write, info: write, warn: write, error: write }, { level: "debug" });
    await withLogger(output, async () => {
      await get("", {}, { mirrors }).catch(write);
      await get(denied.url, { proxy }).catch(write);
      await get(denied.url, { proxy: "kim:SECRET@:x" }).catch(write);
      await get(denied.url, { credentials: [{ url: denied.url, token: "SECRET\r\nX: y" }] }).catch(write);
      const good = await serve({ "": "ok" });
      write(
        await downloader().download({ mirrors: [`http://u:SECRET@${good.host}?SECRET`], destination: `${folder()}/a` }),
      );
    });
    const text = inspect(shown, { depth: null, showHidden: true, maxStringLength: null });
    expect(text).not.toMatch(/SECRET/i);
    for (const part of ["Getting", "HTTP 401", "HTTP 407", "not a valid", "does not allow", "downloaded"]) {
      expect(text).toContain(part);
    }
  });
});

describe("TLS", () => {
  it("trusts a server only with its authority, and does not retry", async () => {
    const { url } = await serve({ "": "safe" }, tls);
    await expect(get(url)).rejects.toMatchObject({ code: "TLS_FAILED", transient: false });
    await expect(get(url, { ca: ["ca.pem"] })).rejects.toThrow("give the file's content, not its name");
    expect(await get(url, { ca })).toBe("safe");
  });

  it.each(["directly", "through a proxy"])("shows a client certificate %s to its server alone", async (way) => {
    const names: unknown[] = [];
    const asking = { ...tls, ca: client.cert, requestCert: true, rejectUnauthorized: false };
    const site = (location?: string) =>
      serve(({ socket }, response) => {
        names.push((socket as TLSSocket).getPeerCertificate().subject?.CN);
        response.writeHead(location ? 302 : 200, location ? { location } : {}).end("ok");
      }, asking);
    const { url } = await site((await site()).url);
    const proxy = way !== "directly" && (await serveProxy()).url;
    expect(await get(url, { ca, proxy, credentials: [{ url, ...client }] })).toBe("ok");
    expect(names).toEqual(["client", undefined]);
  });

  it("names a client certificate that cannot be used", async () => {
    const { url } = await serve({}, tls);
    const credentials = [{ url, cert: client.cert, key: tls.key }];
    await expect(get(url, { ca, credentials })).rejects.toThrow("the client certificate or its key cannot be used");
  });
});

describe("proxies", () => {
  it("chooses anew on every hop, and keeps the proxy's login from the servers", async () => {
    const last = await serve({ "": "arrived" }, tls);
    const exempt = await redirectTo(last.url);
    const first = await redirectTo(exempt.url);
    const [plain, secure] = [await serveProxy("a:1"), await serveProxy("b:@")];
    const env = { http_proxy: `a:1@${plain.host}`, HTTPS_PROXY: `http://b:%40@${secure.host}`, no_proxy: exempt.host };
    expect(await get(`${first.url}/a+b`, { env, ca })).toBe("arrived");
    expect([plain.seen, secure.seen]).toEqual([[`GET ${first.url}/a%2Bb`], [`CONNECT ${last.host}`]]);
    expect([...exempt.sent("proxy-authorization"), ...last.sent("proxy-authorization")]).toEqual([
      undefined,
      undefined,
    ]);
  });

  it("reports a refused tunnel at once, and checks the server's certificate inside one", async () => {
    const { url } = await serve({ "": "safe" }, tls);
    const closed = await serveProxy("a:1");
    const message = `${url}/: through the proxy ${closed.host}: HTTP 407`;
    await expect(get(url, { ca, proxy: closed.url })).rejects.toMatchObject({ code: "PROXY_FAILED", message });
    expect(closed.seen.length).toBe(1);
    await expect(get(url, { proxy: (await serveProxy()).url })).rejects.toMatchObject({ code: "TLS_FAILED" });
  });

  it("works through a proxy that speaks TLS or SOCKS", async () => {
    const [secure, socks] = [await serveProxy(undefined, tls), await serveSocks()];
    for (const { url } of [await serve({ "": "ok" }), await serve({ "": "ok" }, tls)]) {
      for (const proxy of [secure.url, `socks5h://${socks.host}`]) expect(await get(url, { ca, proxy })).toBe("ok");
    }
    expect([secure.seen.length, socks.ports.length]).toEqual([2, 2]);
  });

  it("takes libzypp's proxy parameters out of the query", async () => {
    const [site, proxy] = [await serve({ "": "ok" }), await serveProxy("kim:p@ss")];
    const [host, port] = proxy.host.split(":");
    await get(`${site.url}/?proxy=${host}&proxyport=${port}&a=1&proxyuser=kim&proxypass=p%40ss`);
    await get(`${site.url}/?proxy=_none_`, { proxy: proxy.url });
    expect([proxy.seen, site.paths()]).toEqual([[`GET ${site.url}/?a=1`], ["/?a=1", "/"]]);
  });
});

describe("the machine's settings", () => {
  it("trusts the authorities of SSL_CERT_FILE and SSL_CERT_DIR, and says how to add one", async () => {
    const { url } = await serve({ "": "trusted" }, tls);
    const root = folder({ "own.pem": tls.cert, "empty.txt": "" });
    const read = (env: Record<string, string>) =>
      downloader({ env })
        .read({ mirrors: [url] })
        .then(String, String);
    expect(await read({ SSL_CERT_FILE: `${root}/own.pem` })).toBe("trusted");
    expect(await read({ SSL_CERT_DIR: `${root}/missing:${root}` })).toBe("trusted");
    expect(await read({})).toMatch(/certificate; add its authority to the system's, or name it in SSL_CERT_FILE$/);
    expect(await read({ SSL_CERT_FILE: `${root}/empty.txt` })).toMatch(/no PEM certificate can be read from it$/);
  });

  it("sends a login of auth.conf over plain http only if its entry says so", async () => {
    const echo = (request, response) => response.end(request.headers.authorization ?? "none");
    const [plain, secure] = [await serve(echo), await serve(echo, tls)];
    const sent = async (machine: string, url: string) => {
      const authConf = [`${folder({ logins: `machine ${machine} login a password b` })}/logins`];
      return String(await downloader({ authConf, ca }).read({ mirrors: [url] }));
    };
    expect(await sent("127.0.0.1", plain.url)).toBe("none");
    expect(await sent("127.0.0.1", secure.url)).toBe(basic("a:b"));
    expect(await sent("http://127.0.0.1", plain.url)).toBe(basic("a:b"));
  });

  it("asks caches to revalidate on request", async () => {
    const { url } = await serve((request, response) => response.end(request.headers["cache-control"] ?? "none"));
    const asked = async (revalidate: boolean) => String(await downloader().read({ mirrors: [url], revalidate }));
    expect([await asked(true), await asked(false)]).toEqual(["max-age=0", "none"]);
  });
});
