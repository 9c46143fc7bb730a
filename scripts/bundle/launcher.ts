// Starts the bundle that lies beside it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

declare const BUNDLE: { name: string; digest: string };

const filename = join(__dirname, `${BUNDLE.name}.bundle.js`);
const script = new Script(readFileSync(filename, 'utf8'), { filename });
void script.runInThisContext()(require, pathToFileURL(__filename).href);
