import { statSync } from 'node:fs';
import { Option } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import { FolderPathsDocument } from '../../generated/operations.ts';
import { defineCommand, EXIT } from '../../session/command.ts';
import type { Session } from '../../session/session.ts';
import { indexOptionsOf, personalStore, storeLocation } from '../../settings/common.ts';
import { indexFolders, reportLine } from '../indexing/indexing.ts';
import { serveOptions } from '../serve/command.ts';
import type { ServeOptions } from '../serve/serve.ts';
import { openInBrowser } from './browser.ts';
import { noteServer, runningServer } from './running-server.ts';

type OpenOptions = ServeOptions & { browser: boolean };

export const openCommand = defineCommand<[string[]], OpenOptions>({
  name: 'open',
  description: 'index folders into your personal store, then open the dashboard in a browser',
  args: { '[folder...]': 'with none, those that the store has' },
  options: [...serveOptions(), new Option('--no-browser', 'only print its address')],
  localOnly: true,
  async run(session, [folders], options) {
    await index(session, folders, options);
    // The server has indexers of its own.
    await session.close();
    const store = storeLocation(options);
    const show = (url: string) => options.browser && openInBrowser(new URL('/', url));

    const url = await runningServer(store);
    if (url) {
      const text = () => [`The dashboard is already running at ${new URL('/', url).href}`];
      session.out.result({ json: { url }, text });
      show(url);
    } else {
      await serveOnFreePort(session, options, (url) => {
        noteServer(store, url);
        show(url);
      });
    }
    return EXIT.ok;
  },
}).hook('preAction', ({ parent }) => {
  // A start from Explorer has no working folder to speak of.
  parent?.setOptionValue('store', parent.opts().store ?? personalStore());
});

/** A folder that was named must be there. One that the store remembers may be away. */
async function index(session: Session, given: string[], options: OpenOptions): Promise<void> {
  const file = given.find((path) => isFile(path));
  if (file) throw new ScenetraceError('BAD_USAGE', `${file} is a file. Give its folder.`);
  const folders = given.length > 0 ? given : await knownFolders(session);
  const { reports, errors } = await indexFolders(session, folders, indexOptionsOf(options));
  session.out.note(...reports.map(reportLine));
  const [error] = errors;
  if (error && given.length > 0) throw new ScenetraceError(error.code, error.message);
  session.out.note(...errors.map(({ message }) => `warning: ${message}`));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // Indexing it tells the cause.
    return false;
  }
}

async function knownFolders(session: Session): Promise<string[]> {
  const folders = session.hasStore ? (await session.ask(FolderPathsDocument)).folders : [];
  if (folders.length > 0) return folders.map(({ path }) => path);
  const drop =
    process.platform === 'win32' ? 'Drop a folder of scenes on scenetrace.cmd, or run' : 'Run';
  throw new ScenetraceError(
    'BAD_USAGE',
    `No folder is indexed yet. ${drop} \`scenetrace FOLDER\`.`,
  );
}

async function serveOnFreePort(
  session: Session,
  options: OpenOptions,
  onServing: (url: string) => void,
): Promise<void> {
  const { serve } = await import('../serve/serve.ts');
  try {
    await serve(session, [], options, { onServing });
  } catch (error) {
    // Windows also keeps ranges of ports for itself.
    const isTaken =
      error instanceof ScenetraceError && ['PORT_IN_USE', 'CANNOT_LISTEN'].includes(error.code);
    if (!isTaken || options.port !== undefined) throw error;
    await serve(session, [], { ...options, port: 0 }, { onServing });
  }
}
