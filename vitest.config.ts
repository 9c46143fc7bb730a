import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { FileOrder } from './test/support/file-order.ts';

const include = ['test/**/*.test.ts'];

/** `vi.mock` reaches only modules that are not loaded yet, so these get a process each. */
const mocking = readdirSync(join(import.meta.dirname, 'test'), {
  recursive: true,
  encoding: 'utf8',
})
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.ts'))
  .filter((path) =>
    /\bvi\.(mock|doMock)\(/.test(readFileSync(join(import.meta.dirname, path), 'utf8')),
  );

const shared = {
  // graphql refuses objects from a second copy of itself; this keeps every import on Node's copy.
  alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }],
  setupFiles: 'test/support/each-file.ts',
  testTimeout: 120_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    globalSetup: [
      'test/support/temp-setup.ts',
      'test/support/neo4j-setup.ts',
      'test/support/cli-setup.ts',
    ],
    // One more than two cores need, since a worker is often waiting for its turn on Neo4j.
    maxWorkers: 3,
    sequence: { sequencer: FileOrder },
    projects: [
      // A worker keeps its modules from file to file: loading them takes longer than most tests.
      { test: { ...shared, name: 'shared', include, exclude: mocking, isolate: false } },
      { test: { ...shared, name: 'isolated', include: mocking } },
    ],
  },
});
