import { existsSync } from 'node:fs';
import type { Command } from 'commander';

/** Where the first word is that is neither a global option nor its value. */
export function commandIndex(args: readonly string[], program: Command): number {
  for (let at = 0; ; at++) {
    const [flag, value] = args[at]?.split('=') ?? [];
    const option = program.options.find(({ long }) => long === flag);
    if (!option) return at;
    if (option.required && value === undefined) at++;
  }
}

/** A word that is neither is more likely a misspelt command than a folder that is away. */
export function isPath(word: string): boolean {
  return !word.startsWith('-') && word !== 'help' && (/[\\/:]/.test(word) || existsSync(word));
}
