import { expect, it } from 'vitest';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { heroRig } from '../../examples/sample/project/hero.ts';
import { runCli } from '../support/cli.ts';
import { tempFolder } from '../support/temp.ts';

it('prints the contents of a scene that no index has', async () => {
  const cwd = tempFolder({
    'set.max': buildScene({}),
    'shot.max': buildScene({
      xrefs: [{ path: 'set.max', hidden: true }],
      objects: [
        ...heroRig({ deletedBone: 'Head' }),
        { name: 'Ref\x1b[2J', xref: { path: 'lost.max', name: 'Lamp' } },
        { name: 'Stall', container: { definition: 'stall.maxc' } },
      ],
    }),
  });
  const { code, stdout, stderr } = await runCli(['inspect', 'shot.max'], { cwd });
  expect(code).toBe(0);
  for (const line of [
    '1 LOADED set.max  hidden',
    'map Hero coat colour, material Hero coat, on Body',
    'SOURCE_MISSING OBJECT Lamp from lost.max',
    'definition: stall.maxc (inferred)',
    'access rules: unknown without a manifest',
    '└─ Spine  (Bone)  layer Rig',
    'asset_name = "hero"',
    'RigExport.bones[3] -> DANGLING',
    'bonesdef.dlm',
    'Ref\\u001b[2J',
  ]) {
    expect(stdout).toContain(line);
  }
  expect(stderr).toContain('There may be more XRef scenes and textures');
}, 60_000);
