import { type SceneSpec, sceneStreams } from '../../../examples/sample/builder/index.ts';
import { heroScene } from '../../../examples/sample/project/hero.ts';
import { propScenes } from '../../../examples/sample/project/props.ts';
import { setScenes } from '../../../examples/sample/project/sets.ts';
import { shotScenes } from '../../../examples/sample/project/shots.ts';

export const DEFINITION = String.raw`attributes "Rig Data" attribID:#(0x1, 0x2) ( -- a comment
  parameters main rollout:r ( speed type:#float default:-1.5 /* x */ 'a b' type:#string default:"\"" )
  parameters more ( file type:#filename default:@"c:\a" on file set v do ( print v ) ) )`;

const material = { name: 'Paint', maps: ['a.png', { maps: ['b.<UDIM>.exr', 'c.ifl'] }] };

/** Each type of parameter, which the sample project does not have. */
const values: any = {
  speed: 1.5,
  count: { type: 'integerTab', value: [1, 2, 3] },
  turn: { type: 'angle', value: 1, animated: true },
  on: true,
  tint: { type: 'color', value: [1, 0, 0] },
  pose: { type: 'matrix3', value: Array(12).fill(1) },
  notes: { type: 'stringTab', value: ['één', null, 'b'] },
  files: { type: 'filenameTab', value: ['d.abc', null, 'e.abc'] },
  target: { type: 'node', value: 'Bone' },
  watched: { type: 'maxObjectTab', value: ['Bone', null] },
  paint: { type: 'material', value: material },
  map: { type: 'textureMap', value: 'f.png' },
};

const everything: SceneSpec = {
  xrefs: [{ path: 'set.max', overlay: true, parent: 'Bone' }],
  objects: [
    { name: 'Bone', userProperties: { lod: 1 }, xrefController: { path: 'rig.max', name: 'B' } },
    { name: 'ns:Body', parent: 'Bone', material, attributes: [{ name: 'All', values }] },
    { name: 'Skinned', material, modifiers: [{ bones: ['Bone'], name: 'My skin' }, 'Bend'] },
    { name: 'Cache', inlineFiles: ['a.abc', ['b.abc', '']], strings: [['c.vdb']] },
    { name: 'Ref', xref: { path: 'a.max', name: 'A', proxy: { path: 'b.max', name: 'B' } } },
    { name: 'Box', container: { contents: [{ name: 'In' }], alternates: ['a.maxc', null] } },
  ],
  rootAttributes: [{ name: 'Rig', names: 'source', source: DEFINITION, values: { speed: 2 } }],
  environment: 'sky.hdr',
  slateEditor: [{ file: 'f_0001.png', setNumFile: true, osl: { file: 'SetNumFile.osl' } }],
  ocio: 'aces.ocio',
  renderOutput: 'out.exr',
  renderElementOutputs: ['z.exr'],
  vray: { log: 'log.txt', loadedMap: 'gi.vrmap' },
  videoPost: { inputs: ['in.tga'], outputs: ['out.tga'] },
  callbacks: [{ id: 'open', script: 'fileIn "a.ms"' }],
  globals: { shot: 'sh010' },
  customStreams: { one: 'text', many: { content: ['a', 'b'], padded: true } },
};

const thumbnail = { width: 5, height: 3, rgb: Buffer.alloc(45, 9) };

const specs: SceneSpec[] = [
  ...Object.values({ ...propScenes(), ...setScenes(), ...shotScenes(), hero: heroScene() }),
  ...[26000, 26000, 26000, 15000, 14000, 11000, 11000].map((release) => ({
    ...everything,
    release,
  })),
];

/** The streams of sound scenes, none compressed. */
export const SCENES = specs.map((spec) =>
  sceneStreams({ ...spec, compression: undefined, padding: 0, thumbnail }),
);
