/** A digest algorithm. */
export type ChecksumType = "md5" | "sha1" | "sha224" | "sha256" | "sha384" | "sha512";

/** A finished digest, in lower-case hex. */
export interface Checksum {
  readonly type: ChecksumType;
  readonly hex: string;
}

export const CHECKSUM_TYPES: readonly ChecksumType[] = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512"];

/** The digest lengths in bytes, in the order of {@link CHECKSUM_TYPES}. */
export const CHECKSUM_LENGTHS: readonly number[] = [16, 20, 28, 32, 48, 64];

/** The algorithm that metadata calls `name`, in any case; `sha` is `sha1`. */
export function checksumTypeOf(name: string): ChecksumType | undefined {
  const lower = name.toLowerCase();
  return lower === "sha" ? "sha1" : CHECKSUM_TYPES.find((type) => type === lower);
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

export function toHex(bytes: Uint8Array): string {
  let hex = "";
  for (const byte of bytes) hex += HEX_PAIRS[byte];
  return hex;
}

/** The value of each hex digit by its byte; -1 for other bytes. */
export const HEX_VALUES: Int8Array = new Int8Array(256).fill(-1);
for (let value = 0; value < 16; value++) {
  const digit = value.toString(16);
  HEX_VALUES[digit.charCodeAt(0)] = HEX_VALUES[digit.toUpperCase().charCodeAt(0)] = value;
}
