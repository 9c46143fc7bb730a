// A worker that runs from source brings its own loader.
import { register } from 'tsx/esm/api';

register();

await import('./server-worker.ts');
