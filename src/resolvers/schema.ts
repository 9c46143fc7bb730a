// Each of these adds its types and fields to the builder.
import './attributes/attribute.ts';
import './attributes/definition.ts';
import './attributes/weak-reference.ts';
import './callers/caller.ts';
import './check-outs/check-out.ts';
import './checks/check.ts';
import './clean-up/duplicates.ts';
import './clean-up/plans.ts';
import './containers/container.ts';
import './dependencies/cycle.ts';
import './dependencies/links.ts';
import './dependencies/reach.ts';
import './dependencies/selection.ts';
import './files/asset.ts';
import './files/entities.ts';
import './files/file.ts';
import './files/image.ts';
import './files/problem.ts';
import './files/verdict.ts';
import './history/history.ts';
import './history/used-since.ts';
import './indexing/folder.ts';
import './indexing/graph-changes.ts';
import './indexing/index-job.ts';
import './objects/asset-use.ts';
import './objects/material.ts';
import './objects/object-lists.ts';
import './objects/object.ts';
import './plugins/lacking-plugins.ts';
import './plugins/package.ts';
import './plugins/plugin.ts';
import './plugins/scene-class.ts';
import './references/document-reference.ts';
import './references/match.ts';
import './references/reference.ts';
import './references/resolve-path.ts';
import './retargets/journal.ts';
import './retargets/mutations.ts';
import './scenes/details.ts';
import './scenes/scene.ts';
import './scenes/scenes-with.ts';
import './scripts/include.ts';
import './scripts/script.ts';
import './summary/summary.ts';
import './xrefs/next-name.ts';
import './xrefs/xref-item.ts';
import './xrefs/xref-scene.ts';
import { builder } from './core/builder.ts';

/** What is served: a Federation 2 subgraph, which also answers on its own. */
export const schema = builder.toSubGraphSchema({
  linkUrl: 'https://specs.apollo.dev/federation/v2.3',
  federationDirectives: ['@key', '@shareable'],
});
