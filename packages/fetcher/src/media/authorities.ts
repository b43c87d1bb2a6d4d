import { readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { FetchError } from "../errors.js";
import type { Environment } from "./proxy.js";

/** Debian and Arch, Fedora, SUSE, and Alpine and macOS. */
const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];
const FOLDER = "/etc/ssl/certs";
/** OpenSSL finds a certificate in a folder by the hash of its subject. */
const HASHED_NAME = /^[\da-f]{8}\.\d+$/;

function certificatesIn(file: string | undefined): string[] {
  try {
    return readFileSync(file ?? "", "latin1").match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  } catch {
    return [];
  }
}

function certificatesBelow(folder: string, names: RegExp): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (names.test(name) ? certificatesIn(join(folder, name)) : []));
  } catch {
    return [];
  }
}

function systemBundle(): readonly string[] {
  for (const file of BUNDLES) {
    const certificates = certificatesIn(file);
    if (certificates.length > 0) return certificates;
  }
  return process.getBuiltinModule("node:tls").rootCertificates;
}

/** The authorities that curl would trust: one file and some folders, each the system's unless a variable names it. */
export function systemAuthorities({ SSL_CERT_FILE, SSL_CERT_DIR }: Environment): string[] {
  const bundle = SSL_CERT_FILE ? certificatesIn(SSL_CERT_FILE) : systemBundle();
  if (bundle.length === 0) {
    const reason = "SSL_CERT_FILE names this file, but no PEM certificate can be read from it";
    throw new FetchError("TLS_FAILED", reason, { source: SSL_CERT_FILE });
  }
  const loose = SSL_CERT_DIR
    ? SSL_CERT_DIR.split(delimiter).flatMap((folder) => certificatesBelow(folder, /\.(\d+|pem|crt)$/))
    : certificatesBelow(FOLDER, HASHED_NAME);
  // Node.js drops its extra authorities as soon as any is named.
  return [...new Set([...bundle, ...loose, ...certificatesIn(process.env.NODE_EXTRA_CA_CERTS)])];
}
