// A worker thread: reads the files that it is sent, one at a time, and answers in that order.
import { parentPort, workerData } from 'node:worker_threads';
import { MessageEncoder } from './message.ts';
import { ReadQueue, type FileReader } from '../fetch/read-queue.ts';
import type { Job } from './reader-thread.ts';

if (!parentPort) throw new Error('This module is for a worker thread.');

const { default: read } = (await (workerData ? import(workerData) : import('../read-file.ts'))) as {
  default: FileReader;
};
const encoder = new MessageEncoder();
const port = parentPort;
// The answer goes out before the next file is begun, or a death there would be blamed on this one.
const queue: ReadQueue<void> = new ReadQueue(async (task, fetched) => {
  try {
    port.postMessage(encoder.encode(await read(task, fetched)));
  } catch (error) {
    // The thread must end here, or the next file's answer would be taken for this one's.
    queue.clear();
    port.close();
    throw error;
  }
});
port.on('message', ({ task, size }: Job) => void queue.add(task, size));
