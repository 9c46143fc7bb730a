// What ends up in an open scene is decided between two files: by what a scene takes from its source,
// and by what holds a file in that source. Both are short texts, and each reference stores its own
// (`Reference.shownBy`), so a search compares them without opening any scene's contents.
import type { SceneObjectRow, XRefItemRow } from '../../model/contents/objects.ts';
import type { XRefSceneRow } from '../../model/references.ts';
import { fnv1a } from '../../../text/fnv.ts';

/** What holds a file in a scene. Each holder starts with a space, so several are simply joined. */
export type Holders = string;

/** Only an editor, or nothing at all. */
export const NOWHERE: Holders = '';
/** The bytes do not settle it, so it comes with whatever is taken. */
export const ANYWHERE: Holders = ' *';
/** The scene and none of its objects, as with an XRef scene or the environment. */
export const SCENE: Holders = ' +';
/** The scene, but only while it is the open one. */
export const OVERLAY: Holders = ' ^';

/** `controller` also stands for a file of which it is not known whether the controller holds it. */
const PARTS = { material: 'm', object: 'g', controller: 'c', materialName: 'n' } as const;
export type Part = keyof typeof PARTS;

const IGNORABLE = { LIGHT: 'L', CAMERA: 'C', SHAPE: 'S', HELPER: 'H' } as const;
const NEVER_IGNORED = '.';
const ONLY_BY_NAME = '!';

/** With `canBeIgnored`, an XRef scene's option for the object's category drops it. */
export function objectHolder(object: SceneObjectRow, part: Part, canBeIgnored = true): Holders {
  // A modifier may have turned a shape into geometry.
  const isSettled = canBeIgnored && !(object.category === 'SHAPE' && object.modifiers);
  const letter = isSettled && (IGNORABLE as Record<string, string>)[object.category ?? ''];
  return ` ${nameCode(object.name)}${PARTS[part]}${letter || NEVER_IGNORED}`;
}

/** One that only an XRef item with this name brings. */
export const namedHolder = (name: string, part: Part): Holders =>
  ` ${nameCode(name)}${PARTS[part]}${ONLY_BY_NAME}`;

/** What is taken from a scene: all of it but for some categories, or one named item. */
export type Take = string;

export const OPENED: Take = 'T';
export const WHOLE: Take = 'W';
/** It is not known what is taken, so it may be the whole scene or any item. */
const ANYTHING: Take = 'A';

export function sceneTake(xref: XRefSceneRow): Take {
  const { LIGHT, CAMERA, SHAPE, HELPER } = IGNORABLE;
  return [
    WHOLE,
    xref.ignoreLights ? LIGHT : '',
    xref.ignoreCameras ? CAMERA : '',
    xref.ignoreShapes ? SHAPE : '',
    xref.ignoreHelpers ? HELPER : '',
  ].join('');
}

const ITEM_LETTERS = { OBJECT: 'o', MATERIAL: 'm', CONTROLLER: 'c' } as const;

const BROUGHT_PARTS: Readonly<Record<string, readonly string[]>> = {
  [ITEM_LETTERS.OBJECT]: [PARTS.material, PARTS.object, PARTS.controller],
  [ITEM_LETTERS.MATERIAL]: [PARTS.material, PARTS.materialName],
  [ITEM_LETTERS.CONTROLLER]: [PARTS.controller],
};

export const itemTake = ({ kind, sourceName }: XRefItemRow): Take =>
  sourceName ? ITEM_LETTERS[kind] + nameCode(sourceName) : ANYTHING;

export const isItem = (take: Take): boolean => take.charAt(0) in BROUGHT_PARTS;

const IN_WHOLE_SCENE = [SCENE, NEVER_IGNORED, ...Object.values(IGNORABLE)];

/** Whether taking this from a scene brings any of these holders. */
export function brings(take: Take, holders: Holders): boolean {
  if (holders.includes(ANYWHERE)) return true;
  if (take === ANYTHING) return holders !== NOWHERE && holders !== OVERLAY;
  const parts = BROUGHT_PARTS[take.charAt(0)];
  if (parts) return parts.some((part) => holders.includes(` ${take.slice(1)}${part}`));
  if (take === OPENED && holders.includes(OVERLAY)) return true;
  return IN_WHOLE_SCENE.some((mark) => holders.includes(mark) && !take.includes(mark));
}

/** One way in which a reference brings its file into a scene. */
export interface Way {
  take: Take;
  holders: Holders;
}

/** Of a reference that is an XRef scene with all its objects, and nothing else. */
export const WHOLE_SCENE = WHOLE + SCENE;

/** One take with two holders. Longer ones would make the store grow with each edge. */
const SHORT_LENGTH = 19;

export function shortWays(text: string | null): string | null {
  return text !== null && text !== WHOLE_SCENE && text.length <= SHORT_LENGTH ? text : null;
}

const UNSETTLED: readonly Way[] = [{ take: ANYTHING, holders: ANYWHERE }];
const ONLY_WHOLE_SCENE: readonly Way[] = [{ take: WHOLE, holders: SCENE }];

/** Each take once, followed by its holders. */
export function waysText(ways: readonly Way[]): string {
  const byTake = new Map<Take, Set<Holders>>();
  for (const { take, holders } of ways)
    byTake.set(take, (byTake.get(take) ?? new Set<Holders>()).add(holders));
  return [...byTake].map(([take, holders]) => take + [...holders].join('')).join(';');
}

/** Null is for a path of which nothing is known, and for those of files that are no scenes. */
export function waysIn(text: string | null | undefined): readonly Way[] {
  if (text === WHOLE_SCENE) return ONLY_WHOLE_SCENE;
  if (typeof text !== 'string') return UNSETTLED;
  return (text === '' ? [] : text.split(';')).map((way) => {
    const end = way.includes(' ') ? way.indexOf(' ') : way.length;
    return { take: way.slice(0, end), holders: way.slice(end) };
  });
}

export const eachHolder = (holders: Holders): Holders[] => holders.match(/ \S+/g) ?? [];

/** Six characters. Two names have the same once in two billion, and then both count as shown. */
const nameCode = (name: string): string => (fnv1a(name) % 36 ** 6).toString(36).padStart(6, '0');
