// The part of `npm run build` that writes the command.
import { writeFileSync } from 'node:fs';
import { bundle } from './bundle.ts';
import { licensesOf, packagesOf } from './licenses.ts';

const sources = await bundle('dist/cli');
writeFileSync('dist/cli/licenses.txt', licensesOf(packagesOf(sources)));
