import { useState } from 'react';
import { href } from '../../address.ts';
import { count } from '../../format.ts';
import type { FileUseFragment } from '../../generated/views.ts';
import { Badge, Status } from '../../ui/badge.tsx';
import { Evidence } from '../../ui/evidence.tsx';
import { Notice } from '../../ui/states.tsx';

const FIRST_SHOWN = 5;

/** What doubts every file leads a page only where someone might otherwise delete the file. */
export const evidenceInHead = ({ verdict, evidence }: FileUseFragment, isScene: boolean) =>
  evidence.nodes.filter(({ kind }) => kind !== 'NOT_READ' || (verdict !== 'USED' && !isScene));

/** Most scenes are opened by people, not by other files, so "not used" alone would mislead. */
export function VerdictBadge({ file, isScene }: { file: FileUseFragment; isScene: boolean }) {
  if (isScene && file.verdict === 'NOT_USED') return <Badge>Not used by other files</Badge>;
  return <Status of={file.verdict} />;
}

/** What stands behind the verdict's badge. A file that is plainly used needs no more. */
export function VerdictNotice({ file, isScene }: { file: FileUseFragment; isScene: boolean }) {
  const [showsAll, setShowsAll] = useState(false);
  const { verdict, evidence } = file;
  if (verdict === 'NOT_USED') {
    return isScene ? null : (
      <Notice title="Not used">
        Nothing in the indexed folders names it in any way. Scenes elsewhere, and other programs,
        still may.
      </Notice>
    );
  }
  const all = evidenceInHead(file, isScene);
  if (all.length === 0) return null;
  const shown = showsAll ? all : all.slice(0, FIRST_SHOWN);
  const notLoaded = evidence.totalCount - evidence.nodes.length;
  return (
    <Notice
      tone="warn"
      title={verdict === 'USED' ? 'Possibly also used by others' : 'Possibly used'}
      action={
        all.some(({ kind }) => kind === 'UNRESOLVED_PATH') && (
          <a href={href('/retarget', { rule: 'relinkMissing' })}>Relink missing files</a>
        )
      }
    >
      <ul className="evidence">
        {shown.map((each) => (
          <li key={each.description}>
            <Evidence {...each} />
          </li>
        ))}
        {showsAll && notLoaded > 0 && <li>and {count(notLoaded)} more</li>}
      </ul>
      {shown.length < all.length && <button onClick={() => setShowsAll(true)}>Show more</button>}
    </Notice>
  );
}
