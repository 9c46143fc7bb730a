// `npm run build`, and `prepare`: npm runs that before a pack and during an install from git.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const TSC = 'node_modules/typescript/bin/tsc';
const VITE = 'node_modules/vite/bin/vite.js';
const { env, execPath } = process;

process.chdir(join(import.meta.dirname, '..'));

// A checkout starts and tests from source, so its `npm ci` need not wait for a build.
if (env.npm_command === 'ci' && isHere(env.npm_config_local_prefix)) process.exit(0);

if (isLinkedClone()) {
  console.error(
    'npm would link this global install to a clone that it then deletes. Add --install-links:\n' +
      '  npm install --global --install-links GIT_URL',
  );
  process.exit(1);
}

// A global install, or a pack in a fresh clone, comes without the build's tools.
if (!existsSync(TSC) || !existsSync(VITE)) {
  if (!env.npm_execpath) throw new Error('Run this as `npm run build`.');
  const here = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];
  const onlyToPack = env.npm_command === 'pack' || Boolean(env._PACOTE_NO_PREPARE_);
  const scripts = `--ignore-scripts=${onlyToPack}`;
  run(env.npm_execpath, 'install', '--no-save', '--include=dev', scripts, ...here);
  // SQLite was not compiled, so `npm start` must not take this for a whole install.
  if (onlyToPack) rmSync('node_modules/.package-lock.json');
}

rmSync('dist', { recursive: true, force: true });
run(TSC, '-p', 'tsconfig.build.json');
run('--import', 'tsx', 'scripts/bundle/main.ts');
run(VITE, 'build', 'web', '--logLevel', 'warn');
chmodSync('dist/cli/main.js', 0o755);

/** @param {string | undefined} folder */
function isHere(folder) {
  return folder !== undefined && existsSync(folder) && realpathSync(folder) === realpathSync('.');
}

/** npm passes `--global` on to the install with which it prepares a git clone. */
function isLinkedClone() {
  const prefix = env.npm_config_global_prefix;
  if (!env._PACOTE_NO_PREPARE_ || !prefix) return false;
  return ['lib', ''].some((lib) => isHere(join(prefix, lib, 'node_modules/scenetrace')));
}

/** @param {string[]} args */
function run(...args) {
  // `npm pack` prints the file's name on standard output, so nothing else goes there.
  const { status } = spawnSync(execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}
