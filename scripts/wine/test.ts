// `npm run test:windows [ARCHIVE.zip]`: tests the Windows archive under Wine. Without one it builds it.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fetchPackage, ROOT } from '../package/npm.ts';
import { WinePrefix } from './prefix.ts';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run', '-c', 'test/windows/vitest.config.ts'];
/** The parts of vitest and of the product that an install on this system lacks. */
const NATIVE_PACKAGES = ['@rolldown/binding-win32-x64-msvc', '@yuuang/ffi-rs-win32-x64-msvc'];
const SHARE = '\\\\nas\\art';
/** With a space, as most of the folders that users unpack into have. */
const UNPACKED = 'C:\\My Tools';

const archive = process.argv[2] ? resolve(process.argv[2]) : buildArchive();
const wine = WinePrefix.create();
try {
  mkdirSync(join(wine.addShare(SHARE), 'job'));
  wine.addShare('\\\\nas\\backup');
  wine.mapDrive('R:', SHARE);
  wine.mapDrive('J:', `${SHARE}\\job`);
  execFileSync('unzip', ['-q', archive, '-d', wine.unixPath(UNPACKED)], { stdio: 'inherit' });
  const codes = [testThroughCmd(), await testOnNodeExe()];
  process.exitCode = codes.every((code) => code === 0) ? 0 : 1;
} finally {
  wine.remove();
}

function buildArchive(): string {
  execFileSync('npm', ['run', 'package:windows'], { cwd: ROOT, stdio: 'inherit' });
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return join(ROOT, `scenetrace-${version}-win-x64.zip`);
}

function testThroughCmd(): number | null {
  const env = {
    ...process.env,
    SCENETRACE_TEST_WINE_PREFIX: wine.folder,
    SCENETRACE_TEST_WINE_COMMAND: unpacked('scenetrace.cmd'),
  };
  return spawnSync(process.execPath, VITEST, { cwd: ROOT, env, stdio: 'inherit' }).status;
}

async function testOnNodeExe(): Promise<number | null> {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const moduleFolders = NATIVE_PACKAGES.map((name) =>
    onDriveZ(join(fetchPackage(name, packages[`node_modules/${name}`].version), '../..')),
  );
  const line = `"${unpacked('node.exe')}" --no-warnings ${VITEST.join(' ')}`;
  const options = { cwd: onDriveZ(ROOT), env: { NODE_PATH: moduleFolders.join(';') } };
  const { code, stdout, stderr } = await wine.cmd(line, options);
  process.stdout.write(stdout);
  process.stderr.write(stderr);
  return code;
}

/** The Windows path of a file from the archive. */
function unpacked(name: string): string {
  const paths = readdirSync(wine.unixPath(UNPACKED), { recursive: true, encoding: 'utf8' });
  const path = paths.find((each) => `/${each}`.endsWith(`/${name}`));
  if (!path) throw new Error(`${archive} has no ${name}.`);
  return `${UNPACKED}\\${path.replaceAll('/', '\\')}`;
}

function onDriveZ(path: string): string {
  return `Z:${path.replaceAll('/', '\\')}`;
}
