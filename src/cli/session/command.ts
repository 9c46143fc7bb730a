import { Command, Option } from 'commander';
import { ScenetraceError } from '../../errors.ts';
import { Session, type SessionOptions } from './session.ts';
import { chosenServer } from './store-or-server.ts';

/** 0: done. 1: done, and what was looked for is amiss. 2: it could not be done. */
export const EXIT = { ok: 0, finding: 1, error: 2 } as const;

export interface CommandSpec<Args extends unknown[], Options> {
  name: string;
  description: string;
  /** Each argument's usage, as `<file>` or `[folder...]`, with its description. */
  args?: Record<string, string>;
  options?: Option[];
  /** It needs the store itself: `--server` is refused, and a server that is only set is passed over. */
  localOnly?: boolean;
  /** Gives the exit code; nothing means 0. The session is closed afterwards. */
  run(session: Session, args: Args, options: Options & SessionOptions): Promise<number | undefined>;
}

const bomOption = () =>
  new Option('--bom', 'print CSV with a byte-order mark, which Excel needs for accents').implies({
    csv: true,
  });

export function defineCommand<Args extends unknown[] = [], Options = object>(
  spec: CommandSpec<Args, Options>,
): Command {
  const command = new Command(spec.name).description(spec.description);
  for (const [usage, description] of Object.entries(spec.args ?? {}))
    command.argument(usage, description);
  for (const option of spec.options ?? []) command.addOption(option);
  if (spec.options?.some(({ long }) => long === '--csv')) command.addOption(bomOption());

  return command.action(async () => {
    const options = command.optsWithGlobals() as Options & SessionOptions;
    if (options.json && options.csv)
      throw new ScenetraceError('BAD_USAGE', 'Give --json or --csv, not both.');
    options.server = chosenServer(command, spec.localOnly);
    const session = new Session(options);
    try {
      if (options.server !== undefined)
        await (await import('./remote/settings.ts')).checkSettings(command, session);
      process.exitCode = await spec.run(session, command.processedArgs as Args, options);
    } finally {
      await session.close();
    }
  });
}
