// `postinstall`. From 22.16 on Node has a SQLite of its own, and this does nothing. An older Node
// needs better-sqlite3. npm cannot depend on that for some versions of Node only: as a dependency,
// even an optional one, it would download or compile for everybody.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const VERSION = '12.11.1';
/** npm leaves a name with a dot alone. `addon-driver.ts` looks here. */
const FOLDER = join(import.meta.dirname, '../node_modules/.sqlite-addon');

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
const hasOwnSqlite = major >= 24 || (major === 22 && minor >= 16);
// An install from git first builds in a clone, which opens no store.
const isOnlyBuilding = Boolean(process.env._PACOTE_NO_PREPARE_);
if (!hasOwnSqlite && !isOnlyBuilding && !isInstalled()) install();

function isInstalled() {
  try {
    const Database = createRequire(join(FOLDER, 'package.json'))('better-sqlite3');
    // This fails if it was compiled for another Node.
    new Database(':memory:').close();
    return true;
  } catch {
    return false;
  }
}

function install() {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  const project = {
    private: true,
    dependencies: { 'better-sqlite3': VERSION },
    allowScripts: { 'better-sqlite3': true },
  };
  writeFileSync(join(FOLDER, 'package.json'), JSON.stringify(project));
  // npm passes its flags on, and these are about the outer install.
  const outer =
    /^npm_config_(global|location|prefix|allow_scripts|workspaces?|package_lock_only)$/i;
  const env = Object.entries(process.env).filter(([name]) => !outer.test(name));
  // Through a shell, since on Windows npm is a batch file.
  const { status } = spawnSync('npm install --no-package-lock --no-audit --no-fund', {
    cwd: FOLDER,
    env: { JOBS: 'max', ...Object.fromEntries(env) },
    stdio: ['ignore', 2, 2],
    shell: true,
  });
  if (status === 0) return;
  console.error(
    `On Node ${process.versions.node} scenetrace needs better-sqlite3, which could not be installed. ` +
      'Node 22.16 and later need neither it nor a compiler.',
  );
  process.exit(1);
}
