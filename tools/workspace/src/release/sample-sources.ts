import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, join } from "node:path";
import { createCleartextMessage, generateKey, sign } from "openpgp";

/** A repository in which `kettle` needs `water`, and that takes some lazily loaded code to read. */
export interface SampleSource {
  readonly repo: string;
  readonly arch: string;
}

/** One Packages file, as xz, zstd and bzip2 pack it. */
const PACKED = {
  xz: "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ABoAERdACgYSGbb2jCF/hboI/sxKJ5H/+bF6ZLaSQLaWnN0DfX8+Ilfl5IEixIPk5V8cjAIi+2un3tKdTKf3X2zJQ7MDX8U+YFAAOTVhilII0V8AAFgaXAHFXEftvN9AQAAAAAEWVo=",
  zst: "KLUv/QRYVQIA1ANQYWNrYWdlOiBrZXR0bGUKVmVyc2lvbjogMQpBcmNoaXRlY3R1cmU6IGFsbApEZXBlbmRzOiB3YXRlcgoKAwBfXZjBoIECQwGKNVTx",
  bz2: "QlpoOTFBWSZTWUhKuZIAAA3fgAAQQAAgECQAQQAu7d6AIABAlIGpkyNMTTIUAA0DJkeuLDunqiKXHpliokzApskVOCU3lzRqzS5TkweGRpWhFTRXQxPjY03cgcEYTGkz8XckU4UJBISrmSA=",
};

const rpm = (name: string, format = ""): string =>
  `<package type="rpm"><name>${name}</name><arch>noarch</arch><version ver="1" rel="1"/>${format}</package>`;

const RPM_FILES = {
  "rpms/repodata/repomd.xml": `<repomd><data type="primary"><location href="repodata/primary.xml"/></data>
    <data type="modules"><location href="repodata/modules.yaml"/></data></repomd>`,
  "rpms/repodata/primary.xml": `<metadata>${rpm("water")}
    ${rpm("kettle", '<format><rpm:requires><rpm:entry name="water"/></rpm:requires></format>')}</metadata>`,
  "rpms/repodata/modules.yaml": "document: modulemd-defaults\nversion: 1\ndata: { module: tea, stream: green }\n",
};

/** The files of a flat apt repository with a signed index, and the key. */
async function signedRepository(): Promise<{ files: Record<string, string | Buffer>; key: string }> {
  const packages = Buffer.from(PACKED.xz, "base64");
  const { privateKey } = await generateKey({ userIDs: { name: "Sample" }, format: "object" });
  const text = `SHA256:\n ${createHash("sha256").update(packages).digest("hex")} ${packages.length} Packages.xz\n`;
  const index = await sign({ message: await createCleartextMessage({ text }), signingKeys: privateKey });
  return { files: { InRelease: index, "Packages.xz": packages }, key: privateKey.toPublic().armor() };
}

/** Gives `use` the samples. They lie in `folder`, but for a signed one that is served from this process meanwhile. */
export async function withSampleSources<T>(folder: string, use: (sources: SampleSource[]) => Promise<T>): Promise<T> {
  const place = (name: string, content: string | Buffer): string => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const { files, key } = await signedRepository();
  const server = createServer((request, response) => {
    const content = files[request.url?.split("/").at(-1) ?? ""];
    response.writeHead(content === undefined ? 404 : 200).end(content);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    const { port } = server.address() as AddressInfo;
    const debs = Object.entries(PACKED).map(([ending, data]) =>
      place(`Packages.${ending}`, Buffer.from(data, "base64")),
    );
    debs.push(`deb [signed-by=${place("key.asc", key)}] http://127.0.0.1:${port}/ ./`);
    for (const [name, content] of Object.entries(RPM_FILES)) place(name, content);
    return await use([
      ...debs.map((repo) => ({ repo, arch: "amd64" })),
      { repo: join(folder, "rpms"), arch: "x86_64" },
    ]);
  } finally {
    server.close();
  }
}

/** The environment of a program that reads the samples: its own cache, and no proxy. */
export function sampleEnvironment(folder: string): NodeJS.ProcessEnv {
  return { XDG_CACHE_HOME: join(folder, "cache"), no_proxy: "*" };
}
