import type { Command } from 'commander';
import { ScenetraceError } from '../../../errors.ts';
import { formatMapping } from '../../../paths/mappings.ts';
import type { Session } from '../session.ts';

const REMEMBERED = 'It uses the settings that its store remembers for each folder.';
const WATCHES = 'Start the server itself with --watch.';
const AT_START = 'Give it to `scenetrace serve`.';

/** The settings that only the server's own process can act on, each with what to do instead. */
const OF_THE_SERVER: Record<string, string> = {
  searchPath: REMEMBERED,
  ignore: REMEMBERED,
  codePage: REMEMBERED,
  maxFolder: REMEMBERED,
  resetSettings: REMEMBERED,
  watch: WATCHES,
  poll: WATCHES,
  pollInterval: WATCHES,
  settle: WATCHES,
  workers: AT_START,
  historyLimit: AT_START,
};

/** These describe the machine, and change no answer. */
const HARMLESS = ['workers', 'poll', 'pollInterval', 'settle'];

/**
 * Refuses a flag that cannot have its effect through a server. The same setting from the environment
 * or the configuration file is a warning, since it may be there for other commands.
 */
export async function checkSettings(command: Command, session: Session): Promise<void> {
  const idle = (name: string, flag: string, advice: string) => {
    const source = command.getOptionValueSourceWithGlobals(name);
    const cause = `has no effect through a server. ${advice}`;
    if (source === 'cli') throw new ScenetraceError('BAD_USAGE', `${flag} ${cause}`);
    if (HARMLESS.includes(name)) return;
    const origin = source === 'env' ? 'the environment' : 'the configuration file';
    session.out.note(`warning: ${flag}, from ${origin}, ${cause}`);
  };
  const values = command.opts();
  const names = command.options.map((option) => option.attributeName());
  for (const [index, name] of names.entries()) {
    const advice = OF_THE_SERVER[name];
    if (advice && (values[name] ?? false) !== false)
      idle(name, command.options[index]?.long ?? name, advice);
  }

  // Where a command follows stored paths, a mapping is meant for those, and not only for arguments.
  if (!names.includes('searchPath')) return;
  const [mapping] = (await session.server())?.unknownMappings ?? [];
  if (mapping) idle('map', `--map ${formatMapping(mapping)}`, REMEMBERED);
}
