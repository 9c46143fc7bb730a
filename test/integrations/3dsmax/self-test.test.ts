import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { buildScene } from '../../../examples/sample/builder/index.ts';
import { findMaxBatch, maxStarter } from '../../../src/cli/commands/self-test/max-batch.ts';
import { resultLines } from '../../../src/cli/commands/self-test/result.ts';
import { runSelfTest } from '../../../src/cli/commands/self-test/run.ts';
import { Session } from '../../../src/cli/session/session.ts';
import { readScene } from '../../../src/index.ts';
import { runCli } from '../../support/cli.ts';
import { tempFolder } from '../../support/temp.ts';
import { hasPython, python } from './support.ts';

const isPosix = process.platform !== 'win32';

function program(script: string): string {
  const path = `${tempFolder({ '3dsmaxbatch.exe': `#!/bin/sh\n${script}` })}/3dsmaxbatch.exe`;
  chmodSync(path, 0o755);
  return path;
}

const specsIn = (folder: string) =>
  (readdirSync(folder, { recursive: true }) as string[])
    .filter((name) => name.endsWith('.spec'))
    .map((name) => join(folder, name));

type Change = (spec: any) => void;

/**
 * The stand-in saves specs, which become real scenes here. Before it opens a copy, the copy's spec
 * takes the paths that are in the retargeted file. `changes` go by the end of a scene's path.
 */
async function selfTest(faults: Record<string, string>, changes: Record<string, Change> = {}) {
  const folder = `${tempFolder({ 'é & 魚/.keep': '' })}/é & 魚`;
  const batch = join(import.meta.dirname, 'python/batch.py');
  const line = `FAULTS='${JSON.stringify(faults)}' APPDATA= exec '${python}' -B '${batch}' "$@"`;
  const start = maxStarter(program(line), folder, 5);
  const changed = (path: string, text: string) => {
    const spec = JSON.parse(text);
    for (const [end, change] of Object.entries(changes)) if (path.endsWith(end)) change(spec);
    return spec;
  };
  const session = new Session({});
  onTestFinished(() => session.close());
  vi.spyOn(session.out, 'note').mockReturnValue();

  const cases = await runSelfTest(session, folder, async (step) => {
    for (const file of step === 'retargeted' ? specsIn(join(folder, step)) : []) {
      const path = file.replace(/\.spec$/, '');
      const { facts }: any = await readScene(path);
      // Where there are no drives, a retarget writes relative paths.
      const paths = (facts?.assets ?? []).map(({ storedPath }: any) =>
        resolve(path, '..', storedPath.replaceAll('\\', '/')),
      );
      const stored = (old: string) =>
        paths.find((each: string) => basename(each) === basename(old));
      const text = JSON.stringify(JSON.parse(readFileSync(file, 'utf8')), (_, value) =>
        typeof value === 'string' && value.startsWith(folder) ? (stored(value) ?? value) : value,
      );
      writeFileSync(file, JSON.stringify(changed(path, text)));
    }
    const ending = await start(step);
    for (const file of step === 'built' ? specsIn(join(folder, step)) : []) {
      const path = file.replace(/\.spec$/, '');
      if (path.endsWith('gone.max')) continue;
      const text = readFileSync(file, 'utf8').replace(
        /"(parent|proxy|definition)": null/g,
        '"_": 0',
      );
      writeFileSync(path, buildScene(changed(path, text)));
    }
    return ending;
  });
  expect(readFileSync(join(folder, '3dsmax.log'), 'utf8')).toBe('');
  const lines = resultLines(cases).map((each) => each.replaceAll(folder, '~'));
  return { cases, text: lines.filter((each) => !each.startsWith('agrees')).join('\n') };
}

describe.runIf(hasPython && isPosix)('the self-test, with a stand-in for 3ds Max', () => {
  it('agrees on every case, also after the retarget', async () => {
    const { cases, text } = await selfTest({});
    expect(text).toMatch(/^\n18 cases, \d{3} values compared: 18 in agreement/);
    expect(cases.filter(({ compared }) => compared === 0)).toMatchObject([{ name: 'plug-in' }]);
  });

  it('names each disagreement and each failure, and no other case suffers', async () => {
    const faults = {
      'startup.ms': 'fileIn',
      'built/container-locks': 'saveMaxFile!',
      'built/container-no-access': 'saveMaxFile',
      'built/xrefs-missing': 'loadMaxFile',
      'retargeted/xrefs-options': 'loadMaxFile!',
    };
    const { text } = await selfTest(faults, {
      'built/xrefs-overlay/scenes/set.max': (spec) => (spec.xrefs[0].overlay = false),
      'built/xrefs-bound/scenes/shot.max': (spec) => (spec.xrefs[2].parent = 'Crane'),
      'built/container-alternates/scenes/inherits.max': (spec) =>
        (spec.objects[0].container.currentAlternate = 2),
      'built/weak-references/scenes/rig.max': (spec) =>
        spec.objects[0].attributes[0].values.rigBones.value.splice(1, 1),
      'built/custom-streams/scenes/notes.max': (spec) => (spec.customStreams.text.content = 'Cafe'),
      'built/xref-object-proxy/scenes/shot.max': (spec) => delete spec.objects[0].xref.proxy,
      'retargeted/bitmaps/scenes/pier é.max': (spec) =>
        (spec.objects[1].material.maps[0] = spec.objects[1].material.maps[0].replace(
          'retargeted',
          'built',
        )),
      'retargeted/xref-objects/scenes/shot.max': (spec) => (spec.isDamaged = true),
    });
    expect(text.replace(/, line \d+| \d+ values compared:/g, '')).toMatchInlineSnapshot(`
      "disagrees  bitmaps
        scenes/pier é.max: bitmaps.Plain
          3ds Max, in the original: "./maps/plain.tga"
          3ds Max, in our retargeted copy: "~/built/bitmaps/maps/plain.tga"
      disagrees  container-alternates
        scenes/inherits.max: containers.Stall.currentAlternateIndex
          3ds Max: 1
          scenetrace: 2
      incomplete container-locks
        ! 3ds Max ended, or was stopped, during this case.
      incomplete container-no-access
        ! RuntimeError: MAXScript exception raised. (batch.py)
      disagrees  custom-streams
        scenes/notes.max: customStreams.text.strings[0]
          3ds Max: "Café 魚"
          scenetrace: "Cafe"
      incomplete plug-in
        ! RuntimeError: MAXScript exception raised. (batch.py)
      disagrees  weak-references
        scenes/rig.max: weakReferences
          3ds Max: ["Hip",null,"Head"]
          scenetrace: ["Hip","Head"]
      disagrees  xref-object-proxy
        scenes/shot.max: xrefObjects[0].proxyFile
          3ds Max: "./sets/low.max"
          scenetrace: null
        scenes/shot.max: xrefObjects[0].proxyFile
          3ds Max, in the original: "./sets/low.max"
          3ds Max, in our retargeted copy: "~/built/xref-object-proxy/sets/low.max"
      disagrees  xref-objects
        scenes/shot.max
          3ds Max, in the original: "It opens."
          3ds Max, in our retargeted copy: "RuntimeError: 3ds Max did not open it. (observe.py)"
      disagrees  xrefs-bound
        scenes/shot.max: xrefs[2].parent
          3ds Max: "Boat"
          scenetrace: "Crane"
      incomplete xrefs-missing
        ! scenes/shot.max could not be read in 3ds Max: RuntimeError: MAXScript exception raised. (batch.py)
      incomplete xrefs-options
        ! Opening the retargeted copy: 3ds Max ended, or was stopped, during this case.
      disagrees  xrefs-overlay
        scenes/shot.max: xrefs[0].xrefs
          3ds Max: []
          scenetrace: [{"file":"./sets/guide.max","xrefs":[]}]

      18 cases, 5 in agreement, 8 in disagreement, 5 incomplete."
    `);
  });
});

describe.runIf(isPosix)('the command self-test', () => {
  it('finds the newest installation, or says that there is none', () => {
    const folder = tempFolder({
      'Autodesk/3ds Max 2023/3dsmaxbatch.exe': '',
      'Autodesk/3ds Max 2026/readme.txt': '',
      'other/3dsmaxbatch.exe': '',
    });
    const other = `${folder}/other/3dsmaxbatch.exe`;
    const env = { ProgramFiles: folder, ADSK_3DSMAX_x64_2022: `${folder}/other` };
    expect(findMaxBatch(undefined, env)).toContain('3ds Max 2023');
    expect(findMaxBatch(undefined, { ...env, ADSK_3DSMAX_x64_2025: `${folder}/other` })).toBe(
      other,
    );
    expect(findMaxBatch(`${folder}/other`, env)).toBe(other);
    expect(() => findMaxBatch(folder, env)).toThrow('is not 3dsmaxbatch.exe');
    expect(() => findMaxBatch(undefined, {})).toThrow('--max-batch');
  });

  it('stops a 3ds Max that hangs', async () => {
    const start = maxStarter(program('exec sleep 999'), tempFolder(), 0.001);
    expect(await start('built')).toMatch(/^was stopped after/);
  });

  it('passes nothing that did not run, and leaves a used folder alone', async () => {
    const cwd = tempFolder();
    const run = (folder: string, script: string) =>
      runCli(['self-test', folder, '--max-batch', program(script), '--json'], { cwd });
    const [unlicensed, garbled] = await Promise.all([
      run('a', 'exit 8'),
      run('b', 'mkdir -p reports/built; echo "{" > reports/built/bitmaps.json'),
    ]);
    expect([unlicensed.code, unlicensed.stderr]).toEqual([
      2,
      expect.stringMatching(/code 8 before/),
    ]);
    expect([garbled.code, garbled.json().cases]).toMatchObject([
      1,
      [
        { name: 'bitmaps', outcome: 'INCOMPLETE' },
        { name: 'the rest', outcome: 'INCOMPLETE' },
      ],
    ]);
    expect((await run('b', 'exit 8')).stderr).toContain('is not empty');
    expect(readFileSync(`${cwd}/b/result.txt`, 'utf8')).toContain('2 incomplete');
    expect(readdirSync(cwd)).toEqual(['a', 'b']);
  });
});
