import { baseName, parentOf } from '../../../paths/local-path.ts';
import { compareNames } from '../../../text/fold.ts';
import { quantity } from '../../../text/quantity.ts';
import type { ProblemFragment, UnusedQuery } from '../../generated/operations.ts';
import { byteSize } from '../../output/text.ts';
import { ownEvidence } from '../../output/usage.ts';

type Asset = UnusedQuery['assets']['nodes'][number];

/** By folder: first the files that nothing names, then those with evidence of use. */
export function unusedLines(
  assets: readonly Asset[],
  general: readonly ProblemFragment[],
  hidden: number,
): string[] {
  const unnamed = assets.filter((file) => ownEvidence(file, general).length === 0);
  const named = assets.filter((file) => ownEvidence(file, general).length > 0);
  const evidenceOf = (file: Asset) => {
    const [first = '', ...more] = ownEvidence(file, general);
    return `  [possibly used: ${first}${more.length > 0 ? ` And ${more.length} more.` : ''}]`;
  };
  return [
    ...byFolder(unnamed, () => ''),
    ...(named.length > 0 ? ['Possibly used:', '', ...byFolder(named, evidenceOf)] : []),
    `${quantity(unnamed.length, 'unused file')}, ${total(unnamed)}${general.length > 0 ? '; this answer is unsure' : ''}.`,
    ...(named.length > 0
      ? [
          `${quantity(named.length, 'file')} possibly used, ${total(named)}; \`scenetrace uses FILE\` says by whom.`,
        ]
      : []),
    ...(hidden > 0
      ? [`Not shown: ${quantity(hidden, 'file')} of kinds that no scene uses; --all lists them.`]
      : []),
    ...(unnamed.length > 0 && general.length === 0
      ? ['`scenetrace quarantine` plans to move the unused files aside.']
      : []),
  ];
}

function byFolder(files: readonly Asset[], remark: (file: Asset) => string): string[] {
  const folders = new Map<string, Asset[]>();
  for (const file of files)
    if (!folders.get(parentOf(file.path))?.push(file)) folders.set(parentOf(file.path), [file]);
  return [...folders]
    .sort(([a], [b]) => compareNames(a, b))
    .flatMap(([folder, own]) => [
      `${folder}  (${quantity(own.length, 'file')}, ${total(own)})`,
      ...own.map(
        (file) => `${byteSize(file.size ?? 0).padStart(10)}  ${baseName(file.path)}${remark(file)}`,
      ),
      '',
    ]);
}

function total(files: readonly Asset[]): string {
  return byteSize(files.reduce((sum, { size }) => sum + (size ?? 0), 0));
}
