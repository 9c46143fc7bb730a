import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** The Windows archive has the first: Node 24 does not start under Wine 8, so could not be tried. */
export const CURRENT_NODES = ['22.24.0', '24.23.0'] as const;

/** Runs npm, and every script that it starts, on this `node`. Gives what it printed. */
export function npm(cwd: string, args: string[], node = process.execPath): string {
  const cli = process.env.npm_execpath;
  if (!cli) throw new Error('Start this with `npm run`.');
  const { status, stdout } = spawnSync(node, [cli, ...args], {
    cwd,
    env: environmentFor(node),
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0) throw new Error(`npm ${args[0]} failed.\n${stdout}`);
  return stdout;
}

/** With this `node` first on the search path, and without the developer's own settings. */
export function environmentFor(node: string): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(SCENETRACE_|(NODE_OPTIONS|NODE_PATH|PATH)$)/i.test(name),
  );
  return { ...Object.fromEntries(inherited), PATH: dirname(node) + delimiter + process.env.PATH };
}

/** The folder of a package from the registry, whatever system it is for. It is fetched once. */
export function fetchPackage(name: string, version: string): string {
  const project = join(ROOT, '.cache/packages', `${name.replace('/', '+')}@${version}`);
  // npm writes this last.
  if (!existsSync(join(project, 'node_modules/.package-lock.json'))) {
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{}');
    const flags = ['--force', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    npm(project, ['install', '--prefix=.', ...flags, `${name}@${version}`]);
  }
  return join(project, 'node_modules', name);
}

/** The executable of another version of Node, for this machine. */
export function otherNode(version: string): string {
  const isWindows = process.platform === 'win32';
  const folder = fetchPackage(
    `node-${isWindows ? 'win' : process.platform}-${process.arch}`,
    version,
  );
  return join(folder, 'bin', isWindows ? 'node.exe' : 'node');
}
