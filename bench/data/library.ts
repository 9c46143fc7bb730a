// A studio's library in sets of 100 files: 40 scenes of 25 references each, and 60 textures.

import { mkdirSync, writeFileSync } from 'node:fs';
import { buildScene } from '../../examples/sample/builder/index.ts';
import { encodePng } from '../../src/formats/image/encode-png.ts';
import { parseMapping } from '../../src/paths/mappings.ts';
import type { Mapping } from '../../src/paths/types.ts';

/** Scenes at each level of a set. Each xrefs two of the level below: six deep, with diamonds. */
const LEVELS = [10, 8, 7, 6, 4, 3, 2];
const SCENES = LEVELS.reduce((sum, count) => sum + count);
const TEXTURES = 60;
const USED_TEXTURES = 57;
const REFERENCES = 25;
const SETS_PER_SHOW = 50;
const HUB = 'shared/noise.png';

const PNG = encodePng({ width: 2, height: 2, data: new Uint8Array(16) }, 4);

export class Library {
  readonly folder: string;
  readonly sets: number;
  readonly mappings: Mapping[];
  /** The lowest scenes of three sets in four use it, so it reaches all of theirs. */
  readonly hub: string;

  /** Objects hold the textures, and one xref in five is an XRef object. */
  readonly #hasObjects: boolean;

  constructor(folder: string, sets: number, hasObjects = false) {
    this.#hasObjects = hasObjects;
    this.folder = folder;
    this.sets = sets;
    this.mappings = [parseMapping(`P:\\=${folder}`)];
    this.hub = `${folder}/${HUB}`;
  }

  get files(): number {
    return this.sets * (SCENES + TEXTURES) + 1;
  }

  get references(): number {
    return this.sets * SCENES * REFERENCES;
  }

  get hubUsers(): number {
    return SCENES * (this.sets - Math.floor(this.sets / 4));
  }

  /** Any number gives a used texture; neighbouring numbers give ones that lie far apart. */
  texture(number: number): string {
    return `${this.folder}/${texturePath((number * 389) % this.sets, number % USED_TEXTURES)}`;
  }

  /** Likewise, a scene at the top of its set. */
  shot(number: number): string {
    return `${this.folder}/${scenePath((number * 389) % this.sets, LEVELS.length - 1, 0)}`;
  }

  write(): this {
    mkdirSync(`${this.folder}/shared`, { recursive: true });
    writeFileSync(this.hub, PNG);
    for (let set = 0; set < this.sets; set++) {
      mkdirSync(`${this.folder}/${setPath(set)}/maps`, { recursive: true });
      for (let texture = 0; texture < TEXTURES; texture++) {
        writeFileSync(`${this.folder}/${texturePath(set, texture)}`, PNG);
      }
      LEVELS.forEach((count, level) => {
        for (let at = 0; at < count; at++) {
          writeFileSync(
            `${this.folder}/${scenePath(set, level, at)}`,
            sceneBytes(set, level, at, this.#hasObjects),
          );
        }
      });
    }
    return this;
  }
}

function sceneBytes(set: number, level: number, at: number, hasObjects: boolean): Buffer {
  const below = LEVELS[level - 1];
  const xrefs = below ? [at, at + 2].map((next) => scenePath(set, level - 1, next % below)) : [];
  if (set % 10 === 0 && level === 2 && at === 0) xrefs.push(scenePath(set, 4, 0));

  const maps = level === 0 && set % 4 !== 3 ? [stored(HUB)] : [];
  const first = 7 * at + 11 * level;
  const texture = (step: number) => texturePath(set, (first + step) % USED_TEXTURES);
  if (at === 1) maps.push(stored(`${setPath(set)}/maps/lost_${set}_${level}.png`));
  // From a drive that is gone, and found in the scene's subfolder.
  if (at === 2) maps.push(stored(texture(REFERENCES)).replace('P:', 'Q:'));
  while (xrefs.length + maps.length < REFERENCES) maps.push(stored(texture(maps.length)));

  const assets = maps.map((path) => ({ type: 'Bitmap', path }));
  if (!hasObjects) return buildScene({ xrefs: xrefs.map(stored), assets, summary: false });

  const taken = at % 3 === 0 ? xrefs.splice(0, 1) : [];
  const objects = [
    ...[0, 1].map((half) => ({
      name: `Prop_${half}`,
      files: assets.filter((_, n) => n % 2 === half),
    })),
    ...taken.map((path) => ({
      name: 'Taken',
      xref: { path: stored(path), name: `Prop_${at % 2}` },
    })),
  ];
  return buildScene({ xrefs: xrefs.map(stored), objects, summary: false });
}

const setPath = (set: number) => `show_${Math.floor(set / SETS_PER_SHOW)}/set_${set}`;
const texturePath = (set: number, at: number) => `${setPath(set)}/maps/set_${set}_map_${at}.png`;
const scenePath = (set: number, level: number, at: number) =>
  `${setPath(set)}/set_${set}_level_${level}_${at}.max`;
const stored = (path: string) => `P:\\${path.replaceAll('/', '\\')}`;
