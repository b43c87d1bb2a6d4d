/** How deep XML elements may nest. Real metadata stays below 10. */
export const MAX_XML_DEPTH = 100;

/** The largest XML document that is read as a whole tree, in characters. Real ones stay below 5 million. */
export const MAX_SMALL_XML_SIZE = 64 * 1024 * 1024;

/** The most text that the entities of one XML document may expand to, in characters. Real metadata declares none. */
export const MAX_ENTITY_EXPANSION = 1024 * 1024;

/** The largest single stanza, XML tag or XML text, in bytes. Real ones stay below 1 MiB. */
export const MAX_RECORD_SIZE = 256 * 1024 * 1024;

/** The most bytes of data in one rpm header, as for rpm itself. Real ones stay below 30 MiB. */
export const MAX_RPM_HEADER_SIZE = 256 * 1024 * 1024;

/** The most entries in one rpm header, as for rpm itself. Real ones stay below 200. */
export const MAX_RPM_HEADER_ENTRIES = 65535;

/** How many operators one dependency of a .solv file may have once it is spelled out. Real ones stay below 1,000. */
export const MAX_DEP_TERMS = 100_000;

/** The most that a .solv file may unpack to: 64 MiB and 100 times its size, up to 1 GiB. Real ones grow under tenfold. */
export function maxSolvUnpackedSize(fileSize: number): number {
  return Math.min(64 * 1024 * 1024 + 100 * fileSize, 1024 * 1024 * 1024);
}

/** The largest `modules.yaml`, in bytes. Real ones stay below 10 MiB. */
export const MAX_MODULES_SIZE = 32 * 1024 * 1024;

/** The largest unpacked control archive of a `.deb` file, in bytes. Real ones stay below 20 MiB. */
export const MAX_DEB_CONTROL_SIZE = 256 * 1024 * 1024;
