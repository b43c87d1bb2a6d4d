import http from "node:http";
import https from "node:https";
import net from "node:net";
import { onTestFinished } from "vitest";
import { Downloader, type DownloaderOptions, type ReadRequest } from "../index.js";

/** A downloader that sees neither the machine's proxy variables nor its netrc, and hardly waits. */
export function downloader(options: DownloaderOptions = {}): Downloader {
  const made = new Downloader({ env: {}, retryDelay: 1, ...options });
  onTestFinished(() => made.close());
  return made;
}

/** The text at a URL. */
export async function get(url: string, options: DownloaderOptions = {}, request: Partial<ReadRequest> = {}) {
  return String(await downloader(options).read({ mirrors: [url], ...request }));
}

/** Listens on a free loopback port until the test ends, and gives `host:port`. */
export async function listen(server: net.Server): Promise<string> {
  const sockets: net.Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `127.0.0.1:${(server.address() as net.AddressInfo).port}`;
}

type Handler = (request: http.IncomingMessage, response: http.ServerResponse, count: number) => unknown;

/** An HTTP or HTTPS server for files by path, or with a handler that is told the request's number from 1 on. */
export async function serve(site: Handler | Record<string, string | Uint8Array>, tls?: https.ServerOptions) {
  const requests: http.IncomingMessage[] = [];
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (request, response) => {
    requests.push(request);
    if (typeof site === "function") return void site(request, response, requests.length);
    const content = site[decodeURIComponent(request.url?.slice(1).split("?")[0] ?? "")];
    response.statusCode = content === undefined ? 404 : 200;
    response.end(content);
  });
  const host = await listen(server);
  return {
    server,
    host,
    url: `${tls ? "https" : "http"}://${host}`,
    requests,
    paths: () => requests.map(({ url }) => url),
    sent: (header: string) => requests.map(({ headers }) => headers[header]),
  };
}

/** A server that redirects every request. */
export const redirectTo = (location: string, tls?: https.ServerOptions) =>
  serve((_, response) => response.writeHead(302, { location }).end(), tls);

function splice(client: net.Socket, port: number, greeting: string | Uint8Array): void {
  const upstream = net.connect(port, "127.0.0.1", () => {
    client.write(greeting);
    client.pipe(upstream).pipe(client);
  });
  upstream.on("error", () => client.destroy());
  client.on("close", () => upstream.destroy());
}

/** A proxy to loopback servers that notes each request as `METHOD target`. */
export async function serveProxy(login?: string, tls?: https.ServerOptions) {
  const seen: string[] = [];
  const admits = (request: http.IncomingMessage) => {
    seen.push(`${request.method} ${request.url}`);
    return request.headers["proxy-authorization"] === (login && `Basic ${btoa(login)}`);
  };
  const proxy = await serve((request, response) => {
    if (!admits(request)) return response.writeHead(407).end();
    const { "proxy-authorization": _, ...headers } = request.headers;
    const { port, pathname, search, protocol } = new URL(request.url ?? "");
    if (protocol === "ftp:") return response.end("from the gateway");
    return http.get({ host: "127.0.0.1", port, path: pathname + search, headers, agent: false }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode ?? 502, answer.headers));
    });
  }, tls);
  proxy.server.on("connect", (request, socket: net.Socket) => {
    if (admits(request)) splice(socket, Number(request.url?.split(":")[1]), "HTTP/1.1 200 OK\r\n\r\n");
    else socket.end("HTTP/1.1 407 Who\r\n\r\n");
  });
  return { ...proxy, seen };
}

/** A SOCKS5 proxy to loopback servers that notes the ports it is asked for. */
export async function serveSocks() {
  const ports: number[] = [];
  const server = net.createServer((socket) => {
    socket.once("data", () => {
      socket.write(Uint8Array.of(5, 0));
      socket.once("data", (request) => {
        const port = request.readUInt16BE(request.length - 2);
        ports.push(port);
        splice(socket, port, Uint8Array.of(5, 0, 0, 1, 127, 0, 0, 1, 0, 0));
      });
    });
  });
  return { host: await listen(server), ports };
}

/** An FTP server. `breakAfter` cuts the first transfer short, and `lacks` names commands that it does not know. */
export async function serveFtp(
  files: Record<string, string>,
  options: { password?: string; breakAfter?: number; lacks?: string[] } = {},
) {
  const commands: string[] = [];
  let { breakAfter } = options;
  const server = net.createServer((control) => {
    const reply = (line: string) => control.write(`${line}\r\n`);
    let data: Promise<net.Socket>;
    let offset = 0;
    reply("220 Hello");
    control.on("data", async (bytes) => {
      const line = bytes.toString().trimEnd();
      const [verb = "", ...words] = line.split(" ");
      const argument = words.join(" ");
      const file = files[argument];
      commands.push(line);
      if (options.lacks?.includes(verb)) return reply("502 Unknown");
      if (verb === "USER") return reply("331 Password");
      if (verb === "PASS") return reply((options.password ?? argument) === argument ? "230 In" : `530 Not ${argument}`);
      if (verb === "TYPE") return reply("200 Fine");
      if (verb === "REST") {
        offset = Number(argument);
        return reply("350 Fine");
      }
      if (verb === "EPSV") {
        const passive = net.createServer();
        data = new Promise((resolve) => passive.once("connection", resolve));
        return reply(`229 Passive (|||${(await listen(passive)).split(":")[1]}|)`);
      }
      if (file === undefined) return reply("550 No such file");
      if (verb === "SIZE") return reply(`213 ${file.length}`);
      if (verb === "MDTM") return reply("213 20240102030405");
      reply("150 Sending");
      const end = breakAfter;
      breakAfter = undefined;
      const socket = await data;
      socket.on("close", () => reply(end ? "426 Broken" : "226 Done")).resume();
      return socket.end(file.slice(offset, end));
    });
  });
  const host = await listen(server);
  return { host, url: `ftp://${host}`, commands };
}
