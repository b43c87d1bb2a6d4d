import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { runPeer } from "../harness/peer.js";

/** Contents by path. A number is an HTTP status, and a path that ends in `/` is an empty folder. */
export type Files = Record<string, string | Uint8Array | number>;

export function putFiles(folder: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, `${path}x`)), { recursive: true });
    if (!path.endsWith("/") && typeof content !== "number") writeFileSync(join(folder, path), content);
  }
}

/** The same files on two loopback ports, one with TLS. Below `/private` they need the login `user:secret`. */
export class Site {
  files: Files = {};
  /** The file of the certificate, which is its own authority. */
  readonly authority: string;
  private readonly servers: readonly Server[];

  constructor(folder: string) {
    const key = join(folder, "key.pem");
    this.authority = join(folder, "authority.pem");
    const subject = ["-subj", "/CN=site", "-addext", "subjectAltName=IP:127.0.0.1"];
    const newKey = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", key];
    runPeer("openssl", ["req", "-x509", ...newKey, ...subject, "-out", this.authority]);
    const answer: RequestListener = ({ url = "", headers }, response) => {
      const isShut = url.startsWith("/private/") && headers.authorization !== `Basic ${btoa("user:secret")}`;
      const path = decodeURIComponent(url)
        .replace(/^\/(private\/)?/, "")
        .replace(/^\.\//, "");
      const content = isShut ? 401 : (this.files[path] ?? 404);
      if (typeof content === "number") response.writeHead(content, { "www-authenticate": 'Basic realm="site"' }).end();
      else response.end(content);
    };
    this.servers = [
      createServer(answer),
      createTlsServer({ key: readFileSync(key), cert: readFileSync(this.authority) }, answer),
    ];
  }

  async listen(): Promise<void> {
    for (const server of this.servers)
      await new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(undefined)));
  }

  /** Fills in `HTTP` and `HTTPS`, the two base URLs, and `AUTHORITY`. */
  fill(text: string): string {
    const [plain, secure] = this.servers.map((server) => `127.0.0.1:${(server.address() as AddressInfo).port}`);
    return text
      .replaceAll("HTTPS", `https://${secure}`)
      .replaceAll("HTTP", `http://${plain}`)
      .replaceAll("AUTHORITY", this.authority);
  }

  close(): void {
    for (const server of this.servers) server.close().closeAllConnections();
  }
}
