import type { Format } from '../format.ts';
import type { ScriptFileFacts } from './read-script.ts';

export const SCRIPT_EXTENSIONS: readonly string[] = ['ms', 'mcr'];

/** MAXScript. */
export const scriptFormat: Format<'script', ScriptFileFacts> = {
  kind: 'script',
  extensions: SCRIPT_EXTENSIONS,
  read: async (file) => (await import('./read-script.ts')).readScript(file),
};
