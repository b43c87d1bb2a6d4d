import { type PageOptions, type PageSubject, renderPage } from "solvkit";
import { writeFileAtomic } from "solvkit/io";

/** Writes the page of `--html`. */
export async function writePage(file: string, subject: PageSubject, options?: PageOptions): Promise<void> {
  await writeFileAtomic(file, await renderPage(subject, options));
}
