import { PassThrough } from "node:stream";
import { Client, FTPError } from "basic-ftp";
import { FetchError } from "../errors.js";
import type { Route, Router } from "./access.js";
import { display, hostOf, percentDecode, portOf } from "./address.js";
import { type Medium, type MediumFile, type MediumRequest, startOffset } from "./medium.js";
import { networkError } from "./network-error.js";

/** The `ftp` scheme, in passive mode. A path is below the login directory unless it starts with `%2F`. */
export class FtpMedium implements Medium {
  readonly #router: Router;
  readonly #http: Medium;

  constructor(router: Router, http: Medium) {
    this.#router = router;
    this.#http = http;
  }

  async open(request: MediumRequest): Promise<MediumFile | "not-modified"> {
    const { url, signal } = request;
    const route = await this.#router.route(url, url, request.access);
    const source = display(url);
    if (route.proxy?.protocol.startsWith("socks")) {
      throw new FetchError("PROXY_FAILED", "FTP needs an HTTP proxy, not SOCKS", { source });
    }
    if (route.proxy) return this.#http.open(request);
    const path = percentDecode(url.pathname.slice(1));
    const { username = "anonymous", password = "anonymous@" } = route.secrets;
    if (/\p{Cc}/u.test(path + username + password)) {
      throw new FetchError("INVALID_URL", "the path or the login holds a control character", { source });
    }
    signal.throwIfAborted();
    // Data comes from the host that was asked, whatever address its answer to PASV names.
    const client = new Client(0, { allowSeparateTransferHost: false });
    signal.addEventListener("abort", () => client.close());
    try {
      await client.connect(hostOf(url), portOf(url));
      await client.login(username, password);
      await client.send("TYPE I");
      const size = await client.size(path).catch(unlessRefused);
      const changed = await client.lastMod(path).catch(unlessRefused);
      const etag = size !== undefined && changed?.getTime() ? `"${size}-${changed.getTime()}"` : undefined;
      let offset = startOffset(request, etag, size);
      if (offset === "not-modified") return offset;
      if (offset > 0 && !(await client.send("REST 0").catch(unlessRefused))) offset = 0;
      return { body: retrieve(client, path, offset, route), offset, size, validators: { etag } };
    } catch (error) {
      throw ftpError(error, route);
    }
  }
}

async function* retrieve(client: Client, path: string, offset: number, route: Route): AsyncGenerator<Uint8Array> {
  const data = new PassThrough();
  const finished = client.downloadTo(data, path, offset);
  finished.catch((error: Error) => data.destroy(error));
  try {
    yield* data;
    // Only the server's last reply tells a whole file from a cut one.
    await finished;
  } catch (error) {
    throw ftpError(error, route);
  }
}

/** SIZE, MDTM and REST are extensions that a server may lack. */
function unlessRefused(error: unknown): undefined {
  if (error instanceof FTPError) return undefined;
  throw error;
}

/** The server's own words are left out, since some repeat the login. */
function ftpError(error: unknown, route: Route): FetchError {
  if (!(error instanceof FTPError)) return networkError(error, route);
  const source = display(route.url);
  if (error.code === 550) return new FetchError("NOT_FOUND", "FTP 550 file not available", { source });
  if (error.code === 530) return new FetchError("UNAUTHORIZED", "FTP 530 login refused", { source });
  return new FetchError("SERVER_ERROR", `FTP ${error.code}`, { source, transient: error.code < 500 });
}
