// Indexes the sample project or the given folders, prints one answer, and serves the API.
import { fileURLToPath } from 'node:url';
import { writeSampleProject } from '../examples/sample/write-project.ts';
import { defineCommand, EXIT } from '../src/cli/session/command.ts';
import { serveOptions } from '../src/cli/commands/serve/command.ts';
import { reachSource } from '../src/cli/commands/dependencies/reach-source.ts';
import { printUses } from '../src/cli/commands/dependencies/uses.ts';
import { createProgram, runProgram } from '../src/cli/program.ts';
import { serve } from '../src/cli/commands/serve/serve.ts';
import type { ServingOptions } from '../src/cli/commands/serve/settings.ts';
import type { Session } from '../src/cli/session/session.ts';
import { FolderPathsDocument, MostUsedDocument } from '../src/cli/generated/operations.ts';
import { toLocalPath } from '../src/paths/local-path.ts';

const SAMPLE = toLocalPath(fileURLToPath(new URL('../sample-project', import.meta.url)));

const start = defineCommand<[string[]], ServingOptions>({
  name: 'start',
  description: 'index folders, print one answer, then serve the API',
  args: { '[folder...]': 'a synthetic sample project, unless given' },
  options: serveOptions(),
  localOnly: true,
  async run(session, [folders], options) {
    if (folders.length > 0) {
      await forgetSample(session);
      await serve(session, folders, options, { afterIndex: () => showMostUsed(session) });
      return EXIT.ok;
    }
    const { mappings, texture } = writeSampleProject(SAMPLE);
    session.out.note(`Wrote a synthetic sample project to ${SAMPLE}.`);
    const map = [...mappings, ...(options.map ?? [])];
    await serve(
      session,
      [SAMPLE],
      { ...options, map },
      { afterIndex: () => show(session, texture) },
    );
    return EXIT.ok;
  },
});

// npm runs scripts in the package's folder, but paths are typed from where the user is.
process.chdir(process.env.INIT_CWD ?? '.');
const program = createProgram();
program.addCommand(start.copyInheritedSettings(program));
await runProgram(['start', ...process.argv.slice(2)], program);

/** The sample's deliberate faults have no place among the user's own files. */
async function forgetSample(session: Session): Promise<void> {
  if (!session.hasStore) return;
  const { folders } = await session.ask(FolderPathsDocument);
  if (folders.some(({ path }) => path === SAMPLE))
    await (await session.services()).indexer.forget(SAMPLE);
}

async function showMostUsed(session: Session): Promise<void> {
  const { summary } = await session.ask(MostUsedDocument);
  const files = summary.mostUsed.nodes.map(({ file }) => file);
  const file = files.find(({ exists }) => exists) ?? files[0];
  if (file) await show(session, file.path);
  else session.out.note('No scene here names another file.');
}

async function show(session: Session, path: string): Promise<void> {
  session.out.note('', `What uses ${path}?`, '');
  await printUses(session, path, {}, await reachSource(session));
}
