import { execFile, spawnSync } from 'node:child_process';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { buildScene, type SceneSpec } from '../../../examples/sample/builder/index.ts';
import { tempFolder } from '../../support/temp.ts';

export const PACKAGE = join(import.meta.dirname, '../../../integrations/3dsmax/scenetrace');

export const python = [process.env.SCENETRACE_PYTHON, 'python3', 'python'].find(
  (name) => name && spawnSync(name, ['-c', 'import dataclasses']).status === 0,
);
export const hasPython = python !== undefined;

if (!hasPython) {
  if (process.env.CI) throw new Error('No Python 3.7 or later, and CI needs it.');
  console.warn('No Python 3.7 or later: the tests of the 3ds Max package are skipped.');
}

type Environment = Record<string, string>;

/** With none of this machine's settings or proxies. Rejects unless it exits with 0. */
export function runPython(args: string[], environment: Environment = {}, input = '') {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^SCENETRACE_|_proxy$/i.test(name),
  );
  const profile = tempFolder();
  const env = {
    ...Object.fromEntries(inherited),
    APPDATA: profile,
    LOCALAPPDATA: profile,
    PYTHONDONTWRITEBYTECODE: '1',
    PYTHONPATH: join(PACKAGE, 'Contents/python'),
    ...environment,
  };
  const running = promisify(execFile)(python!, args, {
    cwd: join(import.meta.dirname, 'python'),
    env,
  });
  onTestFinished(() => void running.child.kill());
  running.child.stdin!.end(input);
  return running;
}

/** One start of the stand-in for 3ds Max. A save's result is its stream, and a question's its text. */
export async function session(steps: object[], environment: Environment, shutdownSeconds = 60) {
  const input = JSON.stringify({ steps, shutdownSeconds });
  const { stdout, stderr } = await runPython(['session.py'], environment, input);
  const { results, log, strayCalls } = JSON.parse(stdout);
  // In 3ds Max, printing is a call too. Names without a source are among the strays.
  expect({ strayCalls, stderr }).toEqual({ strayCalls: [], stderr: '' });
  return { results: results.map((text: string) => text?.replaceAll('\r\n', '\n') ?? null), log };
}

export function saving(path: string, spec: SceneSpec, helpers: object[] = []) {
  return { save: path, hex: buildScene(spec).toString('hex'), helpers };
}

/** A server on loopback that is not scenetrace; closed after the current test. */
export async function otherServer(listener: RequestListener) {
  const requests: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url!);
    listener(request, response);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, close };
}
