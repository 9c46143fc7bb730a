import type { ReferenceRowFragment, SearchStep, Visibility } from '../generated/views.ts';
import { Badge, Status, type Tone } from './badge.tsx';

const FOUND: Record<SearchStep, string> = {
  STORED_PATH: 'At the stored path.',
  PROJECT_RELATIVE: 'Relative to the project folder.',
  SCENE_RELATIVE: 'Relative to the scene.',
  SCENE_FOLDER: 'Not at the stored path; found by name beside the scene.',
  SCENE_SUBFOLDER: 'Not at the stored path; found by name in a folder under the scene.',
  USER_PATH: "Not at the stored path; found in one of the project's user paths.",
  SEARCH_PATH: 'Not at the stored path; found in a search path.',
  INSTALLATION: 'Found in the 3ds Max installation.',
  OPEN_SCENE: 'Not at the stored path.',
};

export function ReferenceStatus({ of }: { of: ReferenceRowFragment }) {
  return (
    <span className="chips">
      <Status of={of.status} />
      {!of.active && <Badge title="Disabled, or an alternate that is not shown">Not loaded</Badge>}
      {of.overlay && <Badge title="Loads only when its own scene is opened">Overlay</Badge>}
    </span>
  );
}

const VISIBILITY: Record<Visibility, [label: string, tone: Tone]> = {
  SHOWN: ['Shown in the scene', 'bad'],
  MATERIAL_EDITOR_ONLY: ['Only in the material editor', 'plain'],
  NOTHING: ['Only in the asset table', 'plain'],
  UNKNOWN: ['May be shown', 'warn'],
};

/** How much it matters that a reference's file is missing. */
export function VisibilityBadge({ of }: { of: Visibility }) {
  const [label, tone] = VISIBILITY[of];
  return <Badge tone={tone}>{label}</Badge>;
}

export function whyOf({ status, foundBy, note }: ReferenceRowFragment): string {
  if (status === 'OUTPUT') return 'The scene writes this file.';
  if (!foundBy && note && status !== 'MISSING') return note;
  return [foundBy ? FOUND[foundBy] : 'No step of the search finds it.', note].join(' ').trim();
}
