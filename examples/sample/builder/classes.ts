export interface PluginSpec {
  file: string;
  description: string;
}

export interface ClassSpec {
  name: string;
  id: readonly [number, number];
  superclass: number;
  /** Built into 3ds Max when absent. */
  plugin?: PluginSpec | 'scripted';
}

export const SUPERCLASS = {
  node: 0x1,
  geometry: 0x10,
  camera: 0x20,
  light: 0x30,
  shape: 0x40,
  helper: 0x50,
  system: 0x60,
  maker: 0x100,
  target: 0x200,
  modifier: 0x810,
  material: 0xc00,
  map: 0xc10,
  renderer: 0xf00,
  attribute: 0x1160,
  transform: 0x9008,
} as const;

const PLUGINS = {
  primitives: { file: 'prim.dlo', description: 'Standard Primitive Objects (Autodesk)' },
  helpers: { file: 'helpers.dlo', description: 'Standard Helper Objects (Autodesk)' },
  modifiers: { file: 'mods.dlm', description: 'Standard Modifiers (Autodesk)' },
  smoothing: { file: 'msmooth.dlm', description: 'Mesh Smoothing Modifier (Autodesk)' },
  skin: { file: 'bonesdef.dlm', description: 'Skin Modifier (Autodesk)' },
  materials: { file: 'mtl.dlt', description: 'Standard Materials and Textures (Autodesk)' },
  controllers: { file: 'ctrl.dlc', description: 'Standard Controllers (Autodesk)' },
  containers: { file: 'containerobject.dlo', description: 'Container Helper (Autodesk)' },
  attributes: { file: 'custattribcontainer.dlo', description: 'Custom Attributes (Autodesk)' },
  osl: { file: 'oslmap.dlt', description: 'OSL Map (Autodesk)' },
  scanline: { file: 'rend.dlr', description: 'Scanline Renderer (Autodesk)' },
  vray: { file: 'vrender2024.dlr', description: 'V-Ray Renderer for 3dsmax by Chaos Group' },
  arnold: { file: 'maxtoa.dlr', description: 'Arnold' },
} satisfies Record<string, PluginSpec>;

type Row = [a: number, b: number, superclass: number, plugin?: PluginSpec];

const { geometry, camera, light, shape, helper, modifier, material, map, renderer } = SUPERCLASS;
const { node, system, maker, target, transform } = SUPERCLASS;

const KNOWN = {
  Box: [0x10, 0, geometry, PLUGINS.primitives],
  Sphere: [0x11, 0, geometry, PLUGINS.primitives],
  Cylinder: [0x12, 0, geometry, PLUGINS.primitives],
  Plane: [0x081f1dfc, 0x77566f65, geometry, PLUGINS.primitives],
  Teapot: [0xacad13d3, 0xacad26d9, geometry, PLUGINS.primitives],
  Bone: [0x28bf6e8d, 0x2ecca840, geometry, PLUGINS.primitives],
  'Editable Mesh': [0xe44f10b3, 0, geometry],
  'Editable Poly': [0x1bf8338d, 0x192f6098, geometry],
  'Free Camera': [0x1001, 0, camera, PLUGINS.primitives],
  Omni: [0x1011, 0, light, PLUGINS.primitives],
  Line: [0x1040, 0, shape, PLUGINS.primitives],
  Dummy: [0x876234, 0, helper],
  Point: [0x2013, 0, helper, PLUGINS.helpers],
  Container: [0x6e34b493, 0xe3c48e41, helper, PLUGINS.containers],

  Bend: [0x10, 0, modifier, PLUGINS.modifiers],
  Displace: [0xc4d32, 0, modifier, PLUGINS.modifiers],
  'UVW Map': [0xf72b1, 0, modifier, PLUGINS.modifiers],
  TurboSmooth: [0x0d727b3e, 0x491d29a7, modifier, PLUGINS.smoothing],
  Skin: [0x95c723, 0x15666, modifier, PLUGINS.skin],

  Standard: [0x2, 0, material, PLUGINS.materials],
  'Multi/Sub-Object': [0x200, 0, material, PLUGINS.materials],
  'Physical Material': [0x3d6b1cec, 0xdeadc001, material, PLUGINS.materials],
  Bitmap: [0x240, 0, map, PLUGINS.materials],
  Checker: [0x200, 0, map, PLUGINS.materials],
  Mix: [0x230, 0, map, PLUGINS.materials],
  Noise: [0x234, 0, map, PLUGINS.materials],
  'OSL Map': [0x7f9a7b9d, 0x6fcdf00d, map, PLUGINS.osl],

  'Default Scanline Renderer': [0x1, 0, renderer, PLUGINS.scanline],
  Arnold: [0xb1a438de, 0xa045667a, renderer, PLUGINS.arnold],
  'V-Ray': [0x73bab286, 0x77f8fd0c, renderer, PLUGINS.vray],
  VRayMtl: [0x37bf3f2f, 0x7034695c, material, PLUGINS.vray],
  VRayLight: [0x3c5575a1, 0x5fd602df, light, PLUGINS.vray],

  XRefObject: [0x92aab38c, 0, system],
  'XRef Material': [0x272c0d4b, 0x432a414b, material],
  'XRef Controller': [0x32fb4637, 0x65fd482b, transform],

  Node: [0x1, 0, node],
  RootNode: [0x2, 0, node],
  Scene: [0x2222, 0, maker],
  MtlBaseLib: [0x3333, 0, maker],
  'Material Editor': [0xc80, 0, maker],
  RenderEnvironment: [0xee448b23, 0, 0x1010],
  'Render Element Manager': [0x46576167, 0x6546546, target],
  Diffuse: [0x4, 0, 0x1150],
  // A stand-in: the real id is not known.
  'Batch Render Manager': [0x1, 0x1, target],
  'Slate View': [0x2b12373f, 0x75e86290, SUPERCLASS.attribute],
  'Environment Attribute': [0x27350c10, 0x23601762, SUPERCLASS.attribute],
  'Base Layer': [0x7e9858fe, 0x1dba1df0, 0x10f0],
  'Layer Manager': [0x0d7374fc, 0x51ff028e, target],
  ParamBlock2: [0x82, 0, 0x82],
  Texmaps: [0x1200, 0, 0x1080, PLUGINS.materials],
  'Position/Rotation/Scale': [0x2005, 0, transform],
  'Bezier Float': [0x2007, 0, 0x9003],
  CustAttribContainer: [0x5ddb3626, 0x23b708db, maker, PLUGINS.attributes],
  NodeTransformMonitor: [0x18f81902, 0x19033fd2, target, PLUGINS.controllers],
  NodeMonitor: [0x18f81903, 0x19033fd2, target, PLUGINS.controllers],
} satisfies Record<string, Row>;

/** The name of a class above, or any class in full. */
export type ClassRef = keyof typeof KNOWN | ClassSpec;

/** Spread the result to rename a class, as a translated 3ds Max does. */
export function classOf(ref: ClassRef): ClassSpec {
  if (typeof ref !== 'string') return ref;
  if (!Object.hasOwn(KNOWN, ref)) {
    throw new Error(`The builder knows no class "${ref}": give { name, id, superclass }.`);
  }
  const [a, b, superclass, plugin]: Row = KNOWN[ref];
  return { name: ref, id: [a, b], superclass, plugin };
}
