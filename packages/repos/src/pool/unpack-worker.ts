import { parentPort, workerData } from "node:worker_threads";
import { IoError, openUnpacked } from "@solvkit/io/unpack";
import type { UnpackJob, UnpackMessage } from "./unpack-ahead.js";

const { paths, room }: UnpackJob = workerData;

function send(message: UnpackMessage, transfer: ArrayBuffer[] = []): void {
  parentPort?.postMessage(message, transfer);
}

try {
  for (const path of paths) {
    for await (const lent of await openUnpacked(path, { chunks: "borrowed" })) {
      Atomics.wait(room, 0, 0);
      Atomics.sub(room, 0, 1);
      const chunk = new Uint8Array(lent);
      send(chunk, [chunk.buffer]);
    }
    send("end");
  }
} catch (error) {
  if (!(error instanceof IoError)) throw error;
  send({ code: error.code, reason: error.reason });
}
