import { compareNames } from '../../../text/fold.ts';
import { quantity } from '../../../text/quantity.ts';
import {
  FileProblemsDocument,
  FolderProblemsAndCyclesDocument,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { csvOption } from '../../settings/common.ts';

export const problemsCommand = defineCommand({
  name: 'problems',
  description: 'the files and folders that could not be read in full, and cycles of xrefs',
  options: [csvOption()],
  async run(session) {
    const ofFiles = await session.pages(FileProblemsDocument, {}, (data) => data.problems);
    const { folders, cycles } = await session.ask(FolderProblemsAndCyclesDocument);
    const problems = [
      ...folders.flatMap(({ path, problems }) => problems.map((problem) => ({ path, ...problem }))),
      ...cycles.map(({ scenes }) => ({
        path: scenes[0]?.path,
        code: 'CYCLE',
        message: `These scenes load each other: ${scenes.map(({ path }) => path).join(', ')}`,
      })),
      ...ofFiles
        .map(({ file, ...problem }) => ({ path: file?.path, ...problem }))
        .sort((a, b) => compareNames(a.path ?? '', b.path ?? '')),
    ];
    session.out.result({
      json: { problems },
      csv: {
        columns: ['path', 'code', 'message'],
        rows: problems.map(({ path, code, message }) => [path, code, message]),
      },
      text: () => [
        ...problems.flatMap(({ path, code, message }) => [`${path}`, `  ${code}: ${message}`]),
        `${quantity(problems.length, 'problem')}.`,
      ],
    });
    return EXIT.ok;
  },
});
