import type { XmlElement } from "./small-xml.js";

/** Reads a small document with the given root element, and loads the XML library only then. */
export async function parseXmlFile(bytes: Uint8Array, file: string, root: string): Promise<XmlElement> {
  const [{ parseSmallXml }, { Reporter }] = await Promise.all([import("./small-xml.js"), import("./load.js")]);
  return parseSmallXml(bytes, new Reporter({ file }), [root]);
}
