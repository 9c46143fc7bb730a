import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Those that ask for no more than their notice. */
const PERMISSIVE =
  /^(MIT|ISC|0BSD|BSD-[23]-Clause|Apache-2\.0|Python-2\.0|BlueOak-1\.0\.0|OFL-1\.1|CC-BY-4\.0)$/;
const RULE = `\n${'-'.repeat(80)}\n\n`;

/** The folders of the packages that these source files belong to. */
export function packagesOf(sources: readonly string[]): string[] {
  const folders = sources.flatMap(
    (path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)];
}

/** One text with each package's licence and notice files. Packages with the same share it. */
export function licensesOf(folders: readonly string[]): string {
  const byText = new Map<string, Set<string>>();
  for (const { title, text } of folders.map(licenseOf))
    byText.set(text, (byText.get(text) ?? new Set<string>()).add(title));
  return [...byText]
    .map(([text, titles]) => `${[...titles].sort().join('\n')}\n\n${text}\n`)
    .sort()
    .join(RULE);
}

function licenseOf(folder: string): { title: string; text: string } {
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const { name, version, license, author } = JSON.parse(read('package.json'));
  if (!PERMISSIVE.test(license))
    throw new Error(`${name} has the licence ${license}, which is not known to be permissive.`);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter(
      (entry) => entry.isFile() && /^(licen[cs]e|copying|(thirdparty)?notice)/i.test(entry.name),
    )
    .map((entry) => read(entry.name).replaceAll('\r\n', '\n').trim());
  if (texts.length === 0 && license !== 'MIT') throw new Error(`${name} lacks its licence's text.`);
  const holder = author?.name ?? (author || `the authors of ${name}`);
  return { title: `${name} ${version} (${license})`, text: texts.join('\n\n') || mitFor(holder) };
}

/** For a package that names the licence and comes without its text. Ours has the same terms. */
function mitFor(holder: string): string {
  const own = readFileSync(join(import.meta.dirname, '../../LICENSE'), 'utf8');
  return own.replace(/^Copyright .*$/m, () => `Copyright (c) ${holder}`).trim();
}
