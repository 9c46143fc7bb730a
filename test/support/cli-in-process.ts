import { vi } from 'vitest';
import { runProgram } from '../../src/cli/program.ts';
import type { CliOptions } from './cli.ts';

/** As `runCli`, without the half second that a process takes. Only one can run at a time. */
export async function runHere(args: string[], { cwd, env = {} }: Omit<CliOptions, 'input'> = {}) {
  const printed = { stdout: '', stderr: '' };
  const spies = (['stdout', 'stderr'] as const).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => ((printed[name] += text), true)),
  );
  const before = process.cwd();
  for (const name of Object.keys(process.env))
    if (/^SCENETRACE_(?!TEST_)/.test(name)) vi.stubEnv(name, undefined);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  try {
    if (cwd) process.chdir(cwd);
    await runProgram(args);
    return { code: process.exitCode ?? 0, ...printed, json: () => JSON.parse(printed.stdout) };
  } finally {
    process.exitCode = undefined;
    process.chdir(before);
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}
