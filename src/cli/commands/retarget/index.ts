import type { Command } from 'commander';
import { collectCommand } from './collect.ts';
import { applyCommand, journalCommand, recoverCommand, undoCommand } from './journal.ts';
import { moveCommand } from './move.ts';
import { retargetCommand } from './retarget.ts';

export const retargetCommands: Command[] = [
  retargetCommand,
  moveCommand,
  collectCommand,
  applyCommand,
  undoCommand,
  journalCommand,
  recoverCommand,
];
