import { Agent, request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';

// Lighter than fetch, whose own cost would be on both sides of a ratio and flatter it.
const agent = new Agent({ keepAlive: true });

/** One GraphQL request over HTTP, and how long it took. Throws on any error. */
export async function ask<T = unknown>(url: string, query: string, variables: object = {}) {
  const body = JSON.stringify({ query, variables });
  const start = performance.now();
  const answer = await text(await post(url, body));
  const ms = performance.now() - start;
  const { data, errors } = JSON.parse(answer) as { data?: T; errors?: unknown };
  if (errors || !data) throw new Error(`${query} was answered with ${answer.slice(0, 300)}`);
  return { data, ms };
}

/** The size of an answer, and its code if it is a refusal. Parsing it would hold up this process. */
export async function skim(url: string, query: string) {
  const response = await post(url, JSON.stringify({ query }));
  let [bytes, start] = [0, ''];
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if (bytes < 1000) start += chunk.toString('utf8', 0, 1000);
    bytes += chunk.length;
  }
  return { status: response.statusCode, bytes, code: /"code":"(\w+)"/.exec(start)?.[1] };
}

function post(url: string, body: string): Promise<IncomingMessage> {
  const headers = { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };
  return new Promise((resolve, reject) => {
    request(url, { method: 'POST', agent, headers }, resolve).on('error', reject).end(body);
  });
}
