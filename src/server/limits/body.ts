import type { IncomingMessage, ServerResponse } from 'node:http';
import { busy } from '../refusal.ts';
import { limitRefusal } from './error.ts';
import { QUICK_SHAPE } from './lanes.ts';
import type { Limits } from './limits.ts';

/** All the bodies that are arriving or waiting for their turn may be as large as this many. */
const LARGEST_BODIES_HELD = 4;

/** Reads a request's body, also one of undeclared length. It counts as held until the answer ends. */
export function bodyReader(limits: Limits) {
  const mostHeld = limits.bodyBytes * LARGEST_BODIES_HELD;
  let held = 0;

  return (request: IncomingMessage, response: ServerResponse) =>
    new Promise<Buffer>((resolve, reject) => {
      const tooLarge = () => limitRefusal(413, 'bodyBytes', limits);
      if (Number(request.headers['content-length']) > limits.bodyBytes) throw tooLarge();

      const chunks: Buffer[] = [];
      let [size, counted] = [0, 0];
      // What still comes is read and dropped: closing the socket could cost the client its answer.
      const refuse = (refusal: Error) => {
        request.off('data', take);
        chunks.length = 0;
        reject(refusal);
      };
      const take = (chunk: Buffer) => {
        chunks.push(chunk);
        if ((size += chunk.length) > limits.bodyBytes) return refuse(tooLarge());
        // Small requests get through, whatever the large ones hold.
        if (size <= QUICK_SHAPE.bodyBytes) return;
        held += size - counted;
        counted = size;
        if (held <= mostHeld) return;
        refuse(busy(`Large requests of ${mostHeld} bytes in all are the most at once.`, mostHeld));
      };
      response.once('close', () => {
        held -= counted;
        refuse(new Error('The client has left.'));
      });
      request.on('data', take).once('end', () => resolve(Buffer.concat(chunks.splice(0))));
    });
}
