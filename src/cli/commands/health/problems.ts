import { quantity } from '../../../text/quantity.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { PAGE_ARGS, PAGE_INFO, type Connection } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';

interface Problem {
  code: string;
  message: string;
  file?: { path: string };
}

interface Others {
  folders: { path: string; problems: Problem[] }[];
  cycles: { scenes: { path: string }[] }[];
}

const OF_FILES = `query ($after: String) { problems(${PAGE_ARGS}) { nodes { code message file { path } } ${PAGE_INFO} } }`;
const OTHERS = '{ folders { path problems { code message } } cycles { scenes { path } } }';

export const problemsCommand = defineCommand({
  name: 'problems',
  description: 'the files and folders that could not be read in full, and cycles of xrefs',
  options: [csvOption()],
  async run(session) {
    const ofFiles = await session.pages(
      OF_FILES,
      {},
      (data: { problems: Connection<Problem> }) => data.problems,
    );
    const { folders, cycles } = await session.ask<Others>(OTHERS);
    const problems = [
      ...folders.flatMap(({ path, problems }) => problems.map((problem) => ({ path, ...problem }))),
      ...cycles.map(({ scenes }) => ({
        path: scenes[0]?.path,
        code: 'CYCLE',
        message: `These scenes load each other: ${scenes.map(({ path }) => path).join(', ')}`,
      })),
      ...ofFiles.map(({ file, ...problem }) => ({ path: file?.path, ...problem })),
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
