// Runs ahead of each test file. Other modules are loaded once for all the files of a worker, so a
// hook at their top level would serve the first file only.
import { afterAll, vi } from 'vitest';
import { cleanUpFile } from './file-cleanup.ts';

afterAll(async () => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  await cleanUpFile();
});
