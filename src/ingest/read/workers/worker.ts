// A worker thread: reads the files that it is sent, one at a time, and answers in that order.
import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { MessageEncoder } from './message.ts';
import type readFile from '../read-file.ts';
import type { ReadTask } from '../reading.ts';

if (!parentPort) throw new Error('This module is for a worker thread.');

const { default: read } = (await (workerData ? import(workerData) : import('../read-file.ts'))) as {
  default: typeof readFile;
};
const encoder = new MessageEncoder();
for await (const [task] of on(parentPort, 'message')) {
  parentPort.postMessage(encoder.encode(await read(task as ReadTask)));
}
