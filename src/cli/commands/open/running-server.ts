// A note beside a SQLite store tells a second start that its dashboard is already being served.
// The 3ds Max plug-in reads it too.
import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';

const ANSWER_MS = 3000;

const noteOf = (store: string) => `${store}-server.json`;

export function noteServer(store: string, url: string): void {
  if (!existsSync(store)) return;
  writeFileSync(noteOf(store), JSON.stringify({ url, pid: process.pid }));
  process.once('exit', () => rmSync(noteOf(store), { force: true }));
}

/** The address of its API. A note may be left from a server that was killed. */
export async function runningServer(store: string): Promise<string | null> {
  try {
    const { url, pid } = JSON.parse(readFileSync(noteOf(store), 'utf8')) as {
      url: string;
      pid: number;
    };
    // Signal 0 only asks whether the process is there.
    process.kill(pid, 0);
    const request = get(new URL('/health', url), {
      agent: false,
      signal: AbortSignal.timeout(ANSWER_MS),
    });
    const [response] = (await once(request, 'response')) as [IncomingMessage];
    return response.resume().statusCode === 200 ? url : null;
  } catch {
    return null;
  }
}
