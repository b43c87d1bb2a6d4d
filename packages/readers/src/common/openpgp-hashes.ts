import type { ChecksumType } from "@solvkit/core";

/** Digest algorithms by their numbers in OpenPGP, which rpm uses too. */
export const OPENPGP_HASHES: Readonly<Record<number, ChecksumType | undefined>> = {
  1: "md5",
  2: "sha1",
  8: "sha256",
  9: "sha384",
  10: "sha512",
  11: "sha224",
};
