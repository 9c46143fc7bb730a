import { Option } from 'commander';
import type { EvidenceKind } from '../../../analysis/usage/evidence.ts';
import { quantity } from '../../../text/quantity.ts';
import {
  UnusedDocument,
  type ProblemFragment,
  type UnusedQuery,
} from '../../generated/operations.ts';
import { byteSize } from '../../output/text.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';

export const unusedCommand = defineCommand<[string | undefined], { name?: string }>({
  name: 'unused',
  description: 'the files other than scenes that no path leads to, each not used or possibly used',
  args: { '[folder]': 'only the files under it' },
  options: [new Option('--name <glob>', "only files with such a name, as in '*.png'"), csvOption()],
  async run(session, [given], { name }) {
    const scope = await scopeOf(session, given);
    const all = await session.pages(
      UnusedDocument,
      { folder: scope.folder, name },
      (data) => data.assets,
    );
    const assets = all.filter((file) => !hasEvidence(file, 'SERVICE_FILE'));
    const unused = assets.map((file) => ({
      path: file.path,
      size: file.size,
      modifiedAt: file.modifiedAt,
      missingNamesakes: file.evidence.nodes.filter(({ kind }) => kind === 'UNRESOLVED_PATH').length,
      sure: file.verdict === 'NOT_USED',
      ...usageData(file),
    }));
    const caveats = [...scope.caveats, ...ownCaveats(assets, scope.caveats)];

    session.out.result({
      json: { unused, sure: caveats.length === 0, caveats },
      csv: {
        columns: ['path', 'size', 'modifiedAt', 'missingNamesakes', 'sure', 'verdict', 'evidence'],
        rows: unused.map((file) => [
          file.path,
          file.size,
          file.modifiedAt,
          file.missingNamesakes,
          file.sure,
          file.verdict,
          file.evidence[0]?.description,
        ]),
      },
      text: () => textOf(assets, scope.caveats),
    });
    session.out.caveats('Any of these may be in use:', scope.caveats);
    return EXIT.ok;
  },
});

type Asset = UnusedQuery['assets']['nodes'][number];

function hasEvidence({ evidence }: Asset, kind: EvidenceKind): boolean {
  return evidence.nodes.some((each) => each.kind === kind);
}

/** For programs that look at the answer as a whole. */
function ownCaveats(
  assets: readonly Asset[],
  general: readonly ProblemFragment[],
): ProblemFragment[] {
  const counted = (code: string, text: string, test: (file: Asset) => boolean) => {
    const count = assets.filter(test).length;
    return count > 0 ? [{ code, message: `For ${quantity(count, 'file')} here, ${text}.` }] : [];
  };
  const isExplained = (file: Asset) =>
    hasEvidence(file, 'COMPUTED_INCLUDE') || hasEvidence(file, 'UNRESOLVED_PATH');
  return [
    ...counted('UNKNOWN_INCLUDES', 'a script may load it by a computed path', (file) =>
      hasEvidence(file, 'COMPUTED_INCLUDE'),
    ),
    ...counted('MISSING_NAMESAKES', 'a broken path may mean it', (file) =>
      hasEvidence(file, 'UNRESOLVED_PATH'),
    ),
    ...counted(
      'POSSIBLE_USERS',
      'there is evidence of use',
      (file) => !isExplained(file) && ownEvidence(file, general).length > 0,
    ),
  ];
}

function textOf(assets: readonly Asset[], general: readonly ProblemFragment[]): string[] {
  const unnamed = assets.filter((file) => ownEvidence(file, general).length === 0);
  const named = assets.filter((file) => ownEvidence(file, general).length > 0);
  const total = (files: readonly Asset[]) =>
    byteSize(files.reduce((sum, { size }) => sum + (size ?? 0), 0));
  const doubtLine = (file: Asset) => {
    const [first = '', ...more] = ownEvidence(file, general);
    return `${file.path}  [possibly used: ${first}${more.length > 0 ? ` And ${more.length} more.` : ''}]`;
  };
  return [
    ...unnamed.map(({ path }) => path),
    ...named.map(doubtLine),
    ...(assets.length > 0 ? [''] : []),
    `${quantity(unnamed.length, 'unused file')}, ${total(unnamed)}${general.length > 0 ? '; this answer is unsure' : ''}.`,
    ...(named.length > 0
      ? [
          `${quantity(named.length, 'file')} possibly used, ${total(named)}; \`scenetrace uses FILE\` says by whom.`,
        ]
      : []),
  ];
}
