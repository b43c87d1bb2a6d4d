/** A path of a file list, with the leading slash that metadata may leave out. */
export function absolutePath(path: string): string {
  return path.startsWith("/") ? path : `/${path}`;
}
