import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { inject } from 'vitest';

export interface CliOptions {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
}

/** The real command in a process of its own, without the developer's own settings. */
export function spawnCli(
  args: string[],
  { cwd, env }: CliOptions = {},
): ChildProcessWithoutNullStreams {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('SCENETRACE_'));
  const cache = { XDG_CACHE_HOME: inject('cliCache'), LOCALAPPDATA: inject('cliCache') };
  return spawn(process.execPath, [inject('cliBundle'), ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...cache, ...env },
  });
}

export function runCli(args: string[], options: CliOptions = {}) {
  const child = spawnCli(args, options);
  child.stdin.end(options.input);
  let [stdout, stderr] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));
  return new Promise<{ code: number | null; stdout: string; stderr: string; json(): any }>(
    (resolve, reject) => {
      child.on('error', reject);
      child.on('close', (code) =>
        resolve({ code, stdout, stderr, json: () => JSON.parse(stdout) }),
      );
    },
  );
}
