import DirectivesPlugin from '@pothos/plugin-directives';
import FederationPlugin from '@pothos/plugin-federation';
import { builder } from './core/builder.ts';
import './definitions.ts';
import './files/entities.ts';

// Only now, since they take long to load and the commands' own operations need neither.
builder.options.plugins = [DirectivesPlugin, FederationPlugin];

/** What is served: a Federation 2 subgraph, which also answers on its own. */
export const schema = builder.toSubGraphSchema({
  linkUrl: 'https://specs.apollo.dev/federation/v2.3',
  federationDirectives: ['@key', '@shareable'],
});
