// `npm run test:nodes`: the tests of the SQLite store on each current Node, whose own SQLite it uses.
import { spawnSync } from 'node:child_process';
import { CURRENT_NODES, environmentFor, otherNode, ROOT } from './npm.ts';

const FILES = ['contract', 'sqlite', 'packs', 'wide-filters', 'released'];

for (const version of CURRENT_NODES) {
  console.log(`On Node ${version}:`);
  const node = otherNode(version);
  const files = FILES.map((name) => `test/graph/store/${name}`);
  // Neo4j is no concern here, and with CI set the tests would refuse to leave it out.
  const { CI: _, ...env } = environmentFor(node);
  const { status } = spawnSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...files], {
    cwd: ROOT,
    env: { ...env, SCENETRACE_TEST_STORES: 'sqlite' },
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
