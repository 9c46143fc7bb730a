import { Option } from 'commander';
import {
  FileSizeDocument,
  IncludesInFolderDocument,
  IncludesOfScriptDocument,
  type IncludeStatus,
} from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import { pathArgument } from '../../session/path-argument.ts';
import { scopeOf } from '../../session/scope.ts';
import type { Session } from '../../session/session.ts';
import { csvOption } from '../../settings/common.ts';

export const includesCommand = defineCommand<[string | undefined], { missing?: boolean }>({
  name: 'includes',
  description: 'what scripts load with fileIn and include; exits with 1 if any of it is missing',
  args: { '[script-or-folder]': 'only for this script, or those under this folder' },
  options: [new Option('--missing', 'list only those that are missing'), csvOption()],
  async run(session, [given], { missing }) {
    const found = await includesAt(session, given, missing ? 'MISSING' : undefined);
    const includes = found.map((row) => ({
      ...row,
      script: row.script.path,
      target: row.target?.path ?? null,
    }));
    const lines = includes.map(({ script, line, status, source, target, note }) => {
      const mark =
        status === 'OK'
          ? ''
          : `  [${status.toLowerCase().replace('_', ' ')}${note ? `: ${note}` : ''}]`;
      return `${script}:${line}  ${target ?? source}${mark}`;
    });
    session.out.result({
      json: { includes },
      csv: {
        columns: ['script', 'line', 'statement', 'storedPath', 'status', 'target', 'note'],
        rows: includes.map((row) => [
          row.script,
          row.line,
          row.statement,
          row.storedPath,
          row.status,
          row.target,
          row.note,
        ]),
      },
      text: () =>
        lines.length > 0
          ? lines
          : [missing ? 'No include is known to be missing.' : 'No include is known.'],
    });
    return includes.some(({ status }) => status === 'MISSING') ? EXIT.finding : EXIT.ok;
  },
});

async function includesAt(
  session: Session,
  given: string | undefined,
  status: IncludeStatus | undefined,
) {
  const path = given && pathArgument(given);
  const { file } = path ? await session.ask(FileSizeDocument, { path }) : { file: null };
  // A folder that a scene or a package names is a node too, without a size.
  if (path && typeof file?.size === 'number') {
    return session.pages(IncludesOfScriptDocument, { path, status }, (data) => data.file?.includes);
  }
  const { folder } = await scopeOf(session, given);
  return session.pages(IncludesInFolderDocument, { folder, status }, (data) => data.includes);
}
