import { request } from 'node:http';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';

export const uses = (...bitmaps: string[]) => buildScene({ bitmaps });

export const eventually = <T>(read: () => T | Promise<T>) =>
  expect.poll(read, { timeout: 25_000, interval: 20 });

export function subscriptionRequest(url: string, query: string, headers = {}) {
  const sent = request(url, {
    method: 'POST',
    agent: false,
    headers: { 'content-type': 'application/json', accept: 'text/event-stream', ...headers },
  });
  onTestFinished(() => void sent.destroy());
  return sent.on('error', () => {}).end(JSON.stringify({ query }));
}

/** Resolves once the server has accepted or refused it. `results` grows as events come. */
export async function subscribe(url: string, query: string, headers = {}) {
  const sent = subscriptionRequest(url, query, headers);
  const response: any = await new Promise((resolve) => sent.on('response', resolve));
  const results: any[] = [];
  createInterface(response)
    .on('error', () => {})
    .on('line', (line) => line.startsWith('data: ') && results.push(JSON.parse(line.slice(6))));
  const events = () => results.map(({ data }) => data?.graphChanged);
  return { status: response.statusCode, results, events, close: () => sent.destroy() };
}
