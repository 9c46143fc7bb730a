// The part of `npm run build` that writes the command.
import { bundle } from './bundle.ts';

await bundle('dist/cli');
