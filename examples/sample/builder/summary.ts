import { win32 } from 'node:path';
import { objectClass } from './base-objects.ts';
import { classOf, SUPERCLASS } from './classes.ts';
import type { Draft } from './draft.ts';
import { rendererOf } from './rendering.ts';
import type { ObjectSpec, SceneSpec } from './spec.ts';

/** What the file's properties dialog shows, in the words of an English 3ds Max. */
export function summaryGroups(
  spec: SceneSpec,
  draft: Draft,
  nodes: ObjectSpec[],
): [heading: string, lines: string[]][] {
  const summary = spec.summary || {};
  const version = ((draft.release ?? 3000) / 1000).toFixed(2);
  const renderer = classOf(rendererOf(spec));
  const [width, height] = summary.renderSize ?? [1920, 1080];
  const [start, end] = summary.animationRange ?? [0, 100];
  const fileNames = draft.assets.records.map(({ path }) => win32.basename(path));
  return [
    [
      'General',
      [
        `3ds Max Version: ${version}`,
        spec.compression ? 'Compressed' : 'Uncompressed',
        `Build: ${version}.0.0`,
        `Saved As Version: ${version}`,
      ],
    ],
    ['Mesh Totals', [`Vertices: ${summary.vertices ?? 0}`, `Faces: ${summary.faces ?? 0}`]],
    ['Scene Totals', sceneTotals(nodes)],
    ['External Dependencies', summary.dependencies ?? [...new Set(fileNames)]],
    ['Objects', nodes.map(({ name }) => name)],
    ['Materials', draft.materialNames],
    ['Used Plug-Ins', draft.directories.plugins.map(({ file }) => file)],
    [
      'Render Data',
      [
        `Render Width=${width}`,
        `Render Height=${height}`,
        'Render Aspect=1.00',
        `Renderer ClassIDA=${renderer.id[0]}`,
        `Renderer ClassIDB=${renderer.id[1]}`,
        `Renderer Name=${renderer.name}`,
        `Animation Start=${start}`,
        `Animation End=${end}`,
      ],
    ],
  ];
}

function sceneTotals(nodes: ObjectSpec[]): string[] {
  const kinds = nodes.map((node) => classOf(objectClass(node)).superclass);
  const count = (...wanted: number[]) => kinds.filter((kind) => wanted.includes(kind)).length;
  return [
    `Objects: ${count(SUPERCLASS.geometry, SUPERCLASS.system)}`,
    `Shapes: ${count(SUPERCLASS.shape)}`,
    `Lights: ${count(SUPERCLASS.light)}`,
    `Cameras: ${count(SUPERCLASS.camera)}`,
    `Helpers: ${count(SUPERCLASS.helper)}`,
    'Space Warps: 0',
    `Total: ${nodes.length}`,
  ];
}
