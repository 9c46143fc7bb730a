import type { Option } from 'commander';
import { defineCommand, EXIT } from '../../session/command.ts';
import { servingOptions, type ServingOptions } from './settings.ts';
import { indexingOptions } from '../../settings/common.ts';
import { cacheTtlOption, watchingOptions } from '../indexing/watch.ts';

export const serveOptions = (): Option[] => [
  ...servingOptions(),
  ...indexingOptions(),
  ...watchingOptions(),
  cacheTtlOption(),
];

export const serveCommand = defineCommand<[string[]], ServingOptions>({
  name: 'serve',
  description: 'index folders, then serve the API at /graphql and the dashboard at /',
  args: { '[folder...]': 'with none, the store is served as it is' },
  options: serveOptions(),
  localOnly: true,
  async run(session, [folders], options) {
    // Loading the server takes a moment that the other commands should not pay for.
    const { serve } = await import('./serve.ts');
    await serve(session, folders, options);
    return EXIT.ok;
  },
});
