import { Option } from 'commander';
import { isLoadable } from '../../../analysis/usage/script-caveats.ts';
import { quantity } from '../../../text/quantity.ts';
import { ScriptCaveatsDocument, UnusedDocument } from '../../generated/operations.ts';
import { byteSize } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { scopeOf } from '../../session/scope.ts';
import { csvOption } from '../../settings/common.ts';

export const unusedCommand = defineCommand<[string | undefined], { name?: string }>({
  name: 'unused',
  description: 'the files in the indexed folders, other than scenes, that nothing names',
  args: { '[folder]': 'only the files under it' },
  options: [new Option('--name <glob>', "only files with such a name, as in '*.png'"), csvOption()],
  async run(session, [given], { name }) {
    const scope = await scopeOf(session, given);
    const assets = await session.pages(
      UnusedDocument,
      { folder: scope.folder, name },
      (data) => data.assets,
    );
    const scripts = assets.some(isLoadable)
      ? (await session.ask(ScriptCaveatsDocument)).scriptCaveats
      : [];
    const unused = assets.map(({ wantedBy, extension, ...file }) => {
      const doubts = scope.caveats.length + (isLoadable({ extension }) ? scripts.length : 0);
      return {
        ...file,
        missingNamesakes: wantedBy.totalCount,
        sure: doubts + wantedBy.totalCount === 0,
      };
    });
    const wanted = unused.filter(({ missingNamesakes }) => missingNamesakes > 0).length;
    const message = `For ${quantity(wanted, 'file')} here, a scene has a broken path that may mean it.`;
    const caveats = [
      ...scope.caveats,
      ...scripts,
      ...(wanted > 0 ? [{ code: 'MISSING_NAMESAKES', message }] : []),
    ];
    const bytes = unused.reduce((sum, { size }) => sum + (size ?? 0), 0);

    session.out.result({
      json: { unused, sure: caveats.length === 0, caveats },
      csv: {
        columns: ['path', 'size', 'modifiedAt', 'missingNamesakes', 'sure'],
        rows: unused.map((file) => [
          file.path,
          file.size,
          file.modifiedAt,
          file.missingNamesakes,
          file.sure,
        ]),
      },
      text: () => [
        ...unused.map((file) =>
          file.missingNamesakes > 0 ? `${file.path}  [a broken path may mean it]` : file.path,
        ),
        ...(unused.length > 0 ? [''] : []),
        `${quantity(unused.length, 'unused file')}, ${byteSize(bytes)}${caveats.length > 0 ? '; this answer is unsure' : ''}.`,
      ],
    });
    session.out.caveats('Some of these may be in use:', caveats);
    return EXIT.ok;
  },
});
