import type { Certificate, SignedKey } from "./keyring.js";
import type { Signature } from "./signature-packet.js";

const BINDS_SUBKEY = 0x18;
const ON_KEY_ITSELF = 0x1f;

/** Whether the signature vouches for a user id. */
export function certifies({ type }: Signature): boolean {
  return type >= 0x10 && type <= 0x13;
}

function signaturesBy(issuer: Certificate, signed: SignedKey): Signature[] {
  return signed.signatures.map(({ signature }) => signature).filter((signature) => signature.issuer === issuer.key.id);
}

function selfSignatures(certificate: Certificate): Signature[] {
  return signaturesBy(certificate, certificate).filter((each) => certifies(each) || each.type === ON_KEY_ITSELF);
}

function newest(signatures: readonly Signature[]): Signature | undefined {
  return signatures.toSorted((a, b) => a.created - b.created).at(-1);
}

function expiryAfter({ key }: SignedKey, lifetime: number | undefined): number {
  return lifetime ? key.created + lifetime : Number.POSITIVE_INFINITY;
}

/** When the key was made or last signed by itself. */
export function lastChange(certificate: Certificate): number {
  return Math.max(certificate.key.created, newest(selfSignatures(certificate))?.created ?? 0);
}

/** libsolv takes the longest lifetime, a signature without one being endless, and applies it to the subkeys too. */
export function libsolvExpiry(certificate: Certificate): number {
  const stating = selfSignatures(certificate).filter(({ version }) => version > 3);
  if (stating.some(({ keyLifetime }) => keyLifetime === 0)) return Number.POSITIVE_INFINITY;
  const longest = stating.reduce((most, { keyLifetime }) => Math.max(most, keyLifetime), certificate.key.lifetime);
  return expiryAfter(certificate, longest);
}

/** As for GnuPG, the newest self-signature counts, and a subkey ends no later than its primary key. */
export function nativeExpiry(certificate: Certificate, subkey?: SignedKey): number {
  const own = selfSignatures(certificate);
  const direct = newest(own.filter(({ type }) => type === ON_KEY_ITSELF))?.keyLifetime;
  const lifetime = direct || newest(own.filter(certifies))?.keyLifetime || certificate.key.lifetime;
  const primary = expiryAfter(certificate, lifetime);
  if (subkey === undefined) return primary;
  const binding = newest(signaturesBy(certificate, subkey).filter(({ type }) => type === BINDS_SUBKEY));
  return Math.min(primary, expiryAfter(subkey, binding?.keyLifetime));
}
