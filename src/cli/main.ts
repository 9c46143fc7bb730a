#!/usr/bin/env node
import { runProgram } from './program.ts';
import { droppedPaths, EXPLORER_EXIT } from './session/explorer-start.ts';

// `scenetrace missing | head` closes the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const dropped = droppedPaths(process.env.SCENETRACE_CMD_LINE);
if (dropped) {
  process.on('exit', (code) => (process.exitCode = EXPLORER_EXIT[code === 0 ? 'ok' : 'error']));
}

await runProgram(dropped ? ['open', ...dropped] : process.argv.slice(2));
