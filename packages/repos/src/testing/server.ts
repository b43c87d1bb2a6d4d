import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { createServer as createTlsServer, type ServerOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { generate } from "selfsigned";
import { onTestFinished } from "vitest";
import { digest, type Files } from "./workspace.js";

interface Settings {
  tls?: ServerOptions;
  /** Sees each request first; if it answers, the files are not looked at. */
  intercept?: (request: IncomingMessage, response: ServerResponse) => unknown;
}

/** Serves `files`, which may change meanwhile, on a loopback port. `log` gets `status path` for each request. */
export async function serve(files: Files, { tls, intercept }: Settings = {}) {
  const log: string[] = [];
  const logins: (string | undefined)[] = [];
  const server = tls ? createTlsServer(tls) : createServer();
  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    logins.push(request.headers.authorization);
    intercept?.(request, response);
    if (!response.headersSent) {
      const content = files[decodeURIComponent(new URL(request.url ?? "", "http://base").pathname.slice(1))];
      const etag = `"${digest(content ?? "")}"`;
      if (content === undefined) response.writeHead(404).end();
      else if (request.headers["if-none-match"] === etag) response.writeHead(304).end();
      else response.writeHead(200, { etag }).end(content);
    }
    log.push(`${response.statusCode} ${request.url}`);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", () => listening(undefined)));
  onTestFinished(() => void server.close().closeAllConnections());
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { files, log, logins, host, url: `http${tls ? "s" : ""}://${host}` };
}

/** A self-signed certificate for the loopback address. */
export async function certificate(commonName: string) {
  const extensions = [{ name: "subjectAltName" as const, altNames: [{ type: 7 as const, ip: "127.0.0.1" }] }];
  const settings = { keyType: "ec", algorithm: "sha256", notBeforeDate: new Date(2020, 0), extensions } as const;
  const notAfterDate = new Date(Date.now() + 86_400_000);
  const made = await generate([{ name: "commonName", value: commonName }], { ...settings, notAfterDate });
  return { cert: made.cert, key: made.private };
}
