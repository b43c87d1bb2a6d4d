import { parentPort, workerData } from "node:worker_threads";
import { IoError, openUnpacked } from "@solvkit/io/unpack";
import type { UnpackJob, UnpackMessage } from "./unpack-ahead.js";

const { paths, room, slots }: UnpackJob = workerData;
let sent = 0;

function send(message: UnpackMessage): void {
  parentPort?.postMessage(message);
}

function sendBytes(bytes: Uint8Array): void {
  for (let offset = 0; offset < bytes.length; ) {
    while (Atomics.load(room, 0) === 0) Atomics.wait(room, 0, 0);
    Atomics.sub(room, 0, 1);
    const slot = slots[sent++ % slots.length];
    const part = bytes.subarray(offset, offset + slot.length);
    slot.set(part);
    send(part.length);
    offset += part.length;
  }
}

try {
  for (const path of paths) {
    for await (const chunk of await openUnpacked(path, { chunks: "borrowed" })) sendBytes(chunk);
    send("end");
  }
} catch (error) {
  if (!(error instanceof IoError)) throw error;
  send({ code: error.code, reason: error.reason });
}
