import { FetchError } from "../errors.js";
import type { Router } from "./access.js";
import { display } from "./address.js";
import { LocalMedium } from "./local.js";
import type { Medium } from "./medium.js";

const MOUNTED = ["cd", "cifs", "dvd", "hd", "iso", "nfs", "nfs4", "smb"];

/** The media of one downloader by scheme. Network code is loaded when its scheme is first used. */
export class MediaRegistry {
  readonly #media: Map<string, Medium>;
  readonly #router: Router;
  readonly #userAgent: string;
  #http: Promise<Medium> | undefined;

  constructor(custom: Readonly<Record<string, Medium>>, router: Router, userAgent: string) {
    const local = new LocalMedium();
    this.#media = new Map(Object.entries({ dir: local, file: local, ...custom }));
    this.#router = router;
    this.#userAgent = userAgent;
  }

  async mediumFor(url: URL): Promise<Medium> {
    const scheme = url.protocol.slice(0, -1);
    const medium = this.#media.get(scheme);
    if (medium) return medium;
    if (scheme === "http" || scheme === "https") return this.#loadHttp();
    if (scheme === "ftp") return new (await import("./ftp.js")).FtpMedium(this.#router, await this.#loadHttp());
    const source = display(url);
    if (MOUNTED.includes(scheme)) {
      const reason = `the scheme "${scheme}" needs mounting; mount it yourself and give the directory`;
      throw new FetchError("NEEDS_MOUNT", reason, { source });
    }
    const known = [...new Set([...this.#media.keys(), "ftp", "http", "https"])].sort().join(", ");
    throw new FetchError("UNSUPPORTED_SCHEME", `the scheme "${scheme}" is none of ${known}`, { source });
  }

  async close(): Promise<void> {
    for (const medium of new Set([...this.#media.values(), await this.#http])) await medium?.close?.();
  }

  #loadHttp(): Promise<Medium> {
    this.#http ??= import("./http.js").then(({ HttpMedium }) => new HttpMedium(this.#router, this.#userAgent));
    return this.#http;
  }
}
