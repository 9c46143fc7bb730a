import type { Command } from 'commander';
import { checkCommand } from './check/check.ts';
import { duplicatesCommand } from './clean-up/duplicates.ts';
import { mergeCommand, quarantineCommand } from './clean-up/merge-and-quarantine.ts';
import { depsCommand } from './dependencies/deps.ts';
import { includesCommand } from './dependencies/includes.ts';
import { usesCommand } from './dependencies/uses.ts';
import { missingCommand } from './health/missing.ts';
import { problemsCommand } from './health/problems.ts';
import { unusedCommand } from './health/unused.ts';
import {
  checkInCommand,
  checkOutCommand,
  checkOutsCommand,
  undoCheckOutCommand,
} from './history/check-outs.ts';
import { historyCommand, sinceCommand } from './history/history.ts';
import { forgetCommand } from './indexing/forget.ts';
import { indexCommand } from './indexing/index-folders.ts';
import { inspectCommand } from './inspect/inspect.ts';
import { nextNameCommand } from './next-name.ts';
import { lackingPluginsCommand } from './plugins/lacking-plugins.ts';
import { packagesCommand } from './plugins/packages.ts';
import { queryCommand } from './query.ts';
import { retargetCommands } from './retarget/index.ts';
import { selfTestCommand } from './self-test/command.ts';
import { serveCommands } from './serve/command.ts';

/** In the order of `--help`. */
export const commands: Command[] = [
  ...serveCommands,
  indexCommand,
  forgetCommand,
  checkCommand,
  usesCommand,
  depsCommand,
  missingCommand,
  unusedCommand,
  duplicatesCommand,
  problemsCommand,
  inspectCommand,
  ...retargetCommands,
  mergeCommand,
  quarantineCommand,
  checkOutCommand,
  checkInCommand,
  undoCheckOutCommand,
  checkOutsCommand,
  historyCommand,
  sinceCommand,
  includesCommand,
  packagesCommand,
  lackingPluginsCommand,
  nextNameCommand,
  queryCommand,
  selfTestCommand,
];
