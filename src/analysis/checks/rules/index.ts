import type { Rule } from '../rule.ts';
import { brokenXRefItem } from './broken-xref-item.ts';
import { danglingBone } from './dangling-bone.ts';
import { foundBesideXRef } from './found-beside-xref.ts';
import { foundElsewhere } from './found-elsewhere.ts';
import { largeTexture } from './large-texture.ts';
import { missingFile } from './missing-file.ts';
import { missingNotShown } from './missing-not-shown.ts';
import { missingPlugin } from './missing-plugin.ts';
import { newerVersion } from './newer-version.ts';
import { partlyChecked } from './partly-checked.ts';
import { pathNotAllowed } from './path-not-allowed.ts';
import { placeholderFile } from './placeholder-file.ts';
import { undeterminedPath } from './undetermined-path.ts';
import { unreadableFile } from './unreadable-file.ts';
import { unsafeScript } from './unsafe-script.ts';
import { xrefCycle } from './xref-cycle.ts';

/** In the order of a report. */
export const rules: readonly Rule[] = [
  unsafeScript,
  missingFile,
  placeholderFile,
  unreadableFile,
  undeterminedPath,
  partlyChecked,
  xrefCycle,
  brokenXRefItem,
  danglingBone,
  pathNotAllowed,
  missingPlugin,
  newerVersion,
  largeTexture,
  missingNotShown,
  foundBesideXRef,
  foundElsewhere,
];
