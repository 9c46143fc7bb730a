import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The native parts of vitest and of the product. */
const NAMES = ['@rolldown/binding-win32-x64-msvc', '@yuuang/ffi-rs-win32-x64-msvc'];

/** Installs them at their locked versions beside a checkout's own, and gives the `NODE_PATH`. */
export function installWindowsPackages(checkout: string, folder: string): string {
  const { packages } = JSON.parse(readFileSync(join(checkout, 'package-lock.json'), 'utf8')) as {
    packages: Record<string, { version: string }>;
  };
  const optionalDependencies = Object.fromEntries(
    NAMES.map((name) => [name, packages[`node_modules/${name}`]?.version]),
  );
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ optionalDependencies }));
  const flags = ['--os=win32', '--cpu=x64', '--ignore-scripts', '--prefer-offline', '--no-audit'];
  execFileSync('npm', ['install', '--prefix', folder, '--loglevel=error', ...flags], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return join(folder, 'node_modules');
}
