import type { Manifest } from '../../../src/formats/manifest/schema.ts';
import { onStudioDrive } from './locations.ts';

const stall = onStudioDrive('containers/stall.maxc');
const night = onStudioDrive('containers/stall_night.maxc');

/** In a custom stream. Its container shows the definition, and neither alternate. */
export const HARBOR_MANIFEST: Manifest = {
  version: 1,
  writer: 'scenetrace sample',
  containers: [
    {
      name: 'Market_Stall',
      contentCount: 2,
      localDefinition: stall,
      sourceDefinition: null,
      alternateDefinitions: [night, onStudioDrive('containers/stall_closed.maxc')],
      currentAlternateIndex: 0,
      proxyType: 'NONE',
      accessType: 'ANYTHING_UNLOCKED',
      lockedContents: ['MATERIALS', 'TRANSFORMS'],
    },
  ],
};

/** Beside its scene. Its container inherits the stall, and shows the alternate in its place. */
export const MARKET_MANIFEST: Manifest = {
  version: 1,
  writer: 'scenetrace sample',
  containers: [
    {
      name: 'Fish_Stall',
      sourceDefinition: stall,
      alternateDefinitions: [night],
      currentAlternateIndex: 0,
      proxyType: 'ALTERNATE',
      accessType: 'NO_ACCESS',
      inheritedAccessType: 'ANYTHING_UNLOCKED',
      lockedContents: [],
      updateNeeded: false,
    },
  ],
};
