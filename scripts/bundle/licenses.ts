import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The folders of the packages that these source files belong to. */
export function packagesOf(sources: readonly string[]): string[] {
  const folders = sources.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)];
}

/** One text with each package's own licence and notice files. */
export function licensesOf(folders: readonly string[]): string {
  return [...new Set(folders.map(licenseOf))].sort().join(`\n${'-'.repeat(80)}\n\n`);
}

function licenseOf(folder: string): string {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => read(entry.name).trim());
  if (texts.length === 0 && !license) throw new Error(`${name} states no licence.`);
  const by = author ? ` Its author is ${author.name ?? author}.` : '';
  const text = texts.join('\n\n') || `It names this licence, and comes without its text.${by}`;
  return `${name} ${version}${license ? ` (${license})` : ''}\n\n${text}\n`;
}
