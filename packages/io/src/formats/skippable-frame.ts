/** Whether `magic` starts a frame that zstd and lz4 readers pass over. */
export function isSkippableFrame(magic: number): boolean {
  return magic >>> 4 === 0x184d2a5;
}
