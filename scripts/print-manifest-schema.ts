// Writes schema/manifest.schema.json from the code. A test fails when it is stale.
import { writeFileSync } from 'node:fs';
import { manifestJsonSchema } from '../src/formats/manifest/schema.ts';

writeFileSync(new URL('../schema/manifest.schema.json', import.meta.url), manifestJsonSchema());
