import { codeOf } from "@solvkit/errors/internal";
import { FetchError, summaryOf } from "../errors.js";
import type { Route } from "./access.js";
import { display } from "./address.js";

const TLS_CODES = /CERT|SSL|TLS|^UNABLE_TO_|^EPROTO$|^INVALID_(CA|PURPOSE)$/;

/** Names the failure of a socket. The original is dropped, since it may hold the request and its secrets. */
export function networkError(error: unknown, { url, proxy }: Route): FetchError {
  if (error instanceof FetchError) return error;
  const source = display(url);
  const code = codeOf(error);
  const summary = summaryOf(error);
  if (TLS_CODES.test(code)) {
    const cause = /SSL routines:[^:]*:([^:]+)/.exec(summary)?.[1] ?? summary;
    const advice = /SELF_SIGNED|^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(code)
      ? "; add its authority to the system's, or name it in SSL_CERT_FILE"
      : "";
    return new FetchError("TLS_FAILED", `TLS failed: ${cause}${advice}`, { source });
  }
  if (proxy) {
    // The proxy's refusal of a tunnel comes as a status inside the message.
    const status = /^Proxy response \((\d+)\)/.exec(summary)?.[1];
    const reason = `through the proxy ${proxy.host}: ${status ? `HTTP ${status}` : summary}`;
    return new FetchError("PROXY_FAILED", reason, { source, transient: !status?.startsWith("4") });
  }
  const reason = code === "ECONNRESET" ? "the connection was closed early" : summary;
  return new FetchError("CONNECTION_FAILED", reason, { source, transient: code !== "ENOTFOUND" });
}
