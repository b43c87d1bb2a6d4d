/** The synchronous block decoder beneath the package's stream. */
declare module "unbzip2-stream/lib/bzip2.js" {
  /** Reads that many bits; `null` moves on to the next whole byte. */
  type ReadBits = (count: number | null) => number;
  const bzip2: {
    /** Reads a stream's header, and returns its block size in units of 100,000 bytes. */
    header(bits: ReadBits): number;
    /** Unpacks one block. Returns the stream's checksum so far, or `null` at its verified end. */
    decompress(
      bits: ReadBits,
      write: (byte: number) => void,
      scratch: Int32Array,
      blockSize: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
