import { SignatureCheckException } from "../errors.js";

/** The parts of a clear-signed message. */
export interface ClearSigned {
  /** What the signatures cover: lines without trailing blanks, joined by CR LF. */
  signed: Uint8Array;
  /** The same as text, each line ending in LF. */
  text: string;
  /** The armored signatures. */
  signature: string;
}

/** Takes a clear-signed message apart, or gives `undefined` for other data. As in apt, nothing may surround it. */
export function splitClearSigned(message: Uint8Array | string, source: string | undefined): ClearSigned | undefined {
  // One character a byte, so that text in any encoding is hashed as it was signed.
  const content = Buffer.from(message).toString("latin1");
  const lines = content
    .replace(/^\xef\xbb\xbf/, "")
    .split("\n")
    .map(trimBlanks);
  const refuse = (reason: string) => new SignatureCheckException("MALFORMED_SIGNATURE", reason, { source });
  const begin = lines.indexOf("-----BEGIN PGP SIGNED MESSAGE-----");
  if (begin < 0) return undefined;
  const blank = lines.indexOf("", begin);
  const signature = lines.indexOf("-----BEGIN PGP SIGNATURE-----", begin);
  const end = lines.indexOf("-----END PGP SIGNATURE-----", signature);
  if (blank < 0 || signature < blank || end < 0) throw refuse("the clear-signed message is incomplete");
  const stray = lines.findIndex((line, index) => line !== "" && (index < begin || index > end));
  if (stray >= 0) throw refuse(`line ${stray + 1} is outside the signed message`);
  const body = lines.slice(blank + 1, signature).map((line) => (line === "-" ? "" : line.replace(/^- /, "")));
  return {
    signed: Buffer.from(body.join("\r\n"), "latin1"),
    text: Buffer.from(`${body.join("\n")}\n`, "latin1").toString(),
    signature: lines.slice(signature, end + 1).join("\n"),
  };
}

function trimBlanks(line: string): string {
  let end = line.length;
  while (end > 0 && " \t\r".includes(line.charAt(end - 1))) end--;
  return line.slice(0, end);
}

/** The text of a clear-signed message, with no check of its signatures; other data is returned as it is. */
export function unverifiedText(message: Uint8Array | string, options: { name?: string | undefined } = {}): string {
  return splitClearSigned(message, options.name)?.text ?? Buffer.from(message).toString();
}
