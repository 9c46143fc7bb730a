import { Option } from 'commander';
import type { EvidenceKind } from '../../../analysis/usage/evidence.ts';
import { quantity } from '../../../text/quantity.ts';
import {
  UnusedDocument,
  UnusedOfOtherKindsDocument,
  type ProblemFragment,
  type UnusedQuery,
} from '../../generated/operations.ts';
import { ownEvidence, usageData } from '../../output/usage.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';
import { unusedLines } from './unused-text.ts';

export const unusedCommand = defineCommand<
  [string | undefined],
  { name?: string; all?: boolean; sceneKinds?: boolean }
>({
  name: 'unused',
  description: 'the files other than scenes that no path leads to, each not used or possibly used',
  args: { '[folder]': 'only the files under it' },
  options: [
    new Option('--name <glob>', "only files with such a name, as in '*.png'"),
    new Option(
      '--all',
      'in text, also the kinds of files that no scene uses, such as source code',
    ).conflicts('sceneKinds'),
    new Option('--scene-kinds', 'in JSON and CSV too, only the kinds of files that scenes use'),
    csvOption(),
  ],
  async run(session, [given], options) {
    const { name } = options;
    const isNarrowText = session.out.format === 'text' && !options.all && name === undefined;
    const sceneKinds = options.sceneKinds || isNarrowText || undefined;
    const scope = await scopeOf(session, given);
    const all = await session.pages(
      UnusedDocument,
      { folder: scope.folder, name, sceneKinds },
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

    const hidden = isNarrowText
      ? (await session.ask(UnusedOfOtherKindsDocument, { folder: scope.folder })).assets.totalCount
      : 0;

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
      text: () => unusedLines(assets, scope.caveats, hidden),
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
