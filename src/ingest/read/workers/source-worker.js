// Node 20 does not pass a loader on to workers, so one that runs from source brings its own.
import { register } from 'tsx/esm/api';

register();

await import('./worker.ts');
