// For `npm run test:windows`, which runs vitest twice: on node.exe, and here to drive cmd.exe.
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

const ON_WINDOWS = [
  'test/windows/*.win32.ts',
  'test/paths/*.test.ts',
  'test/retarget/{apply-and-undo,lock,modified-times,move-in-place,security-descriptors}.test.ts',
];

const LEFT_OUT = [
  // Wine has no links.
  'follows links, and survives circles',
  'lets no link lead a write outside',
  // It is slow, and is about the store.
  'does not ask the store once for each file',
];

export default defineConfig({
  test: {
    root: join(import.meta.dirname, '../..'),
    include: process.platform === 'win32' ? ON_WINDOWS : ['test/windows/*.wine.ts'],
    testNamePattern: new RegExp(`^(?!.*(?:${LEFT_OUT.join('|')}))`),
    alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }],
    setupFiles: 'test/support/each-file.ts',
    provide: { stores: { sqlite: true, skipNeo4j: 'it does not run under Wine', canStart: false } },
    // The files share the prefix's drives.
    fileParallelism: false,
    isolate: false,
    cache: false,
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
