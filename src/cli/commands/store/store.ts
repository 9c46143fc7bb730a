import { statSync } from 'node:fs';
import { Command, Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import type { ExportSummary } from '../../../graph/backup/summary.ts';
import { CheckOut } from '../../../graph/model/check-outs.ts';
import { File } from '../../../graph/model/files.ts';
import { Reference } from '../../../graph/model/references.ts';
import { Retarget } from '../../../graph/model/retargets.ts';
import { toLocalPath } from '../../../paths/local-path.ts';
import { quantity } from '../../../text/quantity.ts';
import { byteSize } from '../../output/text.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import type { Session } from '../../session/session.ts';
import { storeLocation } from '../../settings/common.ts';

const exportCommand = defineCommand<[string], { overwrite?: boolean }>({
  name: 'export',
  description: 'write all of the store to a file; servers and indexers may go on running',
  args: { '<file>': 'the file to write' },
  options: [new Option('--overwrite', 'replace the file if it exists')],
  localOnly: true,
  async run(session, [given], options) {
    const [store, file] = [storeLocation(options), toLocalPath(given)];
    if (!session.hasStore)
      throw new ScenetraceError(
        'NO_STORE',
        `There is no store at ${store}. Name one with --store.`,
      );
    const { exportStore } = await import('../../../graph/backup/export.ts');
    const summary = await exportStore(store, file, options);
    const bytes = statSync(file).size;
    warnOfRetargets(session, summary, 'Export again when it is done.');
    session.out.result({
      json: { store, file, bytes, ...summary },
      text: () => [`Exported ${contentsOf(summary)} to ${file} (${byteSize(bytes)}).`],
    });
    return EXIT.ok;
  },
});

const importCommand = defineCommand<[string], { replace?: boolean }>({
  name: 'import',
  description: 'fill an empty store, SQLite or Neo4j, from an export of either',
  args: { '<file>': 'what `store export` wrote' },
  options: [new Option('--replace', 'first erase all that the store holds, its journal too')],
  localOnly: true,
  async run(session, [given], options) {
    const [store, file] = [storeLocation(options), toLocalPath(given)];
    const { importStore } = await import('../../../graph/backup/import.ts');
    const summary = await importStore(store, file, options);
    warnOfRetargets(
      session,
      summary,
      'The next `index`, `apply`, `undo` or `recover` goes on with it.',
    );
    session.out.result({
      json: { store, file, ...summary },
      text: () => [
        `Imported ${contentsOf(summary)} into ${store}.`,
        `This is the state of ${summary.exportedAt}. \`scenetrace index\` brings it up to date.`,
      ],
    });
    return EXIT.ok;
  },
});

export const storeCommand = new Command('store')
  .description('back the store up, restore it, or move it between SQLite and Neo4j')
  .addCommand(exportCommand)
  .addCommand(importCommand)
  .hook('preSubcommand', (parent, command) => void command.copyInheritedSettings(parent));

function contentsOf({ rows }: ExportSummary): string {
  const count = ({ name }: { name: string }, noun: string) => quantity(rows[name] ?? 0, noun);
  const first = [count(File, 'file'), count(Reference, 'reference'), count(Retarget, 'retarget')];
  return `${first.join(', ')} and ${count(CheckOut, 'check-out')}`;
}

function warnOfRetargets({ out }: Session, { runningRetargets }: ExportSummary, advice: string) {
  for (const id of runningRetargets)
    out.note(`warning: The export has the retarget ${id} half done. ${advice}`);
}
