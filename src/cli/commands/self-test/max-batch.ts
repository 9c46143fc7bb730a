import { spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, ScenetraceError } from '../../../errors.ts';
import { cleanPasted } from '../../../paths/local-path.ts';
import type { Step } from './reports.ts';

const PROGRAM = '3dsmaxbatch.exe';
/** Those of the plug-in, newest first. */
const YEARS = [2027, 2026, 2025, 2024, 2023, 2022];
/** Where the package lies in a clone or an npm package, and in the Windows archive. */
const PACKAGE_PLACES = ['integrations/3dsmax/scenetrace', '3dsmax/scenetrace'];

/** Runs one step in 3ds Max, and says how 3ds Max ended. */
export type StartMax = (step: Step) => Promise<string>;

/** The program or installation that was named, or else the newest one. */
export function findMaxBatch(named: string | undefined, env = process.env): string {
  const isFile = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile();
  if (named !== undefined) {
    const path = resolve(cleanPasted(named));
    const found = [path, join(path, PROGRAM)].find(isFile);
    if (found) return found;
    throw new ScenetraceError('NO_3DS_MAX', `${path} is not ${PROGRAM} or a folder that has it.`);
  }
  const found = YEARS.flatMap((year) => [
    env[`ADSK_3DSMAX_x64_${year}`],
    env.ProgramFiles && join(env.ProgramFiles, 'Autodesk', `3ds Max ${year}`),
  ])
    .flatMap((folder) => (folder ? join(folder, PROGRAM) : []))
    .find(isFile);
  if (found) return found;
  const advice = `Name its ${PROGRAM} with --max-batch.`;
  throw new ScenetraceError('NO_3DS_MAX', `No 3ds Max 2022 to 2027 was found. ${advice}`);
}

export function maxStarter(program: string, folder: string, minutes: number): StartMax {
  const python = join(findPackage(), 'Contents', 'python');
  let starts = 0;
  return (step) => {
    const script = join(folder, `${step}.py`);
    writeFileSync(script, scriptFor(python, folder, step));
    const log = openSync(join(folder, '3dsmax.log'), 'a');
    const child = spawn(
      program,
      [script, '-listenerlog', join(folder, `listener-${++starts}.log`)],
      {
        cwd: folder,
        stdio: ['ignore', log, log],
        env: {
          ...process.env,
          // The plug-in, also one that is installed, tells no server and writes only here.
          SCENETRACE_MAX_REINDEX: 'off',
          SCENETRACE_MAX_MANIFEST: 'stream',
          SCENETRACE_MAX_LOG: join(folder, 'plug-in.log'),
        },
      },
    );
    closeSync(log);

    let stopped: string | undefined;
    const timer = setTimeout(() => {
      stopped = `was stopped after ${minutes} min`;
      // 3ds Max itself is a child of the batch program.
      if (process.platform === 'win32') {
        const taskkill = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
        spawnSync(taskkill, ['/F', '/T', '/PID', String(child.pid)], { stdio: 'ignore' });
      }
      child.kill('SIGKILL');
    }, minutes * 60_000);
    return new Promise<string>((done) => {
      child.on('error', (error) => done(`could not be started (${messageOf(error)})`));
      child.on('exit', (code, signal) => done(stopped ?? `ended with code ${code ?? signal}`));
    }).finally(() => clearTimeout(timer));
  };
}

function findPackage(): string {
  const start = dirname(fileURLToPath(import.meta.url));
  for (let folder = start; ; folder = dirname(folder)) {
    const found = PACKAGE_PLACES.map((place) => join(folder, place)).find((each) =>
      existsSync(join(each, 'PackageContents.xml')),
    );
    if (found) return found;
    if (folder === dirname(folder))
      throw new ScenetraceError('NOT_FOUND', `The 3ds Max package is not in or above ${start}.`);
  }
}

/** In ASCII, so that no encoding has to be agreed on. */
function scriptFor(python: string, folder: string, step: Step): string {
  const text = (value: string) => `unquote("${encodeURIComponent(value)}")`;
  return `import sys
from urllib.parse import unquote

sys.dont_write_bytecode = True
# An installed plug-in may be of another version.
for name in [name for name in sys.modules if name.split(".")[0] == "scenetrace_max"]:
    del sys.modules[name]
sys.path.insert(0, ${text(python)})

from scenetrace_max import self_test

self_test.run(${text(folder)}, "${step}")
`;
}
