import type { SignatureErrorCode } from "../errors.js";
import { type Certificate, type Component, unlessUnreadable } from "./certificate.js";
import { isSignedBy, type SignatureCheck } from "./check.js";
import type { PublicKey } from "./public-key.js";
import { parseSignature, type Signature, SIGNATURE_TYPE as TYPE } from "./signature.js";
import type { SignaturePolicy } from "./verify-input.js";

/** Why one signature does not count. */
export interface Objection {
  code: SignatureErrorCode;
  reason: string;
}

/** What the primary key says of itself or of a subkey. */
interface Standing {
  readonly isRevoked: boolean;
  /** In seconds. */
  readonly end: number;
  /** Why it may not sign documents. */
  readonly bar: string | undefined;
}

const WEAK_HASHES = ["md5", "sha1", "ripemd160"];
const MAY_SIGN = 2;
/** A key that was superseded or retired was good until then. Any other reason may mean that it was stolen. */
const HARMLESS_REASONS = [1, 3];

function endOf(start: number, lifetime: number | undefined): number {
  return lifetime ? start + lifetime : Infinity;
}

function isRevoked(signatures: readonly Signature[], type: number, time: number): boolean {
  return signatures.some(
    (one) => one.type === type && (one.created <= time || !HARMLESS_REASONS.includes(one.revocationReason ?? 0)),
  );
}

/** Old keys state no usage. */
function usageBar(flags: number = MAY_SIGN): string | undefined {
  return flags & MAY_SIGN ? undefined : "it is not meant for signing";
}

/** The newest signatures count, also for a time before them, since a renewed key may have lost its older ones. */
function primaryStanding(certificate: Certificate, time: number): Standing {
  const own = certificate.selfSignatures(certificate.components[0]);
  const isAboutName = ({ type, created }: Signature): boolean =>
    type === TYPE.certificationRevocation
      ? created <= time
      : type >= TYPE.firstCertification && type <= TYPE.lastCertification;
  const ofNames = certificate.names.flatMap((name) => certificate.selfSignatures(name).find(isAboutName) ?? []);
  const statements = [
    ...own.filter(({ type }) => type === TYPE.directKey).slice(0, 1),
    ...ofNames.filter(({ type }) => type !== TYPE.certificationRevocation).sort((a, b) => b.created - a.created),
  ];
  const lastStatementEnd = Math.max(...statements.map(({ created, lifetime }) => endOf(created, lifetime)));
  const keyEnd = endOf(certificate.primary.created, statements.find((one) => one.keyLifetime)?.keyLifetime);
  return {
    isRevoked: isRevoked(own, TYPE.keyRevocation, time) || (statements.length === 0 && ofNames.length > 0),
    end: Math.min(keyEnd, lastStatementEnd),
    bar: usageBar(statements.find(({ keyFlags }) => keyFlags !== undefined)?.keyFlags),
  };
}

/** A subkey must sign its binding in return, or anyone could claim another's signatures. */
function subkeyStanding(certificate: Certificate, component: Component, subkey: PublicKey, time: number): Standing {
  const signatures = certificate.selfSignatures(component);
  const binding = signatures.find(({ type }) => type === TYPE.subkeyBinding);
  const consent = unlessUnreadable(() => binding?.embedded && parseSignature(binding.embedded));
  const isBound =
    consent?.type === TYPE.primaryKeyBinding && isSignedBy(consent, subkey, certificate.hashed(component));
  return {
    isRevoked: isRevoked(signatures, TYPE.subkeyRevocation, time),
    end: Math.min(endOf(subkey.created, binding?.keyLifetime), endOf(binding?.created ?? 0, binding?.lifetime)),
    bar: isBound ? usageBar(binding?.keyFlags) : "the subkey that signed is not bound to it for signing",
  };
}

/** Judges a check that has had all its data. Its signer is a key of `certificate`. No objection means that it is good. */
export function judge(check: SignatureCheck, certificate: Certificate, policy: SignaturePolicy): Objection | undefined {
  const { signature, signer } = check;
  const { primary } = certificate;
  const name = `key ${primary.fingerprint}`;
  const subject = `the signature by ${name}`;
  const unsupported = check.unsupported ?? (unlessUnreadable(() => primary.material) ? undefined : "its primary key");
  if (unsupported) {
    return { code: "UNSUPPORTED_SIGNATURE", reason: `${subject} cannot be checked; unsupported: ${unsupported}` };
  }
  if (!check.passes()) return { code: "BAD_SIGNATURE", reason: `${subject} does not match the data` };
  // An early verification date must not excuse a signature that was made after its key had ended.
  const time = Math.max(Number(policy.date ?? Date.now()) / 1000, signature.created);
  const component = certificate.components.slice(1).find(({ key }) => key === signer);
  const whole = primaryStanding(certificate, time);
  const own = component ? subkeyStanding(certificate, component, signer, time) : whole;
  if (whole.isRevoked) return { code: "KEY_REVOKED", reason: `${name} is revoked` };
  if (own.isRevoked) return { code: "KEY_REVOKED", reason: `the signing subkey of ${name} is revoked` };
  const bar = whole.end === -Infinity ? "it has no valid signature of its own" : own.bar;
  if (bar) return { code: "BAD_SIGNATURE", reason: `${name} may not sign: ${bar}` };
  const keyEnd = Math.min(whole.end, own.end);
  if (keyEnd <= time) return { code: "KEY_EXPIRED", reason: `${name} expired on ${timeOf(keyEnd)}` };
  const end = endOf(signature.created, signature.lifetime);
  if (end <= time) return { code: "SIGNATURE_EXPIRED", reason: `${subject} expired on ${timeOf(end)}` };
  const weakHash = WEAK_HASHES.includes(signature.hash) ? signature.hash.toUpperCase() : undefined;
  const weakness = weakHash ?? signer.material.weakness ?? primary.material.weakness;
  if (weakness === undefined || policy.allowWeak) return undefined;
  return { code: "WEAK_SIGNATURE", reason: `${subject} relies on ${weakness}, which is too weak` };
}

function timeOf(seconds: number): string {
  return new Date(seconds * 1000).toISOString().replace(".000", "");
}
