import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { messageOf, ScenetraceError } from '../errors.ts';
import { withClosingQuotesFixed } from './session/closing-quote.ts';
import { EXIT } from './session/command.ts';
import { commandIndex, isPath } from './command-line.ts';
import { commands } from './commands/index.ts';
import { Output } from './output/output.ts';
import { globalOptions } from './settings/common.ts';
import { applySettingLayers } from './settings/layers.ts';

const { version } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
) as { version: string };

/** Without commands: `addCommands` loads them. */
export function createProgram(): Command {
  const program: Command = new Command('scenetrace')
    .description('Finds out what 3ds Max scenes depend on, without 3ds Max.')
    .version(version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help to see how it is used.')
    .hook('preAction', (_, command) =>
      applySettingLayers(program, command, () => addCommands(program)),
    );
  for (const option of globalOptions()) program.addOption(option);
  return program;
}

/** Loads the command of this name, or else all. */
export async function addCommands(program: Command, only?: string): Promise<Command> {
  const loadsOne = only !== undefined && isCommand(program, only);
  for (const [name, load] of Object.entries(commands)) {
    if (isLoaded(program, name) || (loadsOne && name !== only)) continue;
    program.addCommand((await load()).copyInheritedSettings(program));
  }
  return program;
}

/** Runs one command line and sets the exit code. */
export async function runProgram(
  args: readonly string[],
  program = createProgram(),
): Promise<void> {
  try {
    enterWorkingFolder();
    const typed = process.platform === 'win32' ? withClosingQuotesFixed(args) : args;
    const at = commandIndex(typed, program);
    const word = typed[at];
    const isFolder = word !== undefined && !isCommand(program, word) && isPath(word);
    await addCommands(program, isFolder ? 'open' : word);
    await program.parseAsync(isFolder ? typed.toSpliced(at, 0, 'open') : typed, { from: 'user' });
  } catch (error) {
    process.exitCode =
      error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.error;
    if (!(error instanceof CommanderError)) report(error, args.includes('--json'));
  }
}

function isLoaded(program: Command, name: string): boolean {
  return program.commands.some((command) => command.name() === name);
}

function isCommand(program: Command, name: string): boolean {
  return Object.hasOwn(commands, name) || isLoaded(program, name);
}

/** For a program that starts us through cmd, which cannot run in a folder on a share. */
function enterWorkingFolder(): void {
  const folder = process.env.SCENETRACE_CWD;
  try {
    if (folder) process.chdir(folder);
  } catch {
    throw new ScenetraceError('BAD_SETTING', `SCENETRACE_CWD: ${folder} is no reachable folder.`);
  }
}

function report(error: unknown, asJson: boolean): void {
  const out = new Output('text');
  const expected = error instanceof ScenetraceError;
  const message = messageOf(error);
  // Anything else is a fault of ours, and its stack is what a report needs.
  const stack =
    !expected && error instanceof Error ? (error.stack?.split('\n').slice(1) ?? []) : [];
  out.note(`error: ${message}`, ...stack);
  if (asJson) out.json({ error: { code: expected ? error.code : 'INTERNAL_ERROR', message } });
}
