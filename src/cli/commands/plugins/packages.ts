import {
  PackageComponentsDocument,
  PackagesDocument,
  type PackageComponentFragment,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { treeLines } from '../../output/text.ts';
import { scopeOf } from '../../session/scope.ts';
import type { Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';

export const packagesCommand = defineCommand<[string | undefined]>({
  name: 'packages',
  description: 'the plug-in packages; exits with 1 if one is invalid or misses a module',
  args: { '[folder]': 'only those under it' },
  options: [csvOption()],
  async run(session, [given]) {
    const packages = await packagesUnder(session, (await scopeOf(session, given)).folder);
    const trees = packages.map((row) => ({
      label: `${row.path}  ${[row.name, row.version].filter(Boolean).join(' ')}${row.valid ? ` (${years(row)})` : '  [invalid]'}`,
      children: [
        ...row.problems.map(({ message }) => ({ label: message })),
        ...row.components.map((part) => ({
          label: `${part.moduleName}  ${part.category ?? 'no category'}, ${years(part)}${part.found ? '' : '  [missing]'}`,
        })),
      ],
    }));
    session.out.result({
      json: { packages },
      csv: {
        columns: [
          'path',
          'name',
          'version',
          'upgradeCode',
          'valid',
          'problems',
          'category',
          'moduleName',
          'minYear',
          'maxYear',
          'found',
        ],
        rows: packages.flatMap(
          ({ path, name, version, upgradeCode, valid, problems, components }) =>
            (components.length > 0 ? components : [null]).map((part) => [
              ...[
                path,
                name,
                version,
                upgradeCode,
                valid,
                problems.map(({ message }) => message).join(' '),
              ],
              ...[part?.category, part?.moduleName, part?.minYear, part?.maxYear, part?.found],
            ]),
        ),
      },
      text: () => (trees.length > 0 ? treeLines(trees) : ['No package is known.']),
    });
    const sound = packages.every(
      ({ valid, components }) => valid && components.every(({ found }) => found),
    );
    return sound ? EXIT.ok : EXIT.finding;
  },
});

async function packagesUnder(session: Session, folder: string | undefined) {
  const found = await session.pages(PackagesDocument, { folder }, (data) => data.packages);
  const packages = [];
  for (const { file, ...fields } of found) {
    const components = await session.pages(
      PackageComponentsDocument,
      { path: file.path },
      (data) => (data.file && 'package' in data.file ? data.file.package?.components : null),
    );
    packages.push({ path: file.path, ...fields, components });
  }
  return packages;
}

function years({
  minYear,
  maxYear,
}: Pick<PackageComponentFragment, 'minYear' | 'maxYear'>): string {
  if (minYear === null) return maxYear === null ? 'any year' : `up to ${maxYear}`;
  if (maxYear === null) return `from ${minYear}`;
  return minYear === maxYear ? String(minYear) : `${minYear} to ${maxYear}`;
}
