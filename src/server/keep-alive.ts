import type { ServerResponse } from 'node:http';
import type { Answer } from './exchange.ts';
import { Refusal } from './refusal.ts';

const LEAST_MS = 100;
const MOST_MS = 60_000;

const HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  // Otherwise nginx would collect the spaces, and the next proxy would see silence.
  'x-accel-buffering': 'no',
};

/**
 * A proxy cuts a connection that is silent for a minute or so, and a change can take an hour. JSON
 * may begin with spaces, so they are sent until the answer comes. Its status is then always 200.
 */
export async function keptAlive(
  response: ServerResponse,
  everyMs: number,
  answer: Promise<Answer>,
): Promise<Answer> {
  const timer = setInterval(
    () => {
      if (!response.headersSent) response.writeHead(200, HEADERS);
      response.write(' ');
    },
    Math.min(Math.max(everyMs, LEAST_MS), MOST_MS),
  );
  try {
    return await answer;
  } catch (error) {
    if (response.headersSent && error instanceof Refusal) return error.toAnswer();
    throw error;
  } finally {
    clearInterval(timer);
  }
}
