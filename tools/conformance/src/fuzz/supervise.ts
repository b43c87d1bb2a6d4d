import { Worker } from "node:worker_threads";
import type { FuzzJob, FuzzReport } from "./cases.js";

/** A case takes about a millisecond. Processor time is counted, so that a busy machine does not look like a hang. */
const MAX_CASE_SECONDS = 5;
/** For a case that waits for something that never comes. */
const MAX_WAIT_SECONDS = 60;
const MAX_GROWTH_MIB = 768;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Runs the cases in a thread of their own, which is stopped if one hangs or takes too much memory. */
export async function supervise(task: Omit<FuzzJob, "progress">): Promise<FuzzReport> {
  const progress = new Int32Array(new SharedArrayBuffer(8));
  const memoryBefore = process.memoryUsage.rss();
  const worker = new Worker(new URL("./worker.js", import.meta.url), {
    workerData: { ...task, progress },
    // The main thread's stack, so that recursion fails here when it would fail there.
    resourceLimits: { maxOldGenerationSizeMb: 512, stackSizeMb: 1.2 },
  });
  let watch: NodeJS.Timeout | undefined;
  const report = await new Promise<FuzzReport>((resolve) => {
    const stop = (problem: string): void =>
      resolve({ accepted: 0, refused: 0, findings: [{ target: progress[0], index: progress[1], problem }] });
    let since = { place: "", processor: 0, clock: 0 };
    watch = setInterval(() => {
      const now = { place: progress.join(), processor: processorSeconds(), clock: performance.now() / 1000 };
      if (now.place !== since.place) since = now;
      if (now.processor - since.processor > MAX_CASE_SECONDS) stop(`hang: over ${MAX_CASE_SECONDS} s of work`);
      if (now.clock - since.clock > MAX_WAIT_SECONDS) stop(`hang: no answer in ${MAX_WAIT_SECONDS} s`);
      if (process.memoryUsage.rss() - memoryBefore > MAX_GROWTH_MIB * 2 ** 20)
        stop(`over ${MAX_GROWTH_MIB} MiB of memory`);
    }, 50);
    worker.on("message", resolve);
    worker.on("error", (error) => stop(`crash: ${error.stack}`));
    worker.on("exit", () => stop("hang: it waits for something that never comes"));
  });
  clearInterval(watch);
  await worker.terminate();
  return report;
}
