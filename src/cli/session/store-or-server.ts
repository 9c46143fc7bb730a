import type { Command } from 'commander';
import { ScenetraceError } from '../../errors.ts';

/** Where a setting can come from, the strongest first. */
const LAYERS = ['cli', 'env', 'config'];

const BOTH = [
  'Give --server or --store, not both.',
  'Both SCENETRACE_SERVER and SCENETRACE_STORE are set. Unset one, or choose with --server or --store.',
  'The configuration file has both "server" and "store". Take one out, or choose with --server or --store.',
];

/** The server that a command goes through, if any: the stronger of it and the store counts. */
export function chosenServer(command: Command, localOnly = false): string | undefined {
  const { server } = command.optsWithGlobals<{ server?: string | false }>();
  if (typeof server !== 'string') return undefined;
  const [ofServer, ofStore] = [layerOf(command, 'server'), layerOf(command, 'store')];
  if (localOnly) {
    if (ofServer > 0) return undefined;
    const message = `\`${command.name()}\` cannot go through a server. Leave out --server.`;
    throw new ScenetraceError('BAD_USAGE', message);
  }
  if (ofServer === ofStore) throw new ScenetraceError('BAD_USAGE', BOTH[ofServer] ?? '');
  return ofServer < ofStore ? server : undefined;
}

function layerOf(command: Command, setting: string): number {
  const layer = LAYERS.indexOf(command.getOptionValueSourceWithGlobals(setting) ?? '');
  return layer < 0 ? LAYERS.length : layer;
}
