// `npm run snapshot`: records the API and the stored model that a release promises to keep.
import { writeFileSync } from 'node:fs';
import { FORMAT_VERSION } from '../../src/graph/store/format.ts';
import { sqliteKinds } from '../../src/graph/store/sqlite/open.ts';
import { printedSchemas } from '../printed-schemas.ts';
import { apiBreaks, RELEASED_API, releasedApi } from './api.ts';
import { modelBreaks, modelFile, modelOf, releasedModels } from './model.ts';

const api = (await printedSchemas())['api.graphql'] ?? '';
const model = modelOf(FORMAT_VERSION, sqliteKinds);
const breaks = process.argv.includes('--force')
  ? []
  : [...apiBreaks(releasedApi(), api), ...modelBreaks(releasedModels(), model)];

if (breaks.length > 0) {
  const advice = 'Nothing was written. If the snapshots were never released, add `-- --force`.';
  console.error([...breaks, '', advice].join('\n'));
  process.exitCode = 1;
} else {
  writeFileSync(RELEASED_API, api);
  writeFileSync(modelFile(FORMAT_VERSION), `${JSON.stringify(model, null, 2)}\n`);
  console.error(`Recorded the API and format ${FORMAT_VERSION} in schema/released.`);
}
