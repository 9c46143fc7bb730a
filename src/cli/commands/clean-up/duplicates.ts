import { Option } from 'commander';
import { quantity } from '../../../text/quantity.ts';
import { DuplicatesDocument } from '../../generated/operations.ts';
import { byteSize, shellQuoted } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';
import { parseSize } from '../../settings/size.ts';

interface Options {
  name?: string;
  sceneKinds?: boolean;
  minSize?: number;
}

export const duplicatesCommand = defineCommand<[string | undefined], Options>({
  name: 'duplicates',
  description: 'the files of equal content, with the bytes that they waste',
  args: { '[folder]': 'only the files under it' },
  options: [
    new Option('--name <glob>', "only files with such a name, as in '*.png'"),
    new Option('--scene-kinds', 'only the kinds of files that scenes use'),
    new Option('--min-size <size>', 'only files of at least this size, as in 500KB').argParser(
      parseSize,
    ),
    csvOption(),
  ],
  async run(session, [given], { name, sceneKinds, minSize }) {
    const { folder } = await scopeOf(session, given);
    const pages = await session.eachPage(
      DuplicatesDocument,
      { folder, name, sceneKinds, minSize },
      (data) => data.duplicates,
    );
    const { wastedBytes = 0, caveats = [] } = pages[0] ?? {};
    const groups = pages
      .flatMap(({ nodes }) => nodes)
      .map((group) => ({ ...group, suggestedKeep: group.suggestedKeep.path }));

    session.out.result({
      json: { duplicates: groups, wastedBytes, caveats },
      csv: {
        columns: ['hash', 'size', 'path', 'verdict', 'suggestedKeep'],
        rows: groups.flatMap(({ hash, size, files, suggestedKeep }) =>
          files.map(({ path, verdict }) => [hash, size, path, verdict, path === suggestedKeep]),
        ),
      },
      text: () => [
        ...groups.flatMap(({ size, wastedBytes, files }) => [
          `${quantity(files.length, 'file')} of ${byteSize(size)}, ${byteSize(wastedBytes)} wasted`,
          ...files.map((file) => `  ${file.path}  [${useOf(file)}]`),
          '',
        ]),
        `${quantity(groups.length, 'group')} of duplicates, ${byteSize(wastedBytes)} wasted.`,
      ],
    });
    if (groups[0] && session.out.format === 'text') {
      session.out.note(
        `To keep one file of a group: scenetrace merge ${shellQuoted(groups[0].suggestedKeep)}`,
      );
    }
    session.out.caveats('There may be more:', caveats);
    return EXIT.ok;
  },
});

/** People open scenes by hand, so one that nothing loads is not called unused. */
function useOf({ kind, verdict }: { kind: string; verdict: string }): string {
  if (kind === 'Scene' && verdict === 'NOT_USED') return 'no scene loads it';
  return verdict.toLowerCase().replace('_', ' ');
}
